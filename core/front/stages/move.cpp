#include <algorithm>

#include "core/base/random.h"
#include "core/front/stages/stages.h"
#include "core/solver/sampling.h"
#include "core/solver/stationarity.h"
#include "core/solver/steps/curvature_pool.h"

namespace smop {
namespace {

/// A rough end may have lost to its neighbour on the sample. Seeking it now shares the others' passes over the terms.
FrontPoints withMissingEnds(const FrontPoints& sampled, const Shape& shape) {
  FrontPoints starts = sampled;
  for (Index i = 0; i < std::ssize(shape.termCounts) && shape.convex; ++i) {
    if (std::ranges::count(starts, Support().set(i), &FrontPoint::support) > 0) continue;
    FrontPoint end = std::ranges::min(sampled, {}, [i](const FrontPoint& point) { return point.values[i]; });
    end.support = Support().set(i);
    end.trajectory = nullptr;
    starts.push_back(std::move(end));
  }
  return starts;
}

/// Each point keeps its id and place, and any new ends follow.
FrontPoints correctOnAllTerms(const ScaledFront& sampled, Corrector& corrector, bool usesFits) {
  const FrontPoints starts = withMissingEnds(sampled.points, corrector.shape());
  std::vector<Guess> guesses;
  for (const FrontPoint& point : starts) {
    const bool isEnd = point.support.count() == 1;
    Guess& guess = guesses.emplace_back(Guess{point.x,
                                              {},
                                              point.support,
                                              corrector.context().options.trustRegion.radius,
                                              isEnd ? corrector.rule().endStrictness() : sampled.outlineStrictness()});
    guess.mayBecomeNode = usesFits;
    if (!isEnd && point.gradients.size() > 0) guess.weights = stationarity(point.gradients).weights;
  }
  FrontPoints evaluated = corrector.evaluate(guesses);
  for (std::size_t k = 0; k < starts.size(); ++k) evaluated[k].trajectory = starts[k].trajectory;
  FrontPoints points = corrector.correct(guesses, std::move(evaluated), sampled);
  for (Index k = 0; k < sampled.size(); ++k) points[k].id = sampled.points[k].id;
  return points;
}

/// Adds the runners-up that turn out better than the ends.
void addWinners(const FrontPoints& runnersUp, FrontPoints& moved, Corrector& corrector) {
  std::vector<Guess> guesses;
  for (const FrontPoint& point : runnersUp) guesses.push_back({point.x, {}, point.support});
  for (FrontPoint& rival : corrector.evaluate(guesses)) {
    const auto wins = [&](Index i) {
      return rival.support[i] &&
             std::ranges::none_of(moved, [&](const FrontPoint& point) { return point.values[i] <= rival.values[i]; });
    };
    if (std::ranges::any_of(indices(rival.values.size()), wins)) moved.push_back(std::move(rival));
  }
}

class MoveStage final : public Stage {
  Phase phase() const override { return Phase::Move; }

  bool advance(FrontState& state) override {
    const std::vector<Index> chosen = state.planner().skeleton(state.scaled());
    Sizes hessianSample = state.shape().termCounts;
    const FrontPoints skeleton = takePoints(state.leaveSample(), chosen);
    Corrector& corrector = state.corrector();
    for (Index i = 0; i < std::ssize(hessianSample); ++i)
      hessianSample[i] =
          sharedHessianSampleSize(hessianSample[i], state.shape().termCounts[i], state.shape().dimension);
    if (const auto& pool = corrector.context().pool) pool->enlargeSample(std::move(hessianSample));

    const ScaledFront before(skeleton, state.options().points);
    FrontPoints moved = correctOnAllTerms(before, corrector, state.plan().usesFits);
    state.planner().carryOver(before, moved);
    addWinners(state.runnersUp, moved, corrector);
    state.add(std::move(moved));
    return true;
  }
};

}  // namespace

std::unique_ptr<Stage> makeMoveStage() { return std::make_unique<MoveStage>(); }

}  // namespace smop
