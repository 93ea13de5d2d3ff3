#include "core/front/ends.h"

#include <algorithm>
#include <cmath>

#include "core/front/front_builder.h"

namespace smop {
namespace {

/// Small enough to stay beside the end, and large enough to be felt above the tolerance.
constexpr double kSlightWeight = 1e-3;

/// Before the spans are known the gradients stand in for them, so that a start on a plateau is not taken as critical.
Vector unitGradientScale(const Matrix& gradients) {
  constexpr double kFlat = 1e-12;  // Less is rounding.
  return gradients.colwise().norm().cwiseMax(kFlat).cwiseInverse().cwiseMax(1);
}

}  // namespace

FrontPoints descendFromStarts(Corrector& corrector) {
  const Shape& shape = corrector.context().objectives.shape();
  const Index q = corrector.context().objectives.count();
  std::vector<Vector> starts = randomStarts(corrector.context(), shape.convex ? 0 : corrector.options().starts);
  starts.emplace_back(Vector::Constant(shape.dimension, (shape.startBox.low + shape.startBox.high) / 2));
  std::vector<Walk> walks;
  for (const FrontPoint& start : corrector.evaluate(std::move(starts))) {
    if (!start.values.allFinite()) continue;
    const Vector scale = unitGradientScale(start.gradients);
    const std::size_t first = walks.size();
    for (Index i = 0; i < q; ++i)
      walks.push_back(
          corrector.walkFrom(start, Goal::weightedSum(scale[i] * Vector::Unit(q, i)), corrector.endStrictness()));
    walks[first].trail = corrector.newTrail();
    if (!shape.convex && q > 1)
      walks.push_back(corrector.walkFrom(start, Goal::below(start.values, scale), corrector.endStrictness()));
  }
  return corrector.finish(std::move(walks));
}

FrontPoints runnersUp(const FrontPoints& descents) {
  constexpr Index kRunnersUp = 2;      // Each costs an evaluation on all terms.
  constexpr double kSameValue = 1e-9;  // Walks that end at one minimiser differ by less, relatively.
  FrontPoints chosen;
  for (Index i = 0; !descents.empty() && i < descents.front().values.size(); ++i) {
    std::vector<const FrontPoint*> ends;
    for (const FrontPoint& point : descents) {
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

std::shared_ptr<Trail> trailToFirstEnd(const FrontPoints& descents) {
  const auto best = std::ranges::min_element(descents, {}, [](const FrontPoint& point) {
    return point.trail && point.values.allFinite() ? point.values[0] : kInfinity;
  });
  return best == descents.end() ? nullptr : best->trail;
}

FrontPoints EndPolisher::polish(const ScaledFront& front, Corrector& corrector) {
  const SolverContext& context = corrector.context();
  const Vector scale = front.equalisingScale();
  const double radius = context.options.trustRegion.radius;
  const double tolerance = corrector.endStrictness() * corrector.options().tolerance;
  std::vector<Walk> walks;
  std::vector<Goal> alone;
  for (Index i = 0; i < scale.size(); ++i) {
    const auto best =
        std::ranges::min_element(front.points, {}, [i](const FrontPoint& point) { return point.values[i]; });
    const bool isUnique = context.objectives.shape().convex && best->support == Support().set(i);
    if (isUnique || !polished_.emplace(i, best->id).second) continue;
    const Vector weights = scale[i] * Vector::Unit(scale.size(), i);
    walks.push_back({.x = best->x,
                     .goal = Goal::weightedSum(weights + kSlightWeight * scale),
                     .radius = radius,
                     .tolerance = tolerance,
                     .usesAllTerms = true,
                     .trail = best->trail});
    alone.push_back(Goal::weightedSum(weights));
  }
  corrector.run(walks);
  for (std::size_t k = 0; k < walks.size(); ++k) {
    walks[k] = {.x = std::move(walks[k].x),
                .goal = alone[k],
                .radius = radius,
                .tolerance = tolerance,
                .usesAllTerms = true,
                .cache = std::move(walks[k].cache),
                .trail = std::move(walks[k].trail)};
  }
  FrontPoints ends = corrector.finish(std::move(walks));
  for (const FrontPoint& end : ends) {
    for (Index i = 0; i < scale.size(); ++i) {
      if (end.support[i]) polished_.emplace(i, end.id);
    }
  }
  return ends;
}

}  // namespace smop
