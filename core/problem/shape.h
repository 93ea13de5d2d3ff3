#pragma once

#include <algorithm>
#include <vector>

#include "core/base/types.h"
#include "core/problem/discrete_variable.h"

namespace smop {

/// The interval from which each coordinate of a random start is drawn, where it lacks a bound. It is not a constraint.
struct Box {
  double low = -1;
  double high = 1;
  bool operator==(const Box&) const = default;
};

/// A constraint c(x) ≤ 0, or c(x) = 0. Like an objective, c is the mean of its terms.
struct ConstraintShape {
  Index terms = 1;
  bool isEquality = false;
  double unit = 1;  ///< A smallish value of |c| within the bounds. Tolerances are shares of it.
  bool isSmoothed = false;
};

/// What a solver may know of a problem without evaluating it.
struct Shape {
  Index dimension = 0;
  Sizes termCounts;
  Box startBox = {};
  bool convex = false;
  bool boundedBelow = false;
  /// Convex, but minimisers may lie at infinity. Where a run stops is then a matter of chance, so that a front is no
  /// smooth curve in x, and a sample's says little about it.
  bool flattensOut = false;
  /// Above 0 if the last objective has countless minimisers. Its end then minimises it plus this share of the first.
  double tieBreak = 0;
  /// Empty for a problem with neither bounds nor constraints. Otherwise a missing bound is infinite.
  Vector lower = {};
  Vector upper = {};
  std::vector<ConstraintShape> constraints = {};
  /// For each objective and constraint, the smallest sample that means anything. Empty where any does.
  Sizes leastTerms = {};
  /// Whether the solvers see smooth stand-ins for some functions. What they find is then evaluated exactly at the end.
  bool isSmoothed = false;
  bool hasKinks = false;  ///< Whether evaluations with gradients show any.
  /// Descents hold these, and the front's stages change them. A problem that has any also has `lower` and `upper`.
  std::vector<DiscreteVariable> discrete = {};
  double stepsPerPoint = 0;  ///< About how many operations the values at one point take. 0 where that is not known.

  bool isConstrained() const { return lower.size() > 0; }
  bool hasContinuousVariables() const { return std::ssize(discrete) < dimension; }
  /// Of the discrete variables' values. It may be infinite.
  double combinations() const {
    double product = 1;
    for (const DiscreteVariable& variable : discrete) product *= variable.count();
    return product;
  }
  Vector lowerBounds() const { return isConstrained() ? lower : Vector::Constant(dimension, -kInfinity); }
  Vector upperBounds() const { return isConstrained() ? upper : Vector::Constant(dimension, kInfinity); }
  /// Whether any function has terms to choose a sample from.
  bool isStochastic() const {
    return std::ranges::any_of(termCounts, [](Index terms) { return terms > 1; }) ||
           std::ranges::any_of(constraints, [](const ConstraintShape& constraint) { return constraint.terms > 1; });
  }
};

}  // namespace smop
