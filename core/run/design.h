#pragma once

#include "core/base/text.h"
#include "core/front/front.h"
#include "core/problem/shape.h"

namespace smop {

/// What a problem's statement says besides its functions.
struct Design {
  Strings variableNames = {};  ///< Empty ones stand for x1, x2, ...
  Vector lower = {};           ///< As in Shape.
  Vector upper = {};
  Strings constraintNames = {};
  std::vector<ConstraintShape> constraints = {};
  std::vector<Index> maximised = {};  ///< These objectives are stored with the opposite sign.
  std::vector<Index> discrete = {};   ///< These variables are whole numbers, or from a list.

  bool isDiscrete(Index variable) const;
  /// Whether the name says more than the variable's number.
  bool hasGivenName(Index variable) const;
  /// That name, or "x₁".
  std::string variableName(Index variable) const;
  /// "lower", "upper", "fixed", or empty for a value that is on no bound.
  std::string boundAt(Index variable, double value) const;
  /// The bounds and constraints that bind at a point: "height at its upper bound", "slenderness".
  Strings bindingAt(const Front& front, Index point) const;
  bool bindsAt(const Front& front, Index point, Index constraint) const;

  /// Turns a stored value of the objective into the one that the user stated.
  double signOf(Index objective) const;
  Matrix asStated(Matrix values) const;
};

std::string subscriptText(Index number);

}  // namespace smop
