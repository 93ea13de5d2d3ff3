#include "core/formula/expander.h"

#include <cmath>
#include <numbers>

#include "core/base/text.h"
#include "core/formula/pasted_text.h"
#include "core/formula/tokens.h"

namespace smop::formula {

std::optional<double> builtInConstant(std::string_view name) {
  if (name == "pi" || name == "_pi" || name == "π") return std::numbers::pi;
  if (name == "e" || name == "_e") return std::numbers::e;
  return name == "inf" ? std::optional(kInfinity) : std::nullopt;
}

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

bool Expander::recover() {
  for (const std::string_view index : std::exchange(openIndices_, {})) names_.erase(index);
  locals_.clear();
  openCalls_.clear();
  depth_ = openStatistics_ = 0;
  turnsLeft_ = 1;
  return operations_ <= limits::kOperations;
}

bool Expander::knows(std::string_view name) const {
  return names_.contains(name) || data_.has(name) || functions_.contains(name) || builtInConstant(name) ||
         isKeyword(name) || isFunction(name) || isUnreservedFunction(name) || isStatistic(name) ||
         (numbersVariables_ && variableNumber(name) > 0);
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
  if (const auto local = locals_.find(name); local != locals_.end()) return &local->second;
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
  Elements& elements = (openCalls_.empty() ? names_ : locals_)[name];
  const bool clashes = (!elements.empty() && (!element || elements.contains(std::nullopt))) ||
                       (numbersVariables_ && variableNumber(name) > 0) || data_.has(name) ||
                       (openCalls_.empty() && functions_.contains(name));
  if (clashes) fail(span, "The name " + inQuotes(name) + " is already in use");
  if (!elements.emplace(element, node).second)
    fail(span, std::string(name) + "[" + std::to_string(element.value_or(0)) + "] is already defined");
}

void Expander::claim(std::string_view name, const Span& span) const {
  if (find(name) != nullptr || data_.has(name) || functions_.contains(name))
    fail(span, "The name " + inQuotes(name) + " is already in use");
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

void Expander::repeat(std::string_view index, const Span& span, std::span<const Expression> range,
                      const std::function<void(Index)>& act) {
  const Expression& last = range[1];
  const Index from = wholeNumber(range[0]);
  const Index step = range.size() > 2 ? wholeNumber(range[2]) : 1;
  if (step == 0) fail(range[2].span, "A step cannot be 0");
  const Index turns = (wholeNumber(last) - from + step) / step;
  if (turns > limits::kOperations + 1) failForSize(last.span);
  const Index before = operations_;
  const double outerTurns = turnsLeft_;
  for (Index turn = 0; turn < turns; ++turn) {
    const Index value = from + turn * step;
    define(index, std::nullopt, span, graph_.constant(static_cast<double>(value)));
    turnsLeft_ = outerTurns * static_cast<double>(turns - turn);
    if (openCalls_.empty()) openIndices_.push_back(index);
    act(value);
    if (openCalls_.empty()) openIndices_.pop_back();
    turnsLeft_ = outerTurns;
    (openCalls_.empty() ? names_ : locals_).erase(index);
    // Turns may get cheaper, but not by this much.
    constexpr double kMostSaving = 4;
    const double foreseen = static_cast<double>(operations_ - before) / static_cast<double>(turn + 1) *
                            static_cast<double>(turns - turn - 1) * outerTurns;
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

Index Expander::wholeNumber(const Expression& expression) { return wholeNumberAt(expand(expression), expression.span); }

Index Expander::wholeNumberAt(Node node, const Span& span) const {
  constexpr double kLargestIndex = 1e15;
  const std::optional<double> value = graph_.constantAt(node);
  if (!value) fail(span, "An index cannot depend on a variable or a random parameter");
  if (std::isnan(*value)) fail(span, "An index is undefined here");
  if (*value != std::floor(*value) || std::abs(*value) > kLargestIndex)
    fail(span, "An index must be a whole number, and this is " + exactText(*value));
  return static_cast<Index>(*value);
}

// The parser has limited the depth of one formula, but functions put several within each other.
Node Expander::expand(const Expression& expression) {
  spend(1, expression.span);
  if (++depth_ > limits::kNesting && !openCalls_.empty())
    fail(expression.span,
         "With its functions the formula is nested deeper than the limit of " + countText(limits::kNesting));
  const Node node = expandByKind(expression);
  --depth_;
  return node;
}

Node Expander::expandByKind(const Expression& expression) {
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
  const auto isUndefined = [this](Node node) { return !std::isfinite(graph_.constantAt(node).value_or(0)); };
  if (isUndefined(result) && !isUndefined(a) && !isUndefined(b) && undefinedConstant_.empty())
    undefinedConstant_ = operationText(operation, graph_.constantAt(a).value_or(0), graph_.constantAt(b).value_or(0));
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
  repeat(item.name, item.span, std::span(item.operands).subspan(1), [&](Index) { forEachItem(item.operands[0], act); });
}

std::vector<Node> Expander::expandItems(const Expression& list) {
  warnings_.checkCommas(list);
  std::vector<Node> values;
  for (const Expression& item : list.operands) {
    const Elements* vector = item.kind == Expression::Kind::Name ? find(item.name) : nullptr;
    const bool takesVectors = list.kind == Expression::Kind::List || isReduction(list.name) || list.name == "hypot";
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
  if (isFunction(text) || functions_.contains(text)) fail(name.span, "Write " + text + "(...), with brackets");
  std::string advice = "declare it before it is used";
  if (numbersVariables_)
    advice = "the variables are x1 to x" + std::to_string(limits::kVariables) + ", unless declared";
  if (const Elements* x = find("x"); variableNumber(text) > 0 && x != nullptr && !x->contains(std::nullopt))
    advice = "write x[" + text.substr(1) + "]";
  if (std::string known = adviceOnName(text); !known.empty()) advice = std::move(known);
  fail(name.span, "Unknown name " + inQuotes(text) + "; " + advice);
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
