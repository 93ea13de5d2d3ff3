#include "core/formula/conditions.h"

#include <algorithm>
#include <cmath>

namespace smop::formula {
namespace {

/// Of c ? a : b, with constant branches.
std::optional<Affine> asChoice(const Graph& graph, const Graph::Step& sum) {
  const Graph::Step first = graph.stepAt(sum.a);
  const Graph::Step second = graph.stepAt(sum.b);
  if (sum.operation != "+" || first.operation != " if" || second.operation != " if") return std::nullopt;
  const Graph::Step opposite = graph.stepAt(second.a);
  const auto ifTrue = graph.constantAt(first.b);
  const auto ifFalse = graph.constantAt(second.b);
  if (!ifTrue || !ifFalse || !graph.traitsOf(first.a).isCondition || opposite.operation != "==" ||
      opposite.a != first.a || graph.constantAt(opposite.b) != 0)
    return std::nullopt;
  return Affine{first.a, *ifTrue - *ifFalse, *ifFalse};
}

std::optional<Affine> peeledOnce(const Graph& graph, Node node) {
  const Graph::Step step = graph.stepAt(node);
  if (step.operation.empty()) return std::nullopt;
  const auto a = graph.constantAt(step.a);
  const auto b = graph.constantAt(step.b);
  if (step.operation == " minus" || step.operation == " not") return Affine{step.a, -1};
  if (!a && !b) return asChoice(graph, step);
  const Node other = a ? step.b : step.a;
  const double constant = a.value_or(b.value_or(0));
  if (step.operation == "+") return Affine{other, 1, constant};
  if (step.operation == "-") return a ? Affine{other, -1, constant} : Affine{other, 1, -constant};
  if (step.operation == "*") return Affine{other, constant};
  return step.operation == "/" && b ? std::optional(Affine{other, 1 / constant}) : std::nullopt;
}

class MarginBuilder {
 public:
  MarginBuilder(Graph& graph, Node condition)
      : graph_(graph), parts_(graph.reachedFrom(condition, [this](Node node) { return joinsConditions(node); })) {}

  std::optional<Node> build() {
    const auto isComparison = [this](Node part) { return graph_.traitsOf(part).varies && !joinsConditions(part); };
    isCompound_ = std::ranges::count_if(parts_, isComparison) > 1;
    for (const Node part : parts_) {
      const std::optional<Node> margin = joinsConditions(part) ? joined(part)
                                         : isComparison(part)  ? compared(part)
                                                               : graph_.apply(" certainly", part);
      if (!margin) return std::nullopt;
      margins_[part] = *margin;
    }
    return margins_.at(parts_.back());
  }

 private:
  bool isCondition(Node node) const { return graph_.traitsOf(node).isCondition; }

  bool joinsConditions(Node node) const {
    const auto [operation, a, b] = graph_.stepAt(node);
    if (!isCondition(node) || !graph_.traitsOf(node).varies || operation[0] == '<' || operation[0] == '>') return false;
    return operation == "&&" || operation == "||" || (isCondition(a) && isCondition(b));
  }

  Node joined(Node node) {
    const auto [operation, first, second] = graph_.stepAt(node);
    const Node a = margins_.at(first);
    const Node b = margins_.at(second);
    if (operation == "||" || operation == "max") return graph_.apply(" either", a, b);
    if (operation != "==" && operation != "!=") return graph_.apply(" both", a, b);
    const Node same =
        graph_.apply(" either", graph_.apply(" both", a, b), graph_.apply(" not", graph_.apply(" either", a, b)));
    return operation == "==" ? same : graph_.apply(" not", same);
  }

  /// Of max(a, c) or min(a, c), where c is the given node: a.
  std::optional<Node> beside(Node node, std::string_view operation, Node floor) const {
    const Graph::Step step = graph_.stepAt(node);
    if (step.operation != operation || (step.a != floor && step.b != floor)) return std::nullopt;
    return step.a == floor ? step.b : step.a;
  }

  /// max(a, 0) > 0 has no margin below 0, where a > 0 has.
  Node exceeding(Node greater, Node lesser) {
    const Node margin = graph_.apply("-", beside(greater, "max", lesser).value_or(greater),
                                     beside(lesser, "min", greater).value_or(lesser));
    if (!isCompound_) return margin;
    // Conditions on a stress and on a deflection would otherwise be compared in their own units.
    return graph_.apply("/", margin, graph_.apply(" or one", graph_.statistic({Statistic::Kind::Spread}, margin)));
  }

  std::optional<Node> compared(Node node) {
    const auto [operation, a, b] = graph_.stepAt(node);
    const bool isOrder = operation.starts_with('<') || operation.starts_with('>');
    if (isOrder && isCondition(a) && !graph_.constantAt(a)) return std::nullopt;
    const bool isFloored = (operation == "==" || operation == "!=") && beside(a, "max", b);
    if (operation == ">" || (operation == "!=" && isFloored)) return exceeding(a, b);
    if (operation == "<=" || (operation == "==" && isFloored)) return graph_.apply(" not", exceeding(a, b));
    if (operation == "<") return exceeding(b, a);
    return operation == ">=" ? graph_.apply(" not", exceeding(b, a)) : graph_.apply(" certainly", node);
  }

  Graph& graph_;
  std::vector<Node> parts_;
  std::unordered_map<Node, Node> margins_;
  bool isCompound_ = false;
};

}  // namespace

Affine peeled(const Graph& graph, Node node, const std::function<bool(Node)>& isKept) {
  Affine whole{node};
  while (const std::optional<Affine> inner =
             isKept && isKept(whole.node) ? std::nullopt : peeledOnce(graph, whole.node))
    whole = {inner->node, whole.scale * inner->scale, whole.offset + whole.scale * inner->offset};
  return whole;
}

std::optional<Node> probabilityOf(Graph& graph, Node condition) {
  if (!graph.traitsOf(condition).isCondition) return std::nullopt;
  const std::optional<Node> margin = MarginBuilder(graph, condition).build();
  return margin ? std::optional(graph.statistic({Statistic::Kind::Probability}, *margin)) : std::nullopt;
}

std::optional<Node> meanAsProbability(Graph& graph, Node node) {
  const auto [condition, scale, offset] = peeled(graph, node);
  const std::optional<Node> probability = graph.isRandom(node) ? probabilityOf(graph, condition) : std::nullopt;
  if (!probability) return std::nullopt;
  return graph.apply("+", graph.apply("*", graph.constant(scale), *probability), graph.constant(offset));
}

std::optional<Chance> chanceIn(Graph& graph, Node constraint) {
  const auto [node, scale, offset] = peeled(graph, constraint);
  const auto found = graph.statisticAt(node);
  if (!found || found->first.kind != Statistic::Kind::Probability || !std::isnormal(scale)) return std::nullopt;
  if (scale > 0) return Chance{scale, -offset / scale, found->second};
  return Chance{-scale, 1 + offset / scale, graph.apply(" not", found->second)};
}

}  // namespace smop::formula
