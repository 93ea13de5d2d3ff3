#include "core/solver/divergence.h"

#include <algorithm>
#include <cmath>

#include "core/base/random.h"

namespace smop {
namespace {

/// Along doubling distances, a bounded function's decreases must shrink sooner or later.
bool keepsFalling(const std::vector<Evaluation>& ray, Index objective) {
  double lastDecrease = 0;
  for (std::size_t k = 1; k < ray.size(); ++k) {
    const double decrease = ray[k - 1].values[objective] - ray[k].values[objective];
    if (decrease == kInfinity) return true;
    if (!(decrease > 0.99 * lastDecrease)) return false;
    lastDecrease = decrease;
  }
  return true;
}

/// A huge negative value that is gone a hair away on either side.
bool isAtPole(const Objectives& objectives, const Vector& x, const Vector& values, const Execution& execution) {
  Index lowest = 0;
  if (values.size() == 0 || !(values.minCoeff(&lowest) < -1e6)) return false;
  const Vector hair = 1e-4 * x.cwiseAbs().cwiseMax(1).cwiseProduct(Vector::LinSpaced(x.size(), 1, 2));
  return std::ranges::none_of(
      objectives.evaluateFully(std::vector<Vector>{x - hair, x + hair}, Need::Values, execution),
      [&](const Evaluation& beside) { return beside.values[lowest] < values[lowest] / 50; });
}

}  // namespace

bool DivergenceWatch::isUnbounded(const Objectives& objectives, const Vector& x, const Vector& values,
                                  const Execution& execution) {
  constexpr Index kStepsBetweenLooks = 4;
  if (objectives.shape().boundedBelow) return false;
  if (isAtPole(objectives, x, values, execution)) return true;
  if (steps_++ % kStepsBetweenLooks != 0) return false;
  const Vector from = std::exchange(checkpoint_, x);
  if (from.size() == 0) return false;
  const Vector travelled = x - from;
  if (!(travelled.norm() > 1)) return false;
  // Coordinates that have nearly settled would swamp the far end of the ray.
  const Vector direction = (travelled.array().abs() < 0.05 * travelled.cwiseAbs().maxCoeff()).select(0, travelled);
  std::vector<Vector> points;
  for (int doublings = 0; doublings <= 30; ++doublings) points.emplace_back(x + std::ldexp(1.0, doublings) * direction);
  const auto fallsAlong = [&](std::span<const Vector> part) {
    const std::vector<Evaluation> ray = objectives.evaluateFully(part, Need::Values, execution);
    return std::ranges::any_of(indices(objectives.count()), [&](Index i) { return keepsFalling(ray, i); });
  };
  // The first two decreases nearly always settle it.
  return fallsAlong(std::span(points).first(3)) && fallsAlong(points);
}

}  // namespace smop
