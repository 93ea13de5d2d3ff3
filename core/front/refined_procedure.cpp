#include "core/front/refined_procedure.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/front/archive.h"
#include "core/front/gap_planner.h"
#include "core/front/metrics.h"
#include "core/solver/stationarity.h"

namespace smop {
namespace {

/// Ends and corrected points are interpolated from, so they are solved well below the tolerance.
constexpr double kEndStrictness = 0.02;
constexpr double kCorrectionStrictness = 0.25;

/// Factors of at least 1 that give the objectives equal spans. The tolerance on ω then means as much for each, and
/// still means something when all of them are tiny.
Vector equalisingScale(const Vector& span) {
  return (span.array() > 0).select(std::max(span.maxCoeff(), 0.01) / span.array(), 1);
}

/// Before the spans are known the gradients stand in for them, so that a start on a plateau is not taken as critical.
Vector unitGradientScale(const Matrix& gradients) {
  return gradients.colwise().norm().cwiseMax(1e-12).cwiseInverse().cwiseMax(1);
}

class RefinedProcedure final : public FrontBuilder {
 public:
  RefinedProcedure(const SolverContext& context, const FrontOptions& options, const Budget& budget)
      : FrontBuilder(context, options, budget),
        planner_(context.objectives.count() == 2 ? makeCurvePlanner() : makeSurfacePlanner(context.seed)) {
    // The radii suit a start box up to 10 wide.
    const Box box = context.objectives.shape().startBox;
    const double stretch = std::max(1.0, (box.high - box.low) / 10);
    context_.options.trustRegion.radius *= stretch;
    context_.options.trustRegion.maxRadius *= stretch;
  }

 private:
  void playRound() override {
    const auto wanted = static_cast<double>(options_.points);
    if (round_ == 0) {
      points_ = mergeDistinct({}, descendFromStarts(),
                              4 / std::pow(wanted, 1 / std::max(1.0, static_cast<double>(objectiveCount() - 1))));
      return;
    }
    FrontPoints found = polishEnds();
    if (found.empty() && points_.size() > 1) found = fillGaps();
    if (omegas_.empty() && !stop_) stop_ = StopReason::NoGapsLeft;
    points_ = mergeDistinct(std::move(points_), std::move(found), 0.2 / wanted);
  }

  Index objectiveCount() const { return context_.objectives.count(); }
  bool isConvex() const { return context_.objectives.shape().convex; }

  /// Minimises each objective alone, and all together, from each start. Convex objectives need one start only.
  FrontPoints descendFromStarts() {
    const Box box = context_.objectives.shape().startBox;
    std::vector<Vector> starts = randomStarts(isConvex() ? 0 : options_.starts);
    starts.emplace_back(Vector::Constant(context_.objectives.dimension(), (box.low + box.high) / 2));
    std::vector<Walk> walks;
    for (Walk& walk : evaluatedWalks(std::move(starts))) {
      if (!walk.cache.evaluation.values.allFinite()) continue;
      const Vector scale = unitGradientScale(walk.cache.evaluation.gradients);
      walk.tolerance = kEndStrictness * options_.tolerance;
      for (Index i = 0; i < objectiveCount(); ++i) {
        walks.emplace_back(walk).goal = Goal::weightedSum(scale[i] * Vector::Unit(objectiveCount(), i));
      }
      if (!isConvex() && objectiveCount() > 1)
        walks.emplace_back(walk).goal = Goal::below(walk.cache.evaluation.values, scale);
    }
    return finish(std::move(walks));
  }

  /// An objective's minimiser need not be unique. A slight weight on the others first leads to the best of them.
  FrontPoints polishEnds() {
    if (isConvex()) return {};
    const Vector scale = equalisingScale(Extent::of(valuesOf(points_)).span);
    std::vector<Walk> walks;
    std::vector<Goal> alone;
    for (Index i = 0; i < objectiveCount(); ++i) {
      const auto best = std::ranges::min_element(points_, {}, [i](const FrontPoint& point) { return point.values[i]; });
      if (!polished_.emplace(i, best->id).second) continue;
      const Vector weights = scale[i] * Vector::Unit(objectiveCount(), i);
      walks.push_back({best->x, Goal::weightedSum(weights + 1e-3 * scale), context_.options.trustRegion.radius,
                       kEndStrictness * options_.tolerance});
      alone.push_back(Goal::weightedSum(weights));
    }
    run(walks, options_.correctorIterations);
    for (std::size_t k = 0; k < walks.size(); ++k) {
      walks[k] = {std::move(walks[k].x), alone[k], context_.options.trustRegion.radius, walks[k].tolerance};
    }
    FrontPoints ends = finish(std::move(walks));
    for (const FrontPoint& end : ends) {
      for (Index i = 0; i < objectiveCount(); ++i) {
        if (end.support[i]) polished_.emplace(i, end.id);
      }
    }
    return ends;
  }

