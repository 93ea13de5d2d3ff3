#include "core/front/exact_front.h"

#include <algorithm>

#include "core/base/errors.h"
#include "core/base/spread_order.h"
#include "core/metrics/dominance.h"
#include "core/problem/exact_points.h"

namespace smop {

FrontPoints exactFront(FrontPoints points, const Evaluator& evaluator) {
  constexpr Index kMostAtOnce = 64;
  constexpr Index kUsualEvaluations = 4;
  const std::vector<Index> order = spreadOrder(std::ssize(points));
  points = takePoints(std::move(points), order);
  std::vector<ExactPoint> smooth;
  for (const FrontPoint& point : points) smooth.push_back({point.x, point.values, point.constraints, point.units});
  std::vector<std::optional<ExactPoint>> exact(points.size());
  const Index termsOfPoint = evaluator.termsIn(evaluator.shape().termCounts);
  if (!points.empty()) evaluator.account().overdraw(termsOfPoint);
  try {
    for (Index first = 0; first < std::ssize(points);) {
      const Index affordable = std::max<Index>(1, evaluator.account().fevLeft() / (kUsualEvaluations * termsOfPoint));
      const Index count = std::min({std::ssize(points) - first, first + 2, kMostAtOnce, affordable});
      makeExact(std::span(smooth).subspan(first, count), evaluator, std::span(exact).subspan(first, count));
      first += count;
    }
  } catch (const Cancelled&) {  // NOLINT(bugprone-empty-catch): the points that are done make the front
  }
  FrontPoints kept;
  for (std::size_t p = 0; p < points.size(); ++p) {
    std::optional<ExactPoint>& found = exact[p];
    if (!found) continue;
    FrontPoint& point = kept.emplace_back(std::move(points[p]));
    point.x = std::move(found->x);
    point.values = std::move(found->values);
    point.constraints = std::move(found->constraints);
    point.units = std::move(found->units);
    point.isFitted = false;
  }
  if (kept.empty()) return kept;
  const std::vector<Index> survivors = nondominated(valuesOf(kept), Dominance::Distinct);
  kept = takePoints(std::move(kept), survivors);
  std::ranges::stable_sort(kept, {}, [](const FrontPoint& point) { return point.values[0]; });
  return kept;
}

}  // namespace smop
