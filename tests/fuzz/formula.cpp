#include "core/formula/formula_objectives.h"
#include "core/problem/feasibility.h"
#include "core/run/problem_text.h"
#include "tests/fuzz/fuzz_input.h"

// A form feed parts a problem's text from the values of --variable, --objective and --constraint.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace smop;
  return test::feed(data, size, [](const std::string& bytes) {
    formula::Sources sources;
    for (const std::string& text : split(bytes, '\f'))
      sources.push_back({text, static_cast<formula::Source::Kind>(sources.size() % 4), "Source"});
    const auto objectives = makeFormulaObjectives(stateProblem(sources), {}, {0, 3}, 1);
    const Vector x = confined(objectives->shape(), Vector::Ones(objectives->dimension()));
    objectives->evaluateFully(x, Need::Gradients, Execution());
    objectives->hessianOperator(0, x, 1).times(x);
  });
}