  FrontPoints fillGaps() {
    const Matrix values = valuesOf(points_);
    const Extent extent = Extent::of(values);
    std::vector<Guess> guesses =
        planner_->plan(points_, extent.normalised(values), options_.points - values.cols(), context_.execution);
    std::vector<Vector> starts;
    for (Guess& guess : guesses) starts.push_back(std::move(guess.x));
    std::vector<Walk> walks = evaluatedWalks(std::move(starts));
    const TrustRegionOptions& region = context_.options.trustRegion;
    for (std::size_t k = 0; k < walks.size(); ++k) {
      Walk& walk = walks[k];
      Vector scale = equalisingScale(extent.span);
      for (Index i = 0; i < objectiveCount(); ++i) scale[i] *= static_cast<double>(guesses[k].support[i]);
      walk.goal = Goal::below(guesses[k].aim, scale);
      walk.radius = std::clamp(guesses[k].radius, region.minRadius, region.maxRadius);
      // A start that is nearly critical needs a large sample at once; a small one would lead away from it.
      walk.lastOmega = stationarity(walk.cache.evaluation.gradients).omega;
      const double tolerance = guesses[k].strictness * options_.tolerance;
      walk.tolerance = objectiveCount() == 2 ? kCorrectionStrictness * tolerance : tolerance;
      if (stationarity(walk.goal.gradients(walk.cache.evaluation.gradients)).omega <= tolerance)
        walk.stop = StopReason::Tolerance;
    }
    return finish(std::move(walks));
  }

  std::vector<Walk> evaluatedWalks(std::vector<Vector> starts) {
    std::vector<Walk> walks;
    for (Vector& x : starts) walks.push_back({std::move(x), {}, context_.options.trustRegion.radius});
    evaluateOnAllTerms(walks);
    return walks;
  }

  void evaluateOnAllTerms(std::vector<Walk>& walks) {
    const Sizes& all = context_.objectives.shape().termCounts;
    std::vector<Walk*> unknown;
    for (Walk& walk : walks) {
      if (walk.cache.sizes == all && walk.cache.evaluation.gradients.size() > 0) continue;
      walk.verdict.sizes = all;
      unknown.push_back(&walk);
    }
    evaluateWhereUnknown(context_, unknown, Need::Gradients);
    work_.fev += std::ssize(unknown) * totalTerms(all);
    work_.gradients += std::ssize(unknown) * totalTerms(all);
  }

  /// Runs the walks, and returns where they end with the true values there.
  FrontPoints finish(std::vector<Walk> walks) {
    run(walks, options_.correctorIterations);
    // A walk that still takes the longest steps allowed is far from its end, so the problem is larger than its box.
    double& longest = context_.options.trustRegion.maxRadius;
    const auto isHeldBack = [&](const Walk& walk) {
      return !walk.stop && walk.verdict.accepted && walk.verdict.radius >= longest;
    };
    for (int stretches = 0; stretches < 4 && !stop_ && std::ranges::any_of(walks, isHeldBack); ++stretches) {
      longest *= 32;
      run(walks, options_.correctorIterations);
    }
    evaluateOnAllTerms(walks);
    FrontPoints points;
    for (Walk& walk : walks) {
      omegas_.push_back(stationarity(walk.cache.evaluation.gradients).omega);
      Support support;
      for (Index i = 0; i < objectiveCount(); ++i) support[i] = walk.goal.uses(i);
      points.push_back(
          {std::move(walk.x), std::move(walk.cache.evaluation.values), omegas_.back(), ++lastId_, support});
    }
    return points;
  }

  std::unique_ptr<GapPlanner> planner_;
  std::set<std::pair<Index, Index>> polished_;  ///< Objective and point id.
  Index lastId_ = 0;
};

}  // namespace

std::unique_ptr<FrontBuilder> makeRefinedProcedure(const SolverContext& context, const FrontOptions& options,
                                                   const Budget& budget) {
  return std::make_unique<RefinedProcedure>(context, options, budget);
}

}  // namespace smop
