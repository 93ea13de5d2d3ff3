#include "core/formula/graph.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <unordered_set>

namespace smop::formula {

std::size_t Graph::Hash::operator()(const Entry& entry) const {
  constexpr std::size_t kOdd = 0x9e3779b97f4a7c15U;
  return (std::hash<const Operation*>()(entry.operation) * kOdd + static_cast<std::size_t>(entry.a)) * kOdd +
         static_cast<std::size_t>(entry.b);
}

Node Graph::add(const Entry& entry, const Traits& traits) {
  constexpr std::array<std::string_view, 6> kArithmetic{"+", "-", "*", "/", " minus", " square"};
  const auto [place, isNew] = known_.try_emplace(entry, static_cast<Node>(entries_.size()));
  if (isNew) {
    entries_.push_back(entry);
    traits_.push_back(traits);
    const bool isArithmetic = entry.operation == nullptr || std::ranges::count(kArithmetic, entry.operation->name) > 0;
    if (!isArithmetic || traits.source != kNotRandom) ++stepsOutsideForms_;
  }
  return place->second;
}

Node Graph::constant(double value) {
  return add({Kind::Constant, nullptr, std::bit_cast<std::int64_t>(value)}, {.isCondition = value == 0 || value == 1});
}

std::optional<double> Graph::constantAt(Node node) const {
  if (entries_[node].kind != Kind::Constant) return std::nullopt;
  return std::bit_cast<double>(entries_[node].a);
}

std::optional<Index> Graph::parameterAt(Node node) const {
  if (entries_[node].kind != Kind::Random || entries_[node].b != kDrawn) return std::nullopt;
  return entries_[node].a;
}

std::optional<Index> Graph::variableAt(Node node) const {
  if (entries_[node].kind != Kind::Variable) return std::nullopt;
  return entries_[node].a;
}

Graph::Step Graph::stepAt(Node node) const {
  const Entry& entry = entries_[node];
  if (entry.kind != Kind::Step) return {};
  return {entry.operation->name, static_cast<Node>(entry.a), static_cast<Node>(entry.b)};
}

std::optional<std::pair<Statistic, Node>> Graph::statisticAt(Node node) const {
  if (entries_[node].kind != Kind::Statistic) return std::nullopt;
  return std::pair(statistics_[entries_[node].b], static_cast<Node>(entries_[node].a));
}

Node Graph::apply(std::string_view name, Node a, Node b) {
  const std::optional<double> first = constantAt(a);
  const std::optional<double> second = constantAt(b);
  if (name == "^" && second) {
    if (*second == 2) return apply(" square", a);
    const bool isWhole = *second >= 1 && *second <= kLargestWholePower && *second == std::floor(*second);
    name = isWhole && !first ? " whole power" : " fixed power";
  }
  const Operation* operation = findOperation(name);
  if (!first || !second) {
    const Traits ofA = traits_[a];
    const Traits ofB = traits_[b];
    const TermSource source = !isRandom(a)                               ? ofB.source
                              : !isRandom(b) || ofA.source == ofB.source ? ofA.source
                                                                         : kMixedSources;
    const bool joinsConditions = ofA.isCondition && ofB.isCondition && (name == "max" || name == "min" || name == "*");
    return add(
        {Kind::Step, operation, a, b},
        {source, ofA.varies || ofB.varies, operation->isCondition || joinsConditions, ofA.hasBlocks || ofB.hasBlocks});
  }
  double value = 0;
  operation->evaluate({&*first, &*second, &value, 1});
  return constant(value);
}

Node Graph::statistic(const Statistic& statistic, Node body) {
  const Index number = std::ranges::find(statistics_, statistic) - statistics_.begin();
  if (number == std::ssize(statistics_)) statistics_.push_back(statistic);
  return add({Kind::Statistic, nullptr, body, number}, {.varies = traits_[body].varies, .hasBlocks = true});
}

Node Graph::quadraticForm(std::vector<Node> operands, std::shared_ptr<const Matrix> hessian) {
  const bool varies = std::ranges::any_of(operands, [this](Node operand) { return traits_[operand].varies; });
  forms_.push_back({std::move(operands), std::move(hessian)});
  return add({Kind::Quadratic, nullptr, std::ssize(forms_) - 1}, {.varies = varies, .hasBlocks = true});
}

std::vector<Node> Graph::operandsOf(Node node) const {
  const Entry& entry = entries_[node];
  if (entry.kind == Kind::Quadratic) return forms_[entry.a].operands;
  if (entry.kind == Kind::Statistic) return {static_cast<Node>(entry.a)};
  if (entry.kind == Kind::Step) return {static_cast<Node>(entry.a), static_cast<Node>(entry.b)};
  return {};
}

std::vector<Node> Graph::reachedFrom(Node node, const std::function<bool(Node)>& isOpened) const {
  std::unordered_set<Node> seen{node};
  std::vector<Node> reached{node};
  for (std::size_t k = 0; k < reached.size(); ++k) {
    if (isOpened && !isOpened(reached[k])) continue;
    for (const Node operand : operandsOf(reached[k])) {
      if (seen.insert(operand).second) reached.push_back(operand);
    }
  }
  std::ranges::sort(reached);
  return reached;
}

Node Graph::rewritten(Node node, const std::function<Node(Node, Node)>& replace) {
  std::unordered_map<Node, Node> replacements;
  for (const Node original : reachedFrom(node)) {
    const Entry entry = entries_[original];
    std::vector<Node> operands = operandsOf(original);
    for (Node& operand : operands) operand = replacements.at(operand);
    const Node copy = operands == operandsOf(original) ? original
                      : entry.kind == Kind::Step       ? apply(entry.operation->name, operands[0], operands[1])
                      : entry.kind == Kind::Statistic  ? statistic(Statistic(statistics_[entry.b]), operands[0])
                                                       : quadraticForm(operands, forms_[entry.a].hessian);
    replacements[original] = replace(original, copy);
  }
  return replacements.at(node);
}

Tape Graph::tapeAlong(const std::vector<Node>& nodes, Index inputs, Node result) const {
  Tape tape;
  tape.variables.resize(inputs);
  Slots places;
  for (Index slot = 0; const Node node : nodes) {
    places[node] = slot;
    if (slot++ < inputs) continue;
    const Entry& entry = entries_[node];
    if (entry.kind == Kind::Random) {
      tape.randoms.push_back(entry.a);
    } else if (entry.kind == Kind::Constant) {
      tape.constants.push_back(std::bit_cast<double>(entry.a));
    } else if (entry.kind == Kind::Step) {
      tape.steps.push_back(
          {entry.operation, places.at(static_cast<Node>(entry.a)), places.at(static_cast<Node>(entry.b))});
    } else {
      tape.steps.push_back({nullptr, std::ssize(tape.blocks)});
      tape.blocks.push_back(blockOf(node, places));
    }
  }
  tape.result = places.at(result);
  tape.analyse();
  return tape;
}

// What is the same in every term is worked out once, outside the body.
Block Graph::blockOf(Node node, const Slots& places) const {
  const Entry& entry = entries_[node];
  Block block;
  if (entry.kind == Kind::Quadratic) {
    for (const Node operand : forms_[entry.a].operands) block.operands.push_back(places.at(operand));
    block.hessian = forms_[entry.a].hessian;
    return block;
  }
  const auto body = static_cast<Node>(entry.a);
  const auto isOperand = [this](Node k) { return !isRandom(k) && kindOf(k) != Kind::Constant; };
  std::vector<Node> nodes = reachedFrom(body, [this](Node k) { return isRandom(k); });
  std::ranges::stable_sort(nodes, {}, [&](Node k) { return isOperand(k) ? Kind::Variable : kindOf(k); });
  for (const Node k : nodes) {
    if (isOperand(k)) block.operands.push_back(places.at(k));
  }
  block.statistic = statistics_[entry.b];
  block.source = traits_[body].source;
  block.body = std::make_shared<Tape>(tapeAlong(nodes, std::ssize(block.operands), body));
  return block;
}

Tape Graph::tapeOf(Node node) const {
  std::vector<Node> nodes = reachedFrom(node);
  if (traits_[node].hasBlocks) std::erase_if(nodes, [this](Node k) { return isRandom(k); });
  std::ranges::stable_sort(nodes, {}, [this](Node k) { return std::min(kindOf(k), Kind::Step); });
  Tape tape = tapeAlong(nodes, std::ranges::count(nodes, Kind::Variable, [this](Node k) { return kindOf(k); }), node);
  for (std::size_t k = 0; k < tape.variables.size(); ++k) tape.variables[k] = entries_[nodes[k]].a;
  return tape;
}

}  // namespace smop::formula
