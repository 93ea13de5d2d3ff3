#include "core/io/workspace.h"
#include "core/table/file_bytes.h"
#include "tests/fuzz/fuzz_input.h"

// With a right checksum, so that mutations reach the fields. Models and studies are read by the same field reader.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace smop;
  return test::feed(data, size, [](const std::string& bytes) {
    for (const SavedRun& run :
         parseWorkspace("smop-workspace 1 " + checksumOf(bytes) + "\n" + bytes, "input", Execution()).runs) {
      scoresOf(*run.result, Execution());
    }
  });
}
