#include "core/data/dataset_builder.h"
#include "tests/fuzz/fuzz_input.h"

// From bytes to a data set: decoding, detection, delimited text or ARFF, layout, roles, labels and groups. After form
// feeds come the group rule, the two classes and a code for missing values.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace smop;
  return test::feed(data, size, [](const std::string& bytes) {
    Strings parts = split(bytes, '\f');
    parts.resize(5);
    const DataFile file = parseDataFile(bytes.substr(0, bytes.find('\f')), "input", {}, {});
    if (file.libsvm) return;
    const ImportOptions options{.read = {.missingCodes = {parts[4]}},
                                .positive = parts[2],
                                .negative = parts[3],
                                .group = parts[1].empty() ? "1" : parts[1],
                                .holdOut = 0.3,
                                .loss = bytes.size() % 4 == 0 ? Loss::Squared : Loss::Logistic};
    buildDataset(file, typedColumns(file, options, {}), options, 1, {});
  });
}
