#include "core/run/design.h"

#include <algorithm>

#include "core/problem/feasibility.h"

namespace smop {

std::string subscriptText(Index number) {
  std::string text;
  for (const char digit : std::to_string(number))
    text += std::string_view("₀₁₂₃₄₅₆₇₈₉").substr(3 * static_cast<std::size_t>(digit - '0'), 3);
  return text;
}

bool Design::isDiscrete(Index variable) const { return std::ranges::binary_search(discrete, variable); }

bool Design::hasGivenName(Index variable) const {
  if (variable >= std::ssize(variableNames)) return false;
  const std::string& name = variableNames[variable];
  const std::string number = std::to_string(variable + 1);
  return !name.empty() && name != "x" + number && name != "x[" + number + "]";
}

std::string Design::variableName(Index variable) const {
  return hasGivenName(variable) ? variableNames[variable] : "x" + subscriptText(variable + 1);
}

std::string Design::boundAt(Index variable, double value) const {
  if (lower.size() == 0) return {};
  if (lower[variable] == upper[variable]) return "fixed";
  // A yes or a no is always on a bound.
  if (isDiscrete(variable) && lower[variable] == 0 && upper[variable] == 1) return {};
  if (isOnBound(value, lower[variable], upper[variable])) return "lower";
  return isOnBound(value, upper[variable], lower[variable]) ? "upper" : "";
}

bool Design::bindsAt(const Front& front, Index point, Index constraint) const {
  return binds(constraintNear(constraints, front.unitsAt(point), constraint), front.constraints(constraint, point));
}

Strings Design::bindingAt(const Front& front, Index point) const {
  Strings names;
  for (Index k = 0; k < front.constraints.rows(); ++k) {
    if (bindsAt(front, point, k)) names.push_back(constraintNames[k]);
  }
  const Vector x = front.points.col(point);
  for (Index j = 0; j < x.size(); ++j) {
    const std::string bound = boundAt(j, x[j]);
    if (!bound.empty() && bound != "fixed") names.push_back(variableName(j) + " at its " + bound + " bound");
  }
  return names;
}

double Design::signOf(Index objective) const { return std::ranges::count(maximised, objective) > 0 ? -1 : 1; }

Matrix Design::asStated(Matrix values) const {
  for (const Index i : maximised) {
    if (i < values.rows()) values.row(i) = 0 - values.row(i).array();  // Negating would show 0 as -0.
  }
  return values;
}

}  // namespace smop
