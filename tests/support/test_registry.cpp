#include "tests/support/test_registry.h"

#include <QTemporaryDir>
#include <QTest>
#include <vector>

namespace smop::test {

Registry& registry() {
  static Registry tests;
  return tests;
}

int runTests(int argc, char** argv) {
  // No test may see or touch the user's own settings, cache or recovery files.
  const QTemporaryDir home;
  for (const char* name : {"XDG_CONFIG_HOME", "XDG_CACHE_HOME", "XDG_DATA_HOME"})
    qputenv(name, home.filePath(name).toUtf8());
  int failures = 0;
  int classes = 0;
  for (const auto& [name, make] : registry()) {
    if (argc > 1 && name != std::string("smop::test::") + argv[1]) continue;
    std::vector<char*> arguments{argv[0]};
    arguments.insert(arguments.end(), argv + std::min(argc, 2), argv + argc);
    failures += QTest::qExec(make().get(), static_cast<int>(arguments.size()), arguments.data());
    ++classes;
  }
  return classes == 0 || failures > 0 ? 1 : 0;
}

}  // namespace smop::test
