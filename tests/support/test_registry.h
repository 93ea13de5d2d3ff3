#pragma once

#include <QObject>
#include <functional>
#include <map>
#include <memory>
#include <string>

// Many test classes share one executable, which links far quicker than one each. CTest runs each by its name.
namespace smop::test {

using Registry = std::map<std::string, std::function<std::unique_ptr<QObject>()>>;
Registry& registry();

template <typename Test>
bool registerTest() {
  return registry().emplace(Test::staticMetaObject.className(), [] { return std::make_unique<Test>(); }).second;
}

/// Runs the class that the first argument names, or all. Further arguments go to Qt Test.
int runTests(int argc, char** argv);

}  // namespace smop::test

#define SMOP_TEST(Class) const bool k##Class##IsRegistered = smop::test::registerTest<Class>();
