#include "core/front/discrete/lookout.h"

#include <algorithm>

#include "core/base/errors.h"
#include "core/front/archive.h"
#include "core/metrics/dominance.h"

namespace smop {

Index pointsPerPass(const Shape& shape) {
  constexpr double kStepsPerPass = 2e8;
  constexpr double kOverhead = 400;  // Of a point, in steps.
  constexpr double kLeastPoints = 500;
  return static_cast<Index>(std::max(kLeastPoints, kStepsPerPass / (shape.stepsPerPoint + kOverhead)));
}

bool Lookout::isBeaten(const Vector& values) const {
  return front_->anyAtOrBelow(values, [](Index) { return true; });
}

std::vector<Evaluation> Lookout::look(const std::vector<Vector>& xs) {
  constexpr std::size_t kFindsWorthSifting = 256;
  looks_ += std::ssize(xs);
  std::vector<Evaluation> results = evaluator_->evaluateFully(xs, shape().isSmoothed ? Need::Exact : Need::Values);
  const std::size_t before = finds.size();
  for (std::size_t k = 0; k < xs.size(); ++k) {
    const Evaluation& at = results[k];
    if (!at.values.allFinite()) continue;
    const Violation violation = violationOf(shape(), at.constraints, {});
    if (violation.excess < nearestMiss.excess) nearestMiss = violation;
    if (violation.excess <= kFeasibilityTolerance && !isBeaten(at.values))
      finds.push_back({.x = xs[k], .values = at.values, .constraints = at.constraints});
  }
  if (finds.size() > kFindsWorthSifting && std::bit_width(finds.size()) > std::bit_width(before)) {
    const std::vector<Index> best = nondominated(valuesOf(finds), Dominance::Distinct);
    finds = takePoints(std::move(finds), best);
  }
  return results;
}

bool Harvest::gather(FrontState& state, Index tasks, const std::function<void(Index, Lookout&)>& task) {
  const Evaluator& evaluator = state.corrector().evaluator();
  const PointTree front(state.front().empty() ? Matrix(evaluator.count(), 0) : valuesOf(state.front()));
  std::vector<Lookout> lookouts(tasks, Lookout(evaluator, front));
  // Near the limit on FEV the tasks take turns, so that the same ones are cut short on any number of threads.
  const bool isNearLimit =
      evaluator.account().fevLeft() / evaluator.termsIn(state.shape().termCounts) < 4 * pointsPerPass(state.shape());
  try {
    (isNearLimit ? evaluator.execution().serial() : evaluator.execution()).forEach(tasks, [&](Index k) {
      task(k, lookouts[k]);
    });
  } catch (const Cancelled&) {
    add(state, lookouts);
    throw;
  }
  return add(state, lookouts);
}

bool Harvest::add(FrontState& state, std::vector<Lookout>& lookouts) {
  constexpr Index kMostKept = 20'000;
  constexpr double kRounding = 1e-12;  // Any true trade-off counts, however steep.
  Vector units(state.shape().constraints.size());
  std::ranges::transform(state.shape().constraints, units.begin(), &ConstraintShape::unit);
  const Index firstNew = state.progress.log.newPointId();
  FrontPoints found;
  for (Lookout& lookout : lookouts) {
    if (lookout.nearestMiss.excess < nearestMiss_.excess) nearestMiss_ = lookout.nearestMiss;
    for (FrontPoint& point : lookout.finds) {
      point.id = state.progress.log.newPointId();
      point.units = units;
      found.push_back(std::move(point));
    }
  }
  if (found.empty()) return false;
  FrontPoints& front = state.front();
  const Index most = std::max(kMostKept, state.options().points);
  front = mergeDistinct(std::move(front), std::move(found), 0, most, {.leastTradeOff = kRounding});
  hasOverflowed_ = hasOverflowed_ || std::ssize(front) >= most;
  return std::ranges::any_of(front, [firstNew](const FrontPoint& point) { return point.id > firstNew; });
}

void Harvest::conclude(FrontState& state, StopReason reason) const {
  FrontPoints& front = state.front();
  state.search = {};
  state.progress.stop = std::ssize(front) > state.options().points ? StopReason::Points : reason;
  front = thinned(std::move(front), state.options().points);
  if (!front.empty()) return;
  state.progress.stop = StopReason::Undefined;
  if (nearestMiss_.excess < kInfinity)
    state.progress.fail(StopReason::Infeasible, state.corrector().evaluator().count() + nearestMiss_.constraint);
}

}  // namespace smop
