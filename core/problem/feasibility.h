#pragma once

#include <span>

#include "core/base/random.h"
#include "core/problem/shape.h"

// A constraint's unit is its typical value: the lowest tenth of |c| at 64 random points, or Σ |xⱼ ∂c/∂xⱼ| at the point
// itself if that is less.
namespace smop {

// Shares of a constraint's unit.

/// What an equality, or an inequality that leaves no room, may be off by.
inline constexpr double kFeasibilityTolerance = 1e-9;
/// A constraint binds within this.
inline constexpr double kBindingTolerance = 1e-6;
/// Steps aim this far inside an inequality, so that rounding does not break it.
inline constexpr double kFeasibilityMargin = 1e-11;

/// A constraint with the unit that it has at one point. Without `units` that is its usual one.
ConstraintShape constraintNear(std::span<const ConstraintShape> constraints, const Vector& units, Index number);

/// How far a point is from meeting a constraint, in its unit: 0 if it does, and infinite if that is undefined.
double excessOf(const ConstraintShape& constraint, double value);
/// Whether a point is on the constraint's boundary, or beyond it.
bool binds(const ConstraintShape& constraint, double value);

struct Violation {
  double excess = 0;
  Index constraint = 0;
};

/// The largest excess.
Violation violationOf(const Shape& shape, const Vector& constraints, const Vector& units);

template <typename Evaluated>
bool isFeasible(const Shape& shape, const Evaluated& point) {
  return violationOf(shape, point.constraints, point.units).excess <= kFeasibilityTolerance;
}

/// `other` is the variable's other bound.
bool isOnBound(double x, double bound, double other);

/// The nearest point within the bounds, with the discrete variables on their values. What is a rounding error away from
/// a bound is put on it.
Vector confined(const Shape& shape, Vector x);

/// The shortest step that changes linearised constraints by these amounts, with each variable measured in its scale. A
/// scale of 0 holds the variable.
Vector shortestStepBy(const Vector& changes, const Matrix& normals, const Vector& scales);

/// Where starts are drawn: a variable's bounds, and the start box in place of those that it lacks.
Box startRange(const Shape& shape, Index variable);
/// Whether a positive variable ranges over orders of magnitude, so that its logarithm is the natural measure.
bool spansMagnitudes(const Box& range);
/// The value at a share of the range, or of its logarithm's if that is wanted and natural.
double valueAtShare(const Box& range, double share, bool byMagnitude);
Vector randomPoint(const Shape& shape, Random& random, bool byMagnitude);

/// How many times farther from 0 than its start range a variable lies, at most.
double remoteness(const Shape& shape, const Vector& x);

/// The length of a step of 1 in each variable, near x. Designs mix millimetres with gigapascals.
Vector variableScales(const Shape& shape, const Vector& x);

}  // namespace smop
