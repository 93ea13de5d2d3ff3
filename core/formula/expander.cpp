#include "core/formula/expander.h"

#include <cmath>
#include <numbers>

#include "core/base/text.h"
#include "core/formula/conditions.h"
#include "core/formula/quadratic_sum.h"
#include "core/formula/tokens.h"

namespace smop::formula {
namespace {

std::optional<double> builtInConstant(std::string_view name) {
  if (name == "pi" || name == "_pi" || name == "π") return std::numbers::pi;
  if (name == "e" || name == "_e") return std::numbers::e;
  return name == "inf" ? std::optional(kInfinity) : std::nullopt;
}

}  // namespace

std::string elementName(std::string_view name, std::optional<Index> element) {
  return std::string(name) + (element ? "[" + std::to_string(*element) + "]" : "");
}

Index variableNumber(std::string_view name) {
  if (name.size() < 2 || name[0] != 'x' || name[1] == '0' ||
      name.find_first_not_of("0123456789", 1) != std::string_view::npos)
    return 0;
  const double number = parseNumber(name.substr(1)).value_or(0);
  return number <= limits::kVariables ? static_cast<Index>(number) : 0;
}

void Expander::fail(const Span& span, const std::string& cause) const { throw Fault(remarkAt(sources_, span, cause)); }

void Expander::failForSize(const Span& span) const {
  fail(span, "Written out, the problem has more than the limit of " + countText(limits::kOperations, "operation") +
                 (data_.hasMatrices() ? ". Rows of data count for nothing if they are read with table" : ""));
}

void Expander::expectVariables(Index count) {
  mostOperations_ =
      limits::kOperations + std::min(limits::kOperationsPerPair * count * count, limits::kOperationsOfPairs);
}

void Expander::spend(Index operations, const Span& span) {
  constexpr Index kOperationsBetweenStops = 65'536;
  operations_ += operations;
  if (operations_ > mostOperations_ || graph_.size() > limits::kNodes ||
      graph_.stepsOutsideForms() > limits::kOperations)
    failForSize(span);
  if (operations_ % kOperationsBetweenStops == 0) execution_.throwIfStopped();
}

Span Expander::spanOfName(const Expression& named) const {
  return {named.span.source, named.name.data() - sources_[named.span.source].text.data(), std::ssize(named.name)};
}

const Expander::Elements* Expander::find(std::string_view name) const {
  const auto found = names_.find(name);
  return found == names_.end() ? nullptr : &found->second;
}

std::string Expander::nameOf(Node node) const {
  for (const auto& [name, elements] : names_) {
    for (const auto& [index, value] : elements) {
      if (value == node) return elementName(name, index);
    }
  }
  return {};
}

void Expander::define(std::string_view name, std::optional<Index> element, const Span& span, Node node) {
  spend(1, span);
  Elements& elements = names_[name];
  const bool clashes = (!elements.empty() && (!element || elements.contains(std::nullopt))) ||
                       (numbersVariables_ && variableNumber(name) > 0) || data_.has(name);
  if (clashes) fail(span, "The name " + inQuotes(name) + " is already in use");
  if (!elements.emplace(element, node).second)
    fail(span, std::string(name) + "[" + std::to_string(element.value_or(0)) + "] is already defined");
}

void Expander::claim(std::string_view name, const Span& span) const {
  if (find(name) != nullptr || data_.has(name)) fail(span, "The name " + inQuotes(name) + " is already in use");
}

std::optional<Matrix> Expander::matrixOf(const Expression& list) {
  const Expression* first = &list.operands.front();
  while (first->kind == Expression::Kind::Loop) first = &first->operands.front();
  if (first->kind != Expression::Kind::List) return std::nullopt;
  std::vector<double> entries;
  Index rows = 0;
  for (const Expression& item : list.operands) {
    forEachItem(item, [&](const Expression& row) {
      if (row.kind != Expression::Kind::List) fail(row.span, "Each row of a matrix is a list, as in [[1, 2], [3, 4]]");
      const std::vector<Node> nodes = expandItems(row);
      if (std::ssize(nodes) * rows++ != std::ssize(entries)) fail(row.span, "This row is not as long as the first");
      for (const Node node : nodes) {
        entries.push_back(graph_.constantAt(node).value_or(kUndefined));
        if (std::isnan(entries.back())) fail(row.span, "A matrix holds only constants that are defined");
      }
    });
  }
  if (entries.empty()) fail(list.span, "This matrix is empty");
  return Eigen::Map<Matrix>(entries.data(), std::ssize(entries) / rows, rows).transpose();
}

void Expander::repeat(std::string_view index, const Span& span, const Expression& first, const Expression& last,
                      const std::function<void(Index)>& act) {
  const Index from = wholeNumber(first);
  const Index to = wholeNumber(last);
  if (to - from > limits::kOperations) failForSize(last.span);
  const Index before = operations_;
  const double outerTurns = turnsLeft_;
  for (Index value = from; value <= to; ++value) {
    define(index, std::nullopt, span, graph_.constant(static_cast<double>(value)));
    turnsLeft_ = outerTurns * static_cast<double>(to - value + 1);
    act(value);
    turnsLeft_ = outerTurns;
    names_.erase(index);
    // Turns may get cheaper, but not by this much.
    constexpr double kMostSaving = 4;
    const double foreseen = static_cast<double>(operations_ - before) / static_cast<double>(value - from + 1) *
                            static_cast<double>(to - value) * outerTurns;
    if (operations_ > limits::kOperations && foreseen > kMostSaving * static_cast<double>(mostOperations_))
      failForSize(last.span);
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
    case Expression::Kind::Element: {
      const Node node = expression.kind == Expression::Kind::Name ? lookUp(expression) : elementOf(expression);
      if (openStatistics_ == 0 && graph_.isRandom(node)) warnings_.noteUse(expression.name, node, expression.span);
      return node;
    }
    case Expression::Kind::Call:
      return call(expression);
    case Expression::Kind::Minus:
      return graph_.apply(" minus", expand(expression.operands[0]));
    case Expression::Kind::Choice:
      return choose(expression);
    case Expression::Kind::Chain:
      return chain(expression);
    case Expression::Kind::Text:
      fail(expression.span, "A formula holds no quotes, but about the name of a file or a column");
    default:
      fail(expression.span, "A list needs a name of its own, as in constant w = [1, 2]; group with ( and )");
  }
}

Node Expander::chain(const Expression& chain) {
  const Expression& first = chain.operands[0];
  Node result = expand(first);
  for (std::size_t k = 0; k < chain.signs.size(); ++k) {
    const Expression& operand = chain.operands[k + 1];
    const Node next = expand(operand);
    if (next == result && chain.signs[k] == "-" && graph_.isRandom(next) && operand.kind == Expression::Kind::Name) {
      const std::string name(operand.name);
      warnings_.add(operand.span, "This difference is always 0, as " + name +
                                      " is the value in one draw or row. Write mean(" + name +
                                      ") for its mean, or variance(" + name + ") for its variance");
    }
    result = combine(chain.signs[k], result, next, chain.span);
  }
  return result;
}

Node Expander::combine(std::string_view operation, Node a, Node b, const Span& span) {
  const Node result = graph_.apply(operation, a, b);
  if (graph_.traitsOf(result).source == kMixedSources) {
    fail(span, "This mixes " + data_.describe(graph_.traitsOf(a).source) + " with " +
                   data_.describe(graph_.traitsOf(b).source) +
                   ", whose terms do not belong together. Take a statistic of each alone, as in mean(...) - mean(...)");
  }
  return result;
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
    } else if (item.kind == Expression::Kind::Name && takesVectors && data_.isTable(item.name)) {
      spend(data_.columnCount(item.name), item.span);
      for (Index place = 1; place <= data_.columnCount(item.name); ++place)
        values.push_back(data_.column(item.name, place, item.span, graph_));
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
  if (data_.isTable(text))
    fail(name.span, text + " is a table; write " + text + ".NAME or " + text + "[j] for a column");
  if (data_.has(text)) fail(name.span, text + " is a matrix; write " + text + "[i, j] for an entry");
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

Node Expander::entryOf(const Matrix& matrix, const Expression& element) {
  const std::string name(element.name);
  if (element.operands.size() != 2) fail(element.span, name + " is a matrix; write " + name + "[i, j] for an entry");
  const Index row = wholeNumber(element.operands[0]);
  const Index column = wholeNumber(element.operands[1]);
  if (row < 1 || row > matrix.rows() || column < 1 || column > matrix.cols()) {
    fail(element.span, "There is no " + name + "[" + std::to_string(row) + ", " + std::to_string(column) +
                           "]; it has " + countText(matrix.rows(), "row") + " and " +
                           countText(matrix.cols(), "column") + " of numbers, counted from 1");
  }
  return graph_.constant(matrix(row - 1, column - 1));
}

Node Expander::elementOf(const Expression& element) {
  if (const Matrix* matrix = data_.findMatrix(element.name)) return entryOf(*matrix, element);
  const std::string name(element.name);
  const Expression& first = element.operands.front();
  const bool isTable = data_.isTable(name);
  if (element.operands.size() > 1 && (isTable || find(name) != nullptr)) {
    fail(element.span,
         name + (isTable ? " is a table, whose rows are the terms; give only the column, or read the file as a constant"
                         : " is not a matrix, and takes one index at most"));
  }
  if (isTable) {
    const Index place =
        first.kind == Expression::Kind::Text ? data_.placeOf(name, first.name, first.span) : wholeNumber(first);
    return data_.column(name, place, element.span, graph_);
  }
  if (first.kind == Expression::Kind::Text)
    fail(spanOfName(element), inQuotes(name) + " is not a table; declare one as in table " + name + " = \"data.csv\"");
  const Index index = wholeNumber(first);
  const Elements* elements = find(name);
  if (elements == nullptr)
    fail(spanOfName(element), "Unknown vector " + inQuotes(name) + "; declare it as in variable " + name + "[1..10]");
  if (const auto found = elements->find(index); found != elements->end()) return found->second;
  if (elements->contains(std::nullopt)) fail(element.span, name + " is a single value, and has no elements");
  const std::string least = std::to_string(elements->begin()->first.value_or(0));
  const std::string last = std::to_string(elements->rbegin()->first.value_or(0));
  fail(element.span, "There is no " + name + "[" + std::to_string(index) + "]; " +
                         (least == last ? "only " + name + "[" + least + "] is declared, and a range is written [1..n]"
                                        : "the indices run from " + least + " to " + last));
}

Node Expander::call(const Expression& call) {
  const std::string name(call.name);
  if (isStatistic(name)) return statistic(call);
  if (!isFunction(name)) {
    const bool isValue = find(name) != nullptr || builtInConstant(name) || variableNumber(name) > 0;
    fail(spanOfName(call), isValue ? "Write * between " + name + " and the bracket, or an index in [ ]"
                                   : "Unknown function " + inQuotes(name));
  }
  const std::vector<Node> values = expandItems(call);
  if (isReduction(name) && values.size() == 1) warnOfSingleValue(call, values.front());
  if (isReduction(name)) return reduce(call, values);
  const int operands = findOperation(name)->operands;
  if (std::ssize(values) != operands)
    fail(call.span, name + " takes " + countText(operands, "value") + ", not " + countText(std::ssize(values)));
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
  if (isList || !graph_.isRandom(value)) return;
  const std::string name(call.name);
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

Node Expander::choose(const Expression& choice) {
  const Node condition = expand(choice.operands[0]);
  // The other branch may use an element that does not exist, as in i > 1 ? x[i - 1] : 0.
  if (const auto known = graph_.constantAt(condition)) return expand(choice.operands[*known != 0 ? 1 : 2]);
  const Node first = combine(" if", condition, expand(choice.operands[1]), choice.span);
  const Node opposite = graph_.apply("==", condition, graph_.constant(0));
  return combine("+", first, combine(" if", opposite, expand(choice.operands[2]), choice.span), choice.span);
}

}  // namespace smop::formula
