#include "core/formula/terms.h"

#include "core/base/text.h"
#include "core/problem/noisy_objectives.h"

namespace smop::formula {
namespace {

/// The random parameters, and then any shifts.
std::vector<RandomParameter> withShifts(const StatedProblem& problem, double noiseWidth) {
  std::vector<RandomParameter> all = problem.randoms;
  if (noiseWidth > 0)
    all.insert(all.end(), problem.variables.size(), {"", findLaw("uniform"), {-noiseWidth / 2, noiseWidth / 2}});
  return all;
}

}  // namespace

bool usesSobol(const StatedProblem& /*problem*/, const TermOptions& options) {
  return options.draws == DrawRule::Sobol;
}

Index drawCount(const StatedProblem& problem, const TermOptions& options) {
  if (problem.randoms.empty() && options.noiseWidth == 0) return 1;
  return options.samples.value_or(Noise().samples);
}

Matrix drawsOf(const StatedProblem& problem, const TermOptions& options, std::uint64_t seed,
               const Execution& execution) {
  const Index count = drawCount(problem, options);
  const std::vector<RandomParameter> all = withShifts(problem, options.noiseWidth);
  const DrawSeries series{usesSobol(problem, options), seed};
  // Plain shifts are those of the test problems, so that a typed copy of one is the same problem.
  const Index drawn = std::ssize(series.isSobol ? all : problem.randoms);
  if (count * drawn > limits::kDrawnNumbers) {
    throw InputError(countText(count) + " draws (--samples) of " + countText(drawn, "random parameter") +
                     " are more than the limit of " + countText(limits::kDrawnNumbers, "number") + ".");
  }
  Matrix draws(count, std::ssize(all));
  draw(std::span(all).first(drawn), problem.copula, series, draws.leftCols(drawn), execution);
  if (const Index shifts = draws.cols() - drawn; shifts > 0)
    draws.rightCols(shifts) = drawShifts(shifts, {options.noiseWidth, count}, seed).transpose();
  return draws;
}

}  // namespace smop::formula
