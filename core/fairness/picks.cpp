#include "core/fairness/picks.h"

#include <algorithm>

#include "core/metrics/metrics.h"

namespace smop {
namespace {

/// NaN and infinite costs rule a point out.
template <typename Cost>
std::optional<Index> cheapest(Index count, Cost cost) {
  std::optional<Index> best;
  double least = kInfinity;
  for (Index p = 0; p < count; ++p) {
    if (const double value = cost(p); value < least) {
      least = value;
      best = p;
    }
  }
  return best;
}

}  // namespace

std::optional<Index> pickKnee(const Matrix& values) {
  if (values.cols() == 0) return std::nullopt;
  const Matrix unit = Extent::of(values).normalised(values);
  const Vector sums = unit.colwise().sum();
  double ofBestEnd = kInfinity;
  for (const auto objective : unit.rowwise())
    ofBestEnd = std::min(ofBestEnd, sums[std::ranges::min_element(objective) - objective.begin()]);
  constexpr double kLeastBulge = 0.02;  // Less would not be seen as a bend.
  const bool bulges = sums.minCoeff() < ofBestEnd - kLeastBulge;
  return cheapest(unit.cols(), [&](Index p) { return bulges ? sums[p] : unit.col(p).maxCoeff(); });
}

std::optional<Index> pickBestWorstGroup(std::span<const Outcome> outcomes) {
  return cheapest(std::ssize(outcomes), [&](Index p) { return outcomes[p].worstLoss(); });
}

std::optional<Index> pickSmallestGap(std::span<const Outcome> outcomes, const Measure& gap) {
  return cheapest(std::ssize(outcomes), [&](Index p) { return gap.of(outcomes[p]); });
}

std::optional<Index> pickMostAccurateWithin(std::span<const Outcome> outcomes, const Measure& gap, double limit) {
  return cheapest(std::ssize(outcomes), [&](Index p) {
    const double size = gap.of(outcomes[p]);
    // Of equally accurate points, the one with the smallest gap.
    return size <= limit ? 1e-12 * size + (outcomes[p].isRegression() ? outcomes[p].rmse() : -outcomes[p].merit())
                         : kInfinity;
  });
}

}  // namespace smop
