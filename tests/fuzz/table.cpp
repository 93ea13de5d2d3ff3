#include "core/data/dataset_builder.h"
#include "tests/fuzz/fuzz_input.h"

// From bytes to a data set: decoding, detection, cells, layout, types, labels and the group rule.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace smop;
  return test::feed(data, size, [](const std::string& bytes) {
    const DataFile file = parseDataFile(bytes, "input", {}, {});
    if (file.libsvm) return;
    const ImportOptions options{.group = bytes.size() % 2 == 0 ? "1" : std::string(file.table.cell(0, 0)),
                                .holdOut = 0.3};
    buildDataset(file, typedColumns(file, options, {}), options, 1, {});
  });
}
