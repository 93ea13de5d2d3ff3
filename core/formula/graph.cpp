#include "core/formula/graph.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace smop::formula {

std::size_t Graph::Hash::operator()(const Entry& entry) const {
  constexpr std::size_t kOdd = 0x9e3779b97f4a7c15U;
  return (std::hash<const Operation*>()(entry.operation) * kOdd + static_cast<std::size_t>(entry.a)) * kOdd +
         static_cast<std::size_t>(entry.b);
}

Node Graph::add(const Entry& entry) {
  const auto [place, isNew] = known_.try_emplace(entry, static_cast<Node>(entries_.size()));
  if (isNew) entries_.push_back(entry);
  return place->second;
}

Node Graph::constant(double value) { return add({Kind::Constant, nullptr, std::bit_cast<std::int64_t>(value)}); }

std::optional<double> Graph::constantAt(Node node) const {
  if (entries_[node].kind != Kind::Constant) return std::nullopt;
  return std::bit_cast<double>(entries_[node].a);
}

std::optional<Index> Graph::parameterAt(Node node) const {
  if (entries_[node].kind != Kind::Random) return std::nullopt;
  return entries_[node].a;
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
  if (!first || !second) return add({Kind::Step, operation, a, b});
  double value = 0;
  operation->evaluate({&*first, &*second, &value, 1});
  return constant(value);
}

Tape Graph::tapeOf(Node node) const {
  std::unordered_map<std::int64_t, Index> slotOf{{node, 0}};
  std::vector<std::int64_t> needed{node};
  for (std::size_t k = 0; k < needed.size(); ++k) {
    const Entry& entry = entries_[needed[k]];
    for (const std::int64_t operand : {entry.a, entry.b}) {
      if (entry.kind == Kind::Step && slotOf.emplace(operand, 0).second) needed.push_back(operand);
    }
  }
  // An operand is older than what uses it.
  std::ranges::sort(needed, {}, [this](std::int64_t k) { return std::pair(entries_[k].kind, k); });
  Tape tape;
  for (const std::int64_t k : needed) {
    const Entry& entry = entries_[k];
    slotOf[k] = tape.slotCount();
    if (entry.kind == Kind::Variable) tape.variables.push_back(entry.a);
    if (entry.kind == Kind::Random) tape.randoms.push_back(entry.a);
    if (entry.kind == Kind::Constant) tape.constants.push_back(std::bit_cast<double>(entry.a));
    if (entry.kind == Kind::Step) tape.steps.push_back({entry.operation, slotOf[entry.a], slotOf[entry.b]});
  }
  tape.result = slotOf[node];
  return tape;
}

}  // namespace smop::formula
