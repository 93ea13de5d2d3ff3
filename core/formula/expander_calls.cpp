// The part of Expander that writes out the calls of functions and statistics.

#include <algorithm>

#include "core/base/text.h"
#include "core/formula/conditions.h"
#include "core/formula/expander.h"
#include "core/formula/pasted_text.h"
#include "core/formula/quadratic_sum.h"
#include "core/formula/tokens.h"

namespace smop::formula {

void Expander::defineFunction(const Statement& statement) {
  const Target& name = statement.targets.front();
  claim(name.name, name.span);
  if (!statement.loops.empty()) fail(statement.loops[0].span, "A function is not repeated; make the index a parameter");
  for (auto parameter = statement.targets.begin() + 1; parameter != statement.targets.end(); ++parameter) {
    if (std::ranges::count(statement.targets.begin(), parameter, parameter->name, &Target::name) > 0)
      fail(parameter->span, "The name " + inQuotes(parameter->name) + " is already in use");
  }
  functions_[name.name] = &statement;
}

// The body is written out at each call, so a parameter may serve as an index, or stand for a whole vector.
Node Expander::callOwn(const Statement& function, const Expression& call) {
  const std::string name(call.name);
  const std::span parameters = std::span(function.targets).subspan(1);
  if (call.operands.size() != parameters.size())
    fail(call.span, name + " takes " + countText(std::ssize(parameters), "value") + ", not " +
                        countText(std::ssize(call.operands)));
  std::map<std::string_view, Elements> arguments;
  for (std::size_t k = 0; const Expression& argument : call.operands) {
    if (argument.kind == Expression::Kind::Loop)
      fail(argument.span, "Only sum, prod, avg, min, max and hypot take a for");
    const Elements* named = argument.kind == Expression::Kind::Name ? find(argument.name) : nullptr;
    const bool isVector = named != nullptr && !named->contains(std::nullopt);
    spend(isVector ? std::ssize(*named) : 1, argument.span);
    arguments[parameters[k++].name] = isVector ? *named : Elements{{std::nullopt, expand(argument)}};
  }
  if (std::ranges::count(openCalls_, call.name) > 0) fail(call.span, name + " cannot call itself");
  openCalls_.push_back(call.name);
  std::swap(arguments, locals_);
  const Node result = expand(function.operands[0]);
  std::swap(arguments, locals_);
  openCalls_.pop_back();
  return result;
}

void Expander::warnOfRounding(const Expression& call, Node value) {
  const bool rounds = call.name == "rint" || call.name == "round" || call.name == "floor" || call.name == "ceil";
  if (!rounds || !graph_.variableAt(value) || discrete_.contains(value)) return;
  warnings_.add(call.span,
                "A rounded variable has no slope, so descents cannot move it, and it is exported unrounded. "
                "Declare it with integer, as in integer n in [1, 8]");
}

Node Expander::call(const Expression& call) {
  const std::string name(call.name);
  if (const auto own = functions_.find(name); own != functions_.end()) return callOwn(*own->second, call);
  if (isStatistic(name)) return statistic(call);
  if (!isFunction(name) && !isUnreservedFunction(name)) {
    const bool isValue = find(name) != nullptr || builtInConstant(name) || variableNumber(name) > 0;
    const Span typed = sources_[call.span.source].typedSpan(spanOfName(call));
    const std::string advice = adviceOnName(name);
    fail(spanOfName(call), isValue
                               ? "Write * between " + name + " and the bracket, or an index in [ ]"
                               : "Unknown function " +
                                     inQuotes(sources_[typed.source].typedText().substr(typed.start, typed.length)) +
                                     (advice.empty() ? "" : "; " + advice));
  }
  const std::vector<Node> values = expandItems(call);
  if (isReduction(name) && values.size() == 1) warnOfSingleValue(call, values.front());
  if (isReduction(name) || (name == "hypot" && values.size() > 2)) return reduce(call, values);
  const int operands = findOperation(name)->operands;
  if (std::ssize(values) != operands)
    fail(call.span, name + " takes " + countText(operands, "value") + ", not " + countText(std::ssize(values)));
  warnOfRounding(call, values.front());
  return combine(name, values.front(), values.back(), call.span);
}

Node Expander::statistic(const Expression& call) {
  using enum Statistic::Kind;
  const std::string name(call.name);
  const bool hasLevel = name == "quantile" || name == "cvar";
  const Expression& argument = call.operands.front();
  const Elements* named = argument.kind == Expression::Kind::Name ? find(argument.name) : nullptr;
  if (std::ssize(call.operands) != (hasLevel ? 2 : 1) || argument.kind == Expression::Kind::Loop ||
      (named != nullptr && !named->contains(std::nullopt))) {
    fail(call.span, name + " is taken over the draws or rows of one formula, as in " + name +
                        (hasLevel         ? "(loss, 0.95)"
                         : name == "prob" ? "(loss > 1)"
                                          : "(loss)") +
                        (name == "mean" ? "; the average of several values is avg(...)" : ""));
  }
  hasNamedStatistic_ = true;
  ++openStatistics_;
  const Node body = expand(argument);
  --openStatistics_;
  if (!graph_.isRandom(body))
    warnings_.add(call.span,
                  "Nothing within this " + name + " is random or from a table, so it is taken over one value", true);
  if (name == "prob") {
    if (const std::optional<Node> probability = probabilityOf(graph_, body)) return *probability;
    fail(argument.span, "prob takes a condition, as in prob(load > strength) or prob(a < y && y < b)");
  }
  if (name == "mean") {
    const std::optional<Node> probability = meanAsProbability(graph_, body);
    return probability ? *probability : graph_.statistic({Mean}, body);
  }
  if (!hasLevel) {
    const Node variance = graph_.statistic({Variance}, body);
    return name == "sd" ? graph_.apply("sqrt", variance) : variance;
  }
  const double level = constant(call.operands[1], "A level");
  if (level < 0 || level > 1) fail(call.operands[1].span, "A level lies from 0 to 1; write 95% as 0.95");
  return graph_.statistic({name == "cvar" ? Cvar : Quantile, level}, body);
}

void Expander::warnOfSingleValue(const Expression& call, Node value) {
  const Expression& argument = call.operands.front();
  const Elements* named = argument.kind == Expression::Kind::Name ? find(argument.name) : nullptr;
  const bool isList = argument.kind == Expression::Kind::Loop || (named != nullptr && !named->contains(std::nullopt));
  const std::string name(call.name);
  const std::string_view before = std::string_view(sources_[call.span.source].text).substr(0, call.span.start);
  if ((name == "max" || name == "min") && !isList && (before.find_last_not_of(" \t") == before.rfind('\n'))) {
    warnings_.add(call.span, name + " of one value is that value, and a formula alone is minimised. To " + name +
                                 "imise it, write " + name + "imise in place of " + name +
                                 (graph_.isRandom(value) ? "; the largest over the draws is cvar(..., 1)" : ""));
  }
  if (isList || !graph_.isRandom(value)) return;
  warnings_.add(call.span,
                name + " of one value is that value: it does not go over the draws or rows. " +
                    (name == "max" ? "Their largest is cvar(..., 1), and the mean of their worst 5% is cvar(..., 0.95)"
                     : name == "min" ? "Their least is quantile(..., 0)"
                                     : "Their mean is mean(...)"));
}

Node Expander::reduce(const Expression& call, const std::vector<Node>& values) {
  if (values.empty()) {
    if (call.name != "sum" && call.name != "prod") fail(call.span, std::string(call.name) + " has no values here");
    return graph_.constant(call.name == "sum" ? 0 : 1);
  }
  const std::string_view sign = call.name == "prod" ? "*" : call.name == "sum" || call.name == "avg" ? "+" : call.name;
  Node result = values.front();
  for (std::size_t k = 1; k < values.size(); ++k) result = combine(sign, result, values[k], call.span);
  // A small problem without matrices keeps the order of its sums, and so its last digits.
  if (sign == "+" && (data_.hasMatrices() || operations_ > limits::kOperations))
    result = withQuadraticForm(graph_, result);
  return call.name == "avg" ? graph_.apply("/", result, graph_.constant(static_cast<double>(values.size()))) : result;
}

}  // namespace smop::formula
