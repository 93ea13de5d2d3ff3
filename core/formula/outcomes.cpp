#include "core/formula/outcomes.h"

#include <algorithm>
#include <cmath>

#include "core/formula/block_player.h"
#include "core/formula/stated_problem.h"

namespace smop::formula {
namespace {

constexpr std::size_t kMostOutcomes = 8;

class OutcomeFinder {
 public:
  OutcomeFinder(Graph& graph, const std::function<std::string(Node)>& nameOf) : graph_(graph), nameOf_(nameOf) {}

  void addFailure(const StatedFunction& function, const std::string& title) {
    const std::optional<Chance> chance = chanceIn(graph_, function.node);
    Outcome* outcome = chance ? outcomeOf(chance->margin, "margin of " + title) : nullptr;
    if (!chance || outcome == nullptr) return;
    limit(outcome, chance->margin);
    outcome->isChance = true;
  }

  void addStatistics(const StatedFunction& function, const std::string& title, bool withTails) {
    for (const Node node :
         graph_.reachedFrom(function.node, [this](Node k) { return graph_.kindOf(k) != Graph::Kind::Statistic; })) {
      const auto found = graph_.statisticAt(node);
      if (!found || found->first.tail().has_value() != withTails || found->first.kind == Statistic::Kind::Spread)
        continue;
      const auto [statistic, body] = *found;
      Outcome* outcome = outcomeOf(body, title);
      if (outcome == nullptr || outcome->tail || !withTails) continue;
      const bool isUpper = statistic.kind == Statistic::Kind::Cvar || statistic.level >= 0.5;
      outcome->tail = {statistic.tail().value_or(0), isUpper == (inner(body).scale > 0)};
    }
  }

  /// Of a mean, a quantile or a CVaR, whose limit has the units of the terms.
  void addLimit(const Constraint& constraint) {
    const auto [node, scale, offset] = peeled(graph_, graph_.averaged(constraint.node));
    const auto found = graph_.statisticAt(node);
    if (!found || constraint.isEquality || found->first.kind == Statistic::Kind::Variance ||
        found->first.kind == Statistic::Kind::Probability)
      return;
    Outcome* outcome = outcomeOf(found->second, constraint.name);
    limit(outcome,
          graph_.apply("+", graph_.apply("*", graph_.constant(scale), found->second), graph_.constant(offset)));
    if (outcome != nullptr && constraint.isAveraged) outcome->averagedIn = constraint.name;
  }

  void addItself(const StatedFunction& function, const std::string& title) {
    if (graph_.isRandom(function.node)) outcomeOf(function.node, title);
  }

  std::vector<Outcome> outcomes;

 private:
  /// Constants are peeled off only as far as that leads to a name, or to the number that a condition compares with.
  Affine inner(Node node) const {
    const Affine whole = peeled(graph_, node, [this](Node k) { return !nameOf_(k).empty(); });
    if (std::isnormal(whole.scale) && !nameOf_(whole.node).empty()) return whole;
    const Graph::Step step = graph_.stepAt(node);
    if (step.operation == " not" || step.operation == " minus") {
      const Affine rest = inner(step.a);
      return {rest.node, -rest.scale, -rest.offset};
    }
    const auto subtracted = step.operation == "-" ? graph_.constantAt(step.b) : std::nullopt;
    const auto minuend = step.operation == "-" ? graph_.constantAt(step.a) : std::nullopt;
    return subtracted ? Affine{step.a, 1, -*subtracted} : minuend ? Affine{step.b, -1, *minuend} : Affine{node};
  }

  std::string labelOf(Node node) const {
    const auto [operation, a, b] = graph_.stepAt(node);
    if (std::string name = nameOf_(node); !name.empty() || operation != "-") return name;
    return nameOf_(a).empty() || nameOf_(b).empty() ? "" : nameOf_(a) + " − " + nameOf_(b);
  }

  /// Null if there is no room for it, or it has no histogram.
  Outcome* outcomeOf(Node terms, const std::string& title) {
    if (!graph_.isRandom(terms) || outcomes.size() == kMostOutcomes) return nullptr;
    const Node node = inner(terms).node;
    if (const auto known = std::ranges::find(outcomes, node, &Outcome::node); known != outcomes.end()) return &*known;
    const std::string label = labelOf(node);
    return &outcomes.emplace_back(Outcome{label.empty() ? title : label, node});
  }

  /// The margin is above 0 beyond the limit.
  void limit(Outcome* outcome, Node margin) {
    if (outcome == nullptr || outcome->limit) return;
    const Affine form = peeled(graph_, margin, [outcome](Node k) { return k == outcome->node; });
    if (form.node != outcome->node || !std::isnormal(form.scale)) return;
    outcome->limit = {0 - form.offset / form.scale, form.scale > 0};
    outcome->failure = graph_.statistic({Statistic::Kind::Probability}, margin);
  }

  Graph& graph_;
  const std::function<std::string(Node)>& nameOf_;
};

}  // namespace

std::vector<Outcome> outcomesOf(const StatedProblem& problem, Graph& graph,
                                const std::function<std::string(Node)>& nameOf) {
  std::vector<std::pair<const StatedFunction*, std::string>> random;
  for (Index number = 0; const StatedFunction* function : problem.functions()) {
    const std::string title = function->name.empty() ? "f" + std::to_string(number + 1) : function->name;
    if (function->isAveraged || !sourcesOf(function->tape).empty()) random.emplace_back(function, title);
    ++number;
  }
  OutcomeFinder finder(graph, nameOf);
  for (const auto& [function, title] : random) finder.addFailure(*function, title);
  for (const auto& [function, title] : random) finder.addStatistics(*function, title, true);
  for (const Constraint& constraint : problem.constraints) {
    if (constraint.isAveraged || !constraint.tape.blocks.empty()) finder.addLimit(constraint);
  }
  for (const auto& [function, title] : random) {
    finder.addItself(*function, title);
    if (!chanceIn(graph, function->node)) finder.addStatistics(*function, title, false);
  }
  return std::move(finder.outcomes);
}

}  // namespace smop::formula
