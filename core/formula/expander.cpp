#include "core/formula/expander.h"

#include <cmath>
#include <numbers>

#include "core/base/text.h"
#include "core/formula/tokens.h"

namespace smop::formula {
namespace {

std::optional<double> builtInConstant(std::string_view name) {
  if (name == "pi" || name == "_pi" || name == "π") return std::numbers::pi;
  if (name == "e" || name == "_e") return std::numbers::e;
  return name == "inf" ? std::optional(kInfinity) : std::nullopt;
}

}  // namespace

Index variableNumber(std::string_view name) {
  if (name.size() < 2 || name[0] != 'x' || name[1] == '0' ||
      name.find_first_not_of("0123456789", 1) != std::string_view::npos)
    return 0;
  const double number = parseNumber(name.substr(1)).value_or(0);
  return number <= limits::kVariables ? static_cast<Index>(number) : 0;
}

void Expander::fail(const Span& span, const std::string& cause) const { throw Fault(remarkAt(sources_, span, cause)); }

void Expander::spend(Index operations, const Span& span) {
  operations_ += operations;
  if (operations_ > limits::kOperations)
    fail(span, "Written out, the problem has more than the limit of " + countText(limits::kOperations, "operation"));
}

Span Expander::spanOfName(const Expression& named) const {
  return {named.span.source, named.name.data() - sources_[named.span.source].text.data(), std::ssize(named.name)};
}

const Expander::Elements* Expander::find(std::string_view name) const {
  const auto found = names_.find(name);
  return found == names_.end() ? nullptr : &found->second;
}

void Expander::define(std::string_view name, std::optional<Index> element, const Span& span, Node node) {
  spend(1, span);
  Elements& elements = names_[name];
  const bool clashes = (!elements.empty() && (!element || elements.contains(std::nullopt))) ||
                       (numbersVariables_ && variableNumber(name) > 0);
  if (clashes) fail(span, "The name " + inQuotes(name) + " is already in use");
  if (!elements.emplace(element, node).second)
    fail(span, std::string(name) + "[" + std::to_string(element.value_or(0)) + "] is already defined");
}

void Expander::repeat(std::string_view index, const Span& span, const Expression& first, const Expression& last,
                      const std::function<void(Index)>& act) {
  const Index from = wholeNumber(first);
  const Index to = wholeNumber(last);
  if (to - from > limits::kOperations) spend(to - from, last.span);
  for (Index value = from; value <= to; ++value) {
    define(index, std::nullopt, span, graph_.constant(static_cast<double>(value)));
    act(value);
    names_.erase(index);
  }
}

double Expander::constant(const Expression& expression, const std::string& what) {
  const std::optional<double> value = graph_.constantAt(expand(expression));
  if (!value) fail(expression.span, what + " cannot depend on a variable or a random parameter");
  if (std::isnan(*value)) fail(expression.span, what + " is undefined here");
  return *value;
}

Index Expander::wholeNumber(const Expression& expression) {
  constexpr double kLargestIndex = 1e15;
  const double value = constant(expression, "An index");
  if (value != std::floor(value) || std::abs(value) > kLargestIndex)
    fail(expression.span, "An index must be a whole number, and this is " + exactText(value));
  return static_cast<Index>(value);
}

Node Expander::expand(const Expression& expression) {
  spend(1, expression.span);
  switch (expression.kind) {
    case Expression::Kind::Number:
      return graph_.constant(expression.number);
    case Expression::Kind::Name:
      return lookUp(expression);
    case Expression::Kind::Element:
      return elementOf(expression);
    case Expression::Kind::Call:
      return call(expression);
    case Expression::Kind::Minus:
      return graph_.apply(" minus", expand(expression.operands[0]));
    case Expression::Kind::Choice:
      return choose(expression);
    case Expression::Kind::Chain: {
      Node result = expand(expression.operands[0]);
      for (std::size_t k = 0; k < expression.signs.size(); ++k)
        result = graph_.apply(expression.signs[k], result, expand(expression.operands[k + 1]));
      return result;
    }
    default:
      fail(expression.span, "A list needs a name of its own, as in constant w = [1, 2]; group with ( and )");
  }
}

void Expander::forEachItem(const Expression& item, const std::function<void(const Expression&)>& act) {
  if (item.kind != Expression::Kind::Loop) {
    act(item);
    return;
  }
  repeat(item.name, item.span, item.operands[1], item.operands[2], [&](Index) { forEachItem(item.operands[0], act); });
}

std::vector<Node> Expander::expandItems(const Expression& list) {
  std::vector<Node> values;
  for (const Expression& item : list.operands) {
    const Elements* vector = item.kind == Expression::Kind::Name ? find(item.name) : nullptr;
    const bool takesVectors = list.kind == Expression::Kind::List || isReduction(list.name);
    if (vector != nullptr && takesVectors) {
      spend(std::ssize(*vector), item.span);
      for (const auto& [index, node] : *vector) values.push_back(node);
    } else {
      forEachItem(item, [&](const Expression& one) { values.push_back(expand(one)); });
    }
  }
  return values;
}

Node Expander::lookUp(const Expression& name) {
  const std::string text(name.name);
  if (const Elements* elements = find(text)) {
    if (!elements->contains(std::nullopt))
      fail(name.span, text + " is a vector; write " + text + "[i] for an element, or sum(" + text + ")");
    return elements->begin()->second;
  }
  if (const auto value = builtInConstant(text)) return graph_.constant(*value);
  if (numbersVariables_ && variableNumber(text) > 0) return graph_.variable(variableNumber(text) - 1);
  if (isFunction(text)) fail(name.span, "Write " + text + "(...), with brackets");
  std::string advice = "declare it before it is used";
  if (numbersVariables_)
    advice = "the variables are x1 to x" + std::to_string(limits::kVariables) + ", unless declared";
  if (const Elements* x = find("x"); variableNumber(text) > 0 && x != nullptr && !x->contains(std::nullopt))
    advice = "write x[" + text.substr(1) + "]";
  fail(name.span, "Unknown name " + inQuotes(text) + "; " + advice);
}

Node Expander::elementOf(const Expression& element) {
  const Index index = wholeNumber(element.operands[0]);
  const std::string name(element.name);
  const Elements* elements = find(name);
  if (elements == nullptr)
    fail(spanOfName(element), "Unknown vector " + inQuotes(name) + "; declare it as in variable " + name + "[1..10]");
  if (const auto found = elements->find(index); found != elements->end()) return found->second;
  if (elements->contains(std::nullopt)) fail(element.span, name + " is a single value, and has no elements");
  const std::string first = std::to_string(elements->begin()->first.value_or(0));
  const std::string last = std::to_string(elements->rbegin()->first.value_or(0));
  fail(element.span, "There is no " + name + "[" + std::to_string(index) + "]; " +
                         (first == last ? "only " + name + "[" + first + "] is declared, and a range is written [1..n]"
                                        : "the indices run from " + first + " to " + last));
}

Node Expander::call(const Expression& call) {
  const std::string name(call.name);
  if (!isFunction(name)) {
    const bool isValue = find(name) != nullptr || builtInConstant(name) || variableNumber(name) > 0;
    fail(spanOfName(call), isValue ? "Write * between " + name + " and the bracket, or an index in [ ]"
                                   : "Unknown function " + inQuotes(name));
  }
  const std::vector<Node> values = expandItems(call);
  if (isReduction(name)) return reduce(call, values);
  const int operands = findOperation(name)->operands;
  if (std::ssize(values) != operands)
    fail(call.span, name + " takes " + countText(operands, "value") + ", not " + countText(std::ssize(values)));
  return graph_.apply(name, values.front(), values.back());
}

Node Expander::reduce(const Expression& call, const std::vector<Node>& values) {
  if (values.empty()) {
    if (call.name != "sum" && call.name != "prod") fail(call.span, std::string(call.name) + " has no values here");
    return graph_.constant(call.name == "sum" ? 0 : 1);
  }
  const std::string_view sign = call.name == "prod" ? "*" : call.name == "sum" || call.name == "avg" ? "+" : call.name;
  Node result = values.front();
  for (std::size_t k = 1; k < values.size(); ++k) result = graph_.apply(sign, result, values[k]);
  return call.name == "avg" ? graph_.apply("/", result, graph_.constant(static_cast<double>(values.size()))) : result;
}

Node Expander::choose(const Expression& choice) {
  const Node condition = expand(choice.operands[0]);
  // The other branch may use an element that does not exist, as in i > 1 ? x[i - 1] : 0.
  if (const auto known = graph_.constantAt(condition)) return expand(choice.operands[*known != 0 ? 1 : 2]);
  const Node first = graph_.apply(" if", condition, expand(choice.operands[1]));
  const Node opposite = graph_.apply("==", condition, graph_.constant(0));
  return graph_.apply("+", first, graph_.apply(" if", opposite, expand(choice.operands[2])));
}

}  // namespace smop::formula
