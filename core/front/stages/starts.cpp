#include <algorithm>
#include <cmath>

#include "core/front/discrete/diving.h"
#include "core/front/discrete/moves.h"
#include "core/front/stages/axis_scan.h"
#include "core/front/stages/convexity.h"
#include "core/front/stages/stages.h"
#include "core/problem/feasibility.h"
#include "core/solver/divergence.h"

namespace smop {
namespace {

FrontPoints descendFrom(const FrontPoints& starts, FrontState& state) {
  constexpr Index kStartsForCorners = 3;
  Corrector& corrector = state.corrector();
  const Shape& shape = state.shape();
  const Index q = corrector.evaluator().count();
  const Matrix scales = corrector.rule().scalesAt(starts);
  std::vector<Descent> descents;
  for (Index p = 0; p < std::ssize(starts); ++p) {
    const Vector scale = scales.col(p);
    const auto add = [&](Scalarisation scalarisation) {
      descents.push_back(corrector.descentFrom(starts[p], std::move(scalarisation), corrector.rule().endStrictness()));
    };
    // At a corner of a surface all objectives but one are least, and the minimiser of any one may lie far from it.
    for (Index i = 0; i < q && q > 2 && !shape.convex && p < kStartsForCorners; ++i)
      add(Scalarisation::weightedSum(scale - scale[i] * Vector::Unit(q, i)));
    const std::size_t first = descents.size();
    for (Index i = 0; i < q; ++i) add(scalarisationOfEnd(shape, i, scale[i]));
    descents[first].trajectory = state.progress.log.newTrajectory();
    if (!shape.convex && q > 1) add(corrector.rule().chebyshev(starts[p].values, scale));
  }
  return corrector.finish(std::move(descents));
}

/// Descents that all end infeasible are caught in local minima of the violation, so this scans the axes for lower
/// ones.
std::vector<Vector> nearerToFeasible(FrontPoints ends, const SolverContext& context, Index batch) {
  constexpr Index kScanned = 4;
  const Shape& shape = context.evaluator.shape();
  const Survey violations = [&](std::vector<Vector> xs) {
    for (Vector& x : xs) x = confined(shape, std::move(x));
    Matrix totals = Matrix::Zero(1, std::ssize(xs));
    const std::vector<Evaluation> results = context.evaluator.evaluateFully(xs, Need::Values);
    for (Index p = 0; p < totals.cols(); ++p) {
      for (Index j = 0; j < results[p].constraints.size(); ++j)
        totals(0, p) += excessOf(shape.constraints[j], results[p].constraints[j]);
    }
    return totals;
  };
  std::ranges::stable_sort(ends, {},
                           [&](const FrontPoint& end) { return violationOf(shape, end.constraints, {}).excess; });
  std::vector<Box> ranges;
  for (Index j = 0; j < shape.dimension; ++j) ranges.push_back(startRange(shape, j));
  Random random(context.seed, Stream::Feasibility, batch);
  std::vector<Vector> xs;
  for (Index k = 0; k < std::min(kScanned, std::ssize(ends)); ++k) {
    const Vector& start = ends[k == 0 ? 0 : random.below(std::ssize(ends))].x;
    std::ranges::move(scanAxes(violations, ranges, start, random), std::back_inserter(xs));
  }
  return xs;
}

/// A descent watches the objectives that it lowers. It may end at a pole of another.
void checkForPole(const FrontPoints& ends, FrontState& state) {
  const auto height = [](const FrontPoint& end) { return end.values.hasNaN() ? 0 : end.values.maxCoeff(); };
  const auto highest = std::ranges::max_element(ends, {}, height);
  if (highest == ends.end() || !isFeasible(state.shape(), *highest)) return;
  if (const auto objective = objectiveWithPoleAt(state.corrector().evaluator(), highest->x, highest->values))
    state.progress.log.noteDivergence(*objective);
}

Vector largestSpansOf(const FrontPoints& starts, const FrontPoints& ends) {
  constexpr double kHeadroom = 1000;
  const Matrix values = valuesOf(starts);
  Vector least = values.rowwise().minCoeff();
  for (const FrontPoint& end : ends) {
    if (end.values.allFinite()) least = least.cwiseMin(end.values);
  }
  const Eigen::ArrayXd ofStarts =
      values.rowwise().maxCoeff() - values.rowwise().minCoeff() + values.rowwise().minCoeff().cwiseAbs();
  const Eigen::ArrayXd withEnds = values.rowwise().maxCoeff() - least + least.cwiseAbs();
  // Where one objective gains far more than the starts showed, the others may well lose as much.
  const double growth = (ofStarts > 0).select(withEnds / ofStarts, 1).maxCoeff();
  const Vector spans = kHeadroom * std::max(1.0, growth) * withEnds;
  return (spans.array() > 0).select(spans, kInfinity);
}

Vector centreOf(const Shape& shape) {
  Vector centre(shape.dimension);
  for (Index j = 0; j < centre.size(); ++j) centre[j] = (startRange(shape, j).low + startRange(shape, j).high) / 2;
  return centre;
}

/// For each objective, the local minimisers that come next after the best.
FrontPoints runnersUp(const FrontPoints& found) {
  constexpr Index kRunnersUp = 2;      // Each costs an evaluation on all terms.
  constexpr double kSameValue = 1e-9;  // Descents that end at one minimiser differ by less, relatively.
  FrontPoints chosen;
  for (Index i = 0; !found.empty() && i < found.front().values.size(); ++i) {
    std::vector<const FrontPoint*> ends;
    for (const FrontPoint& point : found) {
      if (point.support == Support().set(i) && point.values.allFinite()) ends.push_back(&point);
    }
    std::ranges::stable_sort(ends, {}, [i](const FrontPoint* end) { return end->values[i]; });
    const auto copies = std::ranges::unique(ends, [i](const FrontPoint* a, const FrontPoint* b) {
      return std::abs(b->values[i] - a->values[i]) <= kSameValue * std::abs(a->values[i]);
    });
    ends.erase(copies.begin(), copies.end());
    for (Index rank = 1; rank <= kRunnersUp && rank < std::ssize(ends); ++rank) chosen.push_back(*ends[rank]);
  }
  return chosen;
}

/// Of the descent that reached the least f1; null if none was followed.
std::shared_ptr<Trajectory> trajectoryToFirstEnd(const FrontPoints& found) {
  const auto best = std::ranges::min_element(found, {}, [](const FrontPoint& point) {
    return point.trajectory && point.values.allFinite() ? point.values[0] : kInfinity;
  });
  return best == found.end() ? nullptr : best->trajectory;
}

void reportIfInfeasible(const FrontPoints& ends, FrontState& state) {
  Violation least{kInfinity};
  for (const FrontPoint& point : ends) {
    const Violation violation = violationOf(state.shape(), point.constraints, point.units);
    if (violation.excess <= least.excess) least = violation;
  }
  if (!ends.empty() && least.excess > kFeasibilityTolerance)
    state.progress.fail(StopReason::Infeasible, state.corrector().evaluator().count() + least.constraint);
}

/// In many variables the descents cost more than all the rest, and a few more starts cover no more of the space.
Index startCount(const Shape& shape, Index asked) {
  constexpr double kManyVariables = 100;
  constexpr Index kLeastStarts = 2;
  if (shape.convex) return 0;
  const double share = shape.isConstrained() ? std::pow(kManyVariables / static_cast<double>(shape.dimension), 2) : 1;
  return std::min(asked, std::max(kLeastStarts, static_cast<Index>(share * static_cast<double>(asked))));
}

/// Random discrete values are seldom good, or even feasible.
std::vector<Vector> discreteStarts(FrontState& state, Index batch) {
  const Shape& shape = state.shape();
  if (shape.discrete.empty()) return {};
  if (batch == 0)
    return diveFromRelaxation(state.corrector().context(), startCount(shape, state.options().starts) / 2).points;
  std::vector<Vector> xs;
  for (Index k = 0; batch == 1 && hasFewCombinations(shape) && k < static_cast<Index>(shape.combinations()); ++k)
    xs.push_back(withCombination(shape, centreOf(shape), k));
  return xs;
}

/// Returns the ends of the descents, of which some may be infeasible.
FrontPoints descendFromStarts(FrontState& state) {
  constexpr Index kMostBatches = 6;
  Corrector& corrector = state.corrector();
  const Shape& shape = state.shape();
  const Index count = startCount(shape, state.options().starts);
  const auto isAdmitted = [&](const FrontPoint& point) { return corrector.admits(point); };
  FrontPoints seen;
  FrontPoints ends;
  for (Index batch = 0; batch < kMostBatches && std::ranges::none_of(ends, isAdmitted); ++batch) {
    std::vector<Vector> xs = discreteStarts(state, batch);
    std::ranges::move(randomStarts(shape, corrector.context().seed, count, batch * count), std::back_inserter(xs));
    if (batch == 0) xs.push_back(centreOf(shape));
    std::ranges::move(nearerToFeasible(ends, corrector.context(), batch), std::back_inserter(xs));
    FrontPoints starts = corrector.evaluate(std::move(xs));
    std::erase_if(starts,
                  [](const FrontPoint& start) { return !start.values.allFinite() || !start.constraints.allFinite(); });
    std::ranges::move(descendFrom(starts, state), std::back_inserter(ends));
    std::ranges::move(starts, std::back_inserter(seen));
  }
  // One start says nothing of the spans, and these problems' ends cannot run off.
  const bool hasSureEnds = shape.tieBreak > 0 || (shape.convex && !shape.flattensOut);
  if (!seen.empty() && !hasSureEnds) state.largestSpans = largestSpansOf(seen, ends);
  checkForPole(ends, state);
  seen.insert(seen.end(), ends.begin(), ends.end());
  state.looksConvex = shape.convex || looksConvex(shape, seen);
  return ends;
}

class StartsStage final : public Stage {
  Phase phase() const override { return Phase::Ends; }
  bool explores() const override { return true; }

