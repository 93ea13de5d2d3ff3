#include "core/problem/feasibility.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

namespace smop {
namespace {

/// Of a bound's own size, or of the range where that is larger, up to a limit.
bool isWithin(double share, double x, double bound, double other) {
  const double range = std::abs(other - bound);
  return std::isfinite(bound) && std::abs(x - bound) <= share * (bound != 0 ? std::abs(bound) : std::min(range, 1.0));
}

}  // namespace

double excessOf(const ConstraintShape& constraint, double value) {
  if (std::isnan(value)) return kInfinity;
  return (constraint.isEquality ? std::abs(value) : std::max(value, 0.0)) / constraint.unit;
}

ConstraintShape constraintNear(std::span<const ConstraintShape> constraints, const Vector& units, Index number) {
  ConstraintShape constraint = constraints[number];
  if (units.size() > 0) constraint.unit = units[number];
  return constraint;
}

Violation violationOf(const Shape& shape, const Vector& constraints, const Vector& units) {
  Violation worst;
  for (Index j = 0; j < constraints.size(); ++j) {
    const double excess = excessOf(constraintNear(shape.constraints, units, j), constraints[j]);
    if (excess > worst.excess) worst = {excess, j};
  }
  return worst;
}

bool binds(const ConstraintShape& constraint, double value) {
  return constraint.isEquality || value >= -kBindingTolerance * constraint.unit;
}

bool isOnBound(double x, double bound, double other) {
  constexpr double kTouching = 1e-9;
  return isWithin(kTouching, x, bound, other);
}

Vector confined(const Shape& shape, Vector x) {
  constexpr double kRounding = 64 * kEpsilon;
  for (Index j = 0; j < shape.lower.size(); ++j) {
    const auto touches = [&](double bound) {
      return std::isfinite(bound) && std::abs(x[j] - bound) <= kRounding * std::abs(bound);
    };
    if (x[j] < shape.lower[j] || touches(shape.lower[j])) x[j] = shape.lower[j];
    if (x[j] > shape.upper[j] || touches(shape.upper[j])) x[j] = shape.upper[j];
  }
  for (const DiscreteVariable& variable : shape.discrete) x[variable.number] = variable.nearest(x[variable.number]);
  return x;
}

Vector shortestStepBy(const Vector& changes, const Matrix& normals, const Vector& scales) {
  constexpr double kRidge = 1e-12;  // For constraints that follow from each other.
  const Matrix scaled = scales.asDiagonal() * normals;
  Matrix gram = scaled.transpose() * scaled;
  gram.diagonal() *= 1 + kRidge;
  return scales.cwiseProduct(scaled * gram.ldlt().solve(changes));
}

Box startRange(const Shape& shape, Index variable) {
  const Box box = shape.startBox;
  if (!shape.isConstrained()) return box;
  const double low = shape.lower[variable];
  const double high = shape.upper[variable];
  const auto reach = [box](double bound) { return std::max(box.high - box.low, std::abs(bound)); };
  if (std::isfinite(low)) return {low, std::isfinite(high) ? high : std::max(box.high, low + reach(low))};
  return std::isfinite(high) ? Box{std::min(box.low, high - reach(high)), high} : box;
}

bool spansMagnitudes(const Box& range) {
  constexpr double kLeastRatio = 20;
  return range.low > 0 && range.high > kLeastRatio * range.low;
}

double valueAtShare(const Box& range, double share, bool byMagnitude) {
  const double value = byMagnitude && spansMagnitudes(range)
                           ? std::exp(std::lerp(std::log(range.low), std::log(range.high), share))
                           : range.low + (range.high - range.low) * share;
  return std::clamp(value, range.low, range.high);
}

Vector randomPoint(const Shape& shape, Random& random, bool byMagnitude) {
  Vector x(shape.dimension);
  for (Index j = 0; j < x.size(); ++j)
    x[j] = valueAtShare(startRange(shape, j), random.uniform(), byMagnitude && shape.isConstrained());
  for (const DiscreteVariable& variable : shape.discrete) {
    // Rounding would give the first and the last value half the chance of the others.
    const bool isEven =
        variable.count() < kInfinity && !(byMagnitude && spansMagnitudes(startRange(shape, variable.number)));
    double& value = x[variable.number];
    value = isEven ? variable.valueAt(variable.firstRank + std::floor(random.uniform() * variable.count()))
                   : variable.nearest(value);
  }
  return x;
}

double remoteness(const Shape& shape, const Vector& x) {
  double most = 0;
  for (Index j = 0; j < x.size(); ++j) {
    const Box range = startRange(shape, j);
    if (x[j] != 0) most = std::max(most, std::abs(x[j]) / std::max(-range.low, range.high));
  }
  return most;
}

Vector variableScales(const Shape& shape, const Vector& x) {
  constexpr double kStepsAcross = 4;
  Vector scales(x.size());
  for (Index j = 0; j < x.size(); ++j) {
    const Box range = startRange(shape, j);
    const bool isBounded = shape.isConstrained() && std::isfinite(shape.upper[j] - shape.lower[j]);
    scales[j] = std::max((range.high - range.low) / kStepsAcross, isBounded ? 0 : std::abs(x[j]));
    // A size that cannot reach 0 is often divided by, so it changes by factors.
    if (shape.isConstrained() && (shape.lower[j] > 0 || shape.upper[j] < 0))
      scales[j] = std::min(scales[j], std::abs(x[j]));
    if (scales[j] == 0) scales[j] = 1;
  }
  return scales;
}

}  // namespace smop
