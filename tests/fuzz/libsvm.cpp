#include "core/data/dataset_builder.h"
#include "tests/fuzz/fuzz_input.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace smop;
  return test::feed(data, size, [](const std::string& bytes) {
    looksLikeLibsvm(bytes);
    const DataFile file = parseDataFile(bytes, "input", {.format = FileFormat::Libsvm}, {});
    if (file.libsvm && file.libsvm->features->columnCount < 10'000) buildDataset(file, {}, {.group = "1"}, 1, {});
  });
}
