#include "core/formula/formula.h"
#include "tests/fuzz/fuzz_input.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace smop;
  return test::feed(data, size, [](const std::string& bytes) {
    const FormulaCheck check = checkFormula(bytes);
    if (check.fault) return;
    Vector gradient(check.variables);
    compileFormula(bytes, check.variables)(Vector::Ones(check.variables), &gradient);
  });
}
