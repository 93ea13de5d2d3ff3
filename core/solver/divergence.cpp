#include "core/solver/divergence.h"

#include <algorithm>
#include <cmath>

#include "core/problem/feasibility.h"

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

/// Whether a constraint with much room left is closing in, so that it may end the descent however far away it is.

bool isClosingIn(const Shape& shape, const Vector& before, const Vector& after) {
  for (Index j = 0; j < std::min(before.size(), after.size()); ++j) {
    if (after[j] > before[j] && !binds(shape.constraints[j], before[j])) return true;
  }
  return false;
}

std::optional<Index> objectiveFallingAlong(const Evaluator& evaluator, const Vector& x, Vector direction) {
  const Shape& shape = evaluator.shape();
  for (Index j = 0; j < shape.lower.size(); ++j) {
    if (std::isfinite((direction[j] > 0 ? shape.upper : shape.lower)[j])) direction[j] = 0;
  }
  if (!(direction.norm() > 1)) return std::nullopt;
  // Coordinates that have nearly settled would swamp the far end of the ray.
  direction = (direction.array().abs() < 0.05 * direction.cwiseAbs().maxCoeff()).select(0, direction);
  std::vector<Vector> points;
  for (int doublings = 0; doublings <= 30; ++doublings) points.emplace_back(x + std::ldexp(1.0, doublings) * direction);
  const auto fallingAlong = [&](std::span<const Vector> part) -> std::optional<Index> {
    const std::vector<Evaluation> ray = evaluator.evaluateFully(part, Need::Values);
    if (!std::ranges::all_of(ray, [&](const Evaluation& at) { return isFeasible(shape, at); })) return std::nullopt;
    if (part.size() == points.size() && isClosingIn(shape, ray[ray.size() - 2].constraints, ray.back().constraints))
      return std::nullopt;
    for (Index i = 0; i < evaluator.count(); ++i) {
      if (keepsFalling(ray, i)) return i;
    }
    return std::nullopt;
  };
  // The first two decreases nearly always settle it.
  return fallingAlong(std::span(points).first(3)) ? fallingAlong(points) : std::nullopt;
}

}  // namespace

// A pole's value is gone a hair away on either side, or on the one side that is within the bounds. One objective's
// minimiser may be exactly another's pole, with a positive value; it then falls without bound if it changes sign there.
std::optional<Index> objectiveWithPoleAt(const Evaluator& evaluator, const Vector& x, const Vector& values) {
  constexpr double kHuge = 1e6;
  constexpr double kLeastFall = 50;
  if (!(values.array().abs() > kHuge).any()) return std::nullopt;
  const Shape& shape = evaluator.shape();
  const Vector sizes = x.cwiseAbs().cwiseMax(1);
  const Vector hair = 1e-4 * variableScales(shape, x).cwiseMin(sizes).cwiseProduct(Vector::LinSpaced(x.size(), 1, 2));
  std::vector<Vector> beside{x - hair, x + hair};
  for (Vector& point : beside) {
    for (Index j = 0; j < shape.lower.size(); ++j) {
      if (point[j] < shape.lower[j] || point[j] > shape.upper[j]) point[j] = 2 * x[j] - point[j];
    }
    point = confined(shape, point);
  }
  const std::vector<Evaluation> sides = evaluator.evaluateFully(beside, Need::Values);
  for (Index i = 0; i < values.size(); ++i) {
    const double first = sides[0].values[i];
    const double second = sides[1].values[i];
    const double nearZero = std::abs(values[i]) / kLeastFall;
    const bool isSink = values[i] < -kHuge && !(first < -nearZero) && !(second < -nearZero);
    const bool changesSign = values[i] > kHuge && first * second < 0 && std::abs(first - second) < nearZero &&
                             isFeasible(shape, sides[first < 0 ? 0 : 1]);
    if (isSink || changesSign) return i;
  }
  return std::nullopt;
}

std::optional<Index> DivergenceWatch::unboundedObjective(const Evaluator& evaluator, const Vector& x,
                                                         const Evaluation& at, double slope) {
  constexpr Index kStepsBetweenLooks = 4;
  const Shape& shape = evaluator.shape();
  if (shape.boundedBelow) return std::nullopt;
  const Vector before = std::exchange(lastValues_, at.values);
  const bool isFree = !isClosingIn(shape, std::exchange(lastConstraints_, at.constraints), at.constraints);
  // Along a curved constraint no ray stays feasible, but steps grow with x, and soon show it themselves.
  constexpr double kRunAway = 1e12;
  constexpr double kStillFalling = 1e-3;
  for (Index i = 0; i < std::min(before.size(), at.values.size()) && isFree; ++i) {
    if (before[i] - at.values[i] > kStillFalling * std::abs(before[i]) && at.values[i] < 0 &&
        remoteness(shape, x) > kRunAway)
      return i;
  }
  if (isFeasible(shape, at)) {
    if (const auto objective = objectiveWithPoleAt(evaluator, x, at.values.cwiseMin(0))) return objective;
  }
  if (steps_++ % kStepsBetweenLooks != 0) return std::nullopt;
  const Vector from = std::exchange(checkpoint_, x);
  const bool isSettling = 2 * slope < std::exchange(slopeAtCheckpoint_, slope);
  return from.size() == 0 || isSettling ? std::nullopt : objectiveFallingAlong(evaluator, x, x - from);
}

}  // namespace smop
