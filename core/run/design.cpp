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
  if (isOnBound(value, lower[variable], upper[variable])) return "lower";
  return isOnBound(value, upper[variable], lower[variable]) ? "upper" : "";
}

Strings Design::bindingAt(const Vector& x, const Vector& constraintValues) const {
  Strings names;
  for (Index k = 0; k < constraintValues.size(); ++k) {
    if (binds(constraints[k], constraintValues[k])) names.push_back(constraintNames[k]);
  }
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
