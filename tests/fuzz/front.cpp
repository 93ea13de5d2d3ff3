#include <QTemporaryFile>

#include "core/io/front_reader.h"
#include "tests/fuzz/fuzz_input.h"

// Through a file, so that the decompressors are reached too.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return smop::test::feed(data, size, [](const std::string& bytes) {
    QTemporaryFile file;
    if (!file.open() || file.write(bytes.data(), std::ssize(bytes)) < 0 || !file.flush()) return;
    smop::readFronts(file.fileName().toStdString(), {}, {});
  });
}
