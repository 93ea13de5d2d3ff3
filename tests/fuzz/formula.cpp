#include <QTemporaryDir>

#include "core/formula/formula_objectives.h"
#include "core/formula/fresh_trial.h"
#include "core/formula/tokens.h"
#include "core/problem/feasibility.h"
#include "core/run/problem_text.h"
#include "tests/fuzz/fuzz_input.h"

// A form feed parts a problem's text from the values of --variable, --objective and --constraint.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace smop;
  return test::feed(data, size, [size](const std::string& bytes) {
    formula::Sources sources;
    for (const std::string& text : split(bytes, '\f'))
      sources.push_back({text, static_cast<formula::Source::Kind>(sources.size() % 4), "Source"});
    // It may name no file outside an empty folder. The examples need none.
    for (const formula::Source& source : sources) {
      for (const formula::Token& token : formula::tokensOf(source.text)) {
        if (token.kind == formula::Token::Kind::Text && token.text.find_first_of("/.") != std::string_view::npos)
          return;
      }
    }
    static const QTemporaryDir empty;
    const auto problem = stateProblem(sources, {empty.path().toStdString()});
    const formula::TermOptions options{size % 5 == 0 ? 0.1 : 0, 1 + size % 70, formula::DrawRule::Automatic, 0.5};
    const auto objectives = makeFormulaObjectives(problem, {}, options, 1);
    const Vector x = confined(objectives->shape(), Vector::Ones(objectives->dimension()));
    objectives->evaluateFully(x, Need::Gradients, Execution());
    objectives->evaluateFully(x, Need::Exact, Execution());
    objectives->hessianOperator(0, x, 1).times(x);
    // Fresh draws are many, so only some inputs get them.
    if (size % 16 != 0 || !hasFreshTerms(*problem, options) || problem->randoms.size() > 3 ||
        drawsForTails(*problem, options) > 8192)
      return;
    const formula::FreshTrial trial(*problem, options, 1, Execution());
    if (trial.steps() > 10'000'000) return;
    trial.estimate(0, x, Execution());
    if (!problem->outcomes.empty()) trial.valuesOf(0, x, Execution());
  });
}
