#include <algorithm>
#include <set>

#include "core/front/archive.h"
#include "core/front/stages/stages.h"

namespace smop {
namespace {

/// Small enough to stay beside the end, and large enough to be felt above the tolerance.
constexpr double kSlightWeight = 1e-3;

class EndsStage final : public Stage {
  Phase phase() const override { return Phase::Ends; }

  bool advance(FrontState& state) override {
    FrontPoints ends = polish(state.scaled(), state.corrector());
    if (ends.empty()) return false;
    state.add(std::move(ends));
    return true;
  }

  /// New ends, from those of the front that have not been polished yet.
  FrontPoints polish(const ScaledFront& front, Corrector& corrector);

  Vector scale_;                                ///< Under which they were polished.
  std::set<std::pair<Index, Index>> polished_;  ///< Objective and point id.
};

FrontPoints EndsStage::polish(const ScaledFront& front, Corrector& corrector) {
  const SolverContext& context = corrector.context();
  const Vector scale = corrector.rule().scaleOf(front);
  // Tolerances are shares of the spans here, and weakly dominated ends may have made those far too large.
  constexpr double kShrinking = 4;
  if (scale_.size() == 0 || (scale.array() > kShrinking * scale_.array()).any()) {
    scale_ = scale_.size() == 0 ? scale : scale_.cwiseMax(scale);
    polished_.clear();
  }
  const double radius = context.options.trustRegion.radius;
  const double tolerance = corrector.rule().endStrictness() * corrector.tolerance();
  std::vector<Descent> descents;
  std::vector<Scalarisation> alone;
  for (Index i = 0; i < scale.size(); ++i) {
    const auto best =
        std::ranges::min_element(front.points, {}, [i](const FrontPoint& point) { return point.values[i]; });
    const Shape& shape = corrector.shape();
    const bool isUnique = shape.convex && (best->support == Support().set(i) || (shape.tieBreak > 0 && i > 0));
    if (isUnique || !polished_.emplace(i, best->id).second) continue;
    const Vector weights = scale[i] * Vector::Unit(scale.size(), i);
    descents.push_back({.x = best->x,
                        .scalarisation = Scalarisation::weightedSum(weights + kSlightWeight * scale),
                        .radius = radius,
                        .tolerance = tolerance,
                        .usesAllTerms = true,
                        .trajectory = best->trajectory});
    alone.push_back(Scalarisation::weightedSum(weights));
  }
  corrector.run(descents);
  std::vector<Vector> halfway;
  for (std::size_t k = 0; k < descents.size(); ++k) {
    halfway.push_back(descents[k].x);
    descents[k] = {.x = std::move(descents[k].x),
                   .scalarisation = alone[k],
                   .radius = radius,
                   .tolerance = tolerance,
                   .usesAllTerms = true,
                   .cache = std::move(descents[k].cache),
                   .trajectory = std::move(descents[k].trajectory)};
  }
  FrontPoints ends = corrector.finish(std::move(descents));
  // An end at an asymptote will be dropped, so the point that the slight weight gave stands in for it.
  for (std::size_t k = 0; k < halfway.size(); ++k) {
    if ((ends[k].values - front.points.front().values).cwiseProduct(scale).maxCoeff() < 1 / kLeastTradeOff) continue;
    const Support support = ends[k].support;
    ends[k] = std::move(corrector.evaluate({halfway[k]}).front());
    ends[k].support = support;
  }
  for (const FrontPoint& end : ends) {
    for (Index i = 0; i < scale.size(); ++i) {
      if (end.support[i]) polished_.emplace(i, end.id);
    }
  }
  return ends;
}

}  // namespace

std::unique_ptr<Stage> makeEndsStage() { return std::make_unique<EndsStage>(); }

}  // namespace smop
