#include "core/run/check.h"

#include <algorithm>
#include <atomic>

#include "core/base/errors.h"
#include "core/base/random.h"
#include "core/base/spread_order.h"
#include "core/run/check_findings.h"

namespace smop {
namespace {

/// Spread along the front, and every other one along its part where a random constraint binds, however short that is.
std::vector<Index> orderOfChecking(const Front& front, const Design& design) {
  std::vector<Index> binding;
  for (Index p = 0; p < front.size(); ++p) {
    const auto bindsThere = [&](Index k) { return design.constraints[k].terms > 1 && design.bindsAt(front, p, k); };
    if (std::ranges::any_of(indices(front.constraints.rows()), bindsThere)) binding.push_back(p);
  }
  const std::vector<Index> ofBinding = spreadOrder(std::ssize(binding));
  std::vector<Index> order;
  std::vector<bool> isTaken(front.size());
  const auto take = [&](Index p) {
    if (!isTaken[p]) order.push_back(p);
    isTaken[p] = true;
  };
  for (std::size_t k = 0; const Index p : spreadOrder(front.size())) {
    take(p);
    if (k < ofBinding.size()) take(binding[ofBinding[k++]]);
  }
  return order;
}

/// Fills in as many points as take a fraction of a second.
void evaluate(Check& check, const Front& front, const Design& design, const formula::FreshTrial& trial,
              const Monitor& monitor) {
  constexpr Index kMostSteps = 600'000'000;
  constexpr Index kMostStepsOfFewPoints = 5 * kMostSteps;
  const Index few = std::clamp<Index>(kMostStepsOfFewPoints / trial.steps(), 2, 25);
  std::vector<Index> order = orderOfChecking(front, design);
  order.resize(std::min(front.size(), std::max(few, kMostSteps / trial.steps())));
  Matrix values(front.values.rows() + front.constraints.rows(), front.size());
  Matrix errors = values;
  std::vector<char> isDone(front.size());
  std::atomic<Index> done = 0;
  try {
    monitor.execution.forEach(std::ssize(order), [&](Index k) {
      const Index p = order[k];
      for (Index function = 0; function < values.rows(); ++function) {
        const auto [value, error] = trial.estimate(function, front.points.col(p), monitor.execution);
        values(function, p) = value;
        errors(function, p) = error;
      }
      isDone[p] = 1;
      monitor.report("Checking", static_cast<double>(++done) / static_cast<double>(order.size()));
    });
  } catch (const Cancelled&) {  // NOLINT(bugprone-empty-catch): the points that are done make the check
  }
  std::ranges::copy_if(indices(front.size()), std::back_inserter(check.points),
                       [&](Index p) { return isDone[p] != 0; });
  check.values = values(Eigen::indexing::all, check.points);
  check.errors = errors(Eigen::indexing::all, check.points);
}

void checkEach(RunResult& result, const formula::StatedProblem& problem, Monitor monitor) {
  constexpr double kShareOfTimeLimit = 0.1;
  constexpr double kLeastSeconds = 0.5;
  const RunSpec& spec = result.spec;
  const Execution whole = monitor.execution;
  const auto allowTime = [&] {
    if (spec.budget.seconds > 0)
      monitor.execution = whole.within(std::max(kLeastSeconds, kShareOfTimeLimit * spec.budget.seconds));
  };
  allowTime();
  monitor.report("Checking", -1);
  const formula::FreshTrial trial(problem, spec.problem.termOptions(), spec.seed, monitor.execution);
  for (MethodResult& method : result.methods) {
    if (method.front.size() == 0) continue;
    if (!method.sameAs.empty()) {
      method.check = std::ranges::find(result.methods, method.sameAs, &MethodResult::name)->check;
      continue;
    }
    method.check = {trial.draws(), trial.heldOutRows()};
    allowTime();
    evaluate(method.check, method.front, result.problem.design, trial, monitor);
    if (!method.check.points.empty())
      method.check.findings = findingsOn(result, method, problem, trial, whole.unstoppable());
  }
}

}  // namespace

std::string Check::termsText() const {
  Strings parts;
  if (draws > 0) parts.push_back(countText(draws, "fresh draw"));
  if (heldOutRows > 0) parts.push_back(countText(heldOutRows, "held-out row"));
  return listText(parts);
}

void checkFronts(RunResult& result, const formula::StatedProblem& problem, const Monitor& monitor) {
  if (!hasFreshTerms(problem, result.spec.problem.termOptions())) return;
  std::string lack = "time";
  try {
    checkEach(result, problem, monitor);
  } catch (const Cancelled&) {  // NOLINT(bugprone-empty-catch): it is said below
  } catch (const std::bad_alloc&) {
    lack = "memory";
  }
  for (MethodResult& method : result.methods) {
    if (method.front.size() > 0 && method.check.points.empty())
      method.check.findings = {"There was no " + lack + " to check it on " +
                               (problem.tables.empty() ? "fresh draws." : "held-out rows.")};
  }
}

}  // namespace smop