  bool advance(FrontState& state) override {
    // The first points lie at random, so they must be two spacings apart to leave the front even.
    constexpr double kSeparationOfStarts = 4;
    if (!state.front().empty()) return false;
    FrontPoints ends = descendFromStarts(state);
    if (!state.isOnSample()) reportIfInfeasible(ends, state);
    std::erase_if(ends, [&](const FrontPoint& point) { return !state.corrector().admits(point); });
    if (state.isOnSample()) state.runnersUp = runnersUp(ends);
    std::shared_ptr<Trajectory>& followed = state.progress.followed;
    if (!followed) followed = trajectoryToFirstEnd(ends);
    const Index passes = state.looksConvex || ends.empty() ? 0 : state.options().globalPasses;
    state.progress.caveats.searchCutBy.reset();
    state.search = {.isNeeded = passes > 0, .passesLeft = passes};
    state.restartPlanner();
    const auto dimensionOfFront = static_cast<double>(std::max<Index>(1, state.corrector().evaluator().count() - 1));
    state.add(std::move(ends),
              kSeparationOfStarts / std::pow(static_cast<double>(state.wanted()), 1 / dimensionOfFront));
    for (FrontPoint& point : state.front()) point.trajectory = &point == &state.front().front() ? followed : nullptr;
    return true;
  }
};

}  // namespace

std::unique_ptr<Stage> makeStartsStage() { return std::make_unique<StartsStage>(); }

}  // namespace smop
