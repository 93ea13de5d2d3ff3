#include "core/run/point_outcome.h"

#include <algorithm>

#include "core/formula/fresh_trial.h"
#include "core/run/problem_text.h"
#include "core/table/file_error.h"

namespace smop {

PointOutcome outcomeAt(const RunResult& result, const Vector& x, Index number, const Execution& execution) {
  const ProblemSpec& spec = result.spec.problem;
  const Sizes& terms = result.problem.termCounts;
  if (spec.isData() || terms.empty() || std::ranges::max(terms) == 1) return {};
  const auto problem = statedProblemOf(spec, {execution});
  if (problem->outcomes.empty() || std::ssize(problem->variables) != x.size()) return {};
  for (const auto& file : problem->files) {
    if (!file->path.empty() && std::ranges::count(result.problem.files, file->checksum, &FileStamp::checksum) == 0)
      refuse(file->path, "the data has changed since this run.");
  }
  number = std::clamp<Index>(number, 0, std::ssize(problem->outcomes) - 1);
  PointOutcome found{.outcome = problem->outcomes[number]};
  for (const formula::Outcome& outcome : problem->outcomes) found.labels.push_back(outcome.label);
  const formula::FreshTrial trial(*problem, spec.termOptions(), result.spec.seed, execution);
  const Eigen::ArrayXd values = trial.valuesOf(number, x, execution);
  std::ranges::copy_if(values, std::back_inserter(found.values),
                       [](double value) { return std::abs(value) < formula::kCertain; });
  std::ranges::sort(found.values);
  found.terms = countText(values.size(), trial.sourceOf(number) == formula::kDrawn ? "fresh draw"
                                         : trial.heldOutRows() > 0                 ? "held-out row"
                                                                                   : "row");
  const auto count = static_cast<double>(values.size());
  if (const double chance = trial.chanceOfFailure(number, x, execution); !std::isnan(chance))
    found.chance = wilsonInterval(chance * count, count);
  return found;
}

}  // namespace smop
