#include "core/formula/variable_statements.h"

#include <algorithm>
#include <cmath>

#include "core/base/text.h"

namespace smop::formula {
namespace {

constexpr double kLargestBound = 1e100;      // Squares of steps must stay finite.
constexpr double kLargestWholeBound = 1e15;  // Beyond, not every whole number can be stored.

Variable listedVariable(const Statement& statement, std::string name, Expander& expander) {
  const Span& span = statement.operands[0].span;
  std::vector<double> values;
  for (const Node node : expander.expandItems(statement.operands[0])) {
    values.push_back(expander.graph().constantAt(node).value_or(kUndefined));
    if (!(std::abs(values.back()) <= kLargestBound))
      expander.fail(span, "The values of " + name + " must be constants, defined and within 1e100");
    if (statement.kind == Statement::Kind::Integer && values.back() != std::floor(values.back()))
      expander.fail(span, exactText(values.back()) + " is no whole number; write variable in place of integer");
  }
  if (values.empty()) expander.fail(span, name + " has no values here");
  std::ranges::sort(values);
  values.erase(std::ranges::unique(values).begin(), values.end());
  return {std::move(name), values.front(), values.back(), false, values};
}

}  // namespace

Variable variableOf(const Statement& statement, std::string name, Expander& expander) {
  if (statement.operands.size() == 1) return listedVariable(statement, std::move(name), expander);
  const bool isInteger = statement.kind == Statement::Kind::Integer;
  const double low = expander.constant(statement.operands[0], "A bound");
  const double high = expander.constant(statement.operands[1], "A bound");
  // A bound such as 0.3 / 0.1 is meant to be whole.
  const auto whole = [](double bound, double inwards) {
    constexpr double kRounding = 1e-9;
    return inwards * std::ceil(inwards * bound - kRounding) + 0.0;
  };
  Variable variable{std::move(name), isInteger ? whole(low, 1) : low, isInteger ? whole(high, -1) : high, isInteger};
  if (variable.low > variable.high || low == kInfinity || high == -kInfinity) {
    expander.fail(statement.span,
                  "No value of " + variable.name + " lies from " + exactText(low) + " to " + exactText(high));
  }
  for (const double bound : {low, high}) {
    if (std::isfinite(bound) && std::abs(bound) > (isInteger ? kLargestWholeBound : kLargestBound))
      expander.fail(statement.span,
                    std::string("A bound is beyond ") + (isInteger ? "1e15" : "1e100") + "; write inf for none");
  }
  return variable;
}

}  // namespace smop::formula
