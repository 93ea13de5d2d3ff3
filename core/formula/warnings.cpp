#include "core/formula/warnings.h"

#include <algorithm>
#include <unordered_set>

namespace smop::formula {
namespace {

/// Whether the mean of the step is the step of its operands' means.
bool keepsTheMean(const Graph& graph, const Graph::Step& step) {
  const auto [operation, a, b] = step;
  if (operation == "*") return !graph.isRandom(a) || !graph.isRandom(b);
  return operation == "+" || operation == "-" || operation == " minus" || (operation == "/" && !graph.isRandom(b));
}

}  // namespace

void Warnings::add(const Span& span, const std::string& cause, bool isLiftedByNoise) {
  constexpr std::size_t kMostWarnings = 10;
  const auto isThere = [&](const Remark& remark) {
    return remark.span.source == span.source && remark.span.start == span.start;
  };
  if (remarks_.size() == kMostWarnings || std::ranges::any_of(remarks_, isThere)) return;
  remarks_.push_back(remarkAt(sources_, span, cause));
  remarks_.back().isLiftedByNoise = isLiftedByNoise;
}

void Warnings::noteUse(std::string_view name, Node node, const Span& span) {
  if (std::ranges::count(averaged_, name) > 0) uses_[node] = span;
}

void Warnings::checkAveragedNames(const Graph& graph, Node function) {
  if (uses_.empty()) return;
  std::vector<Node> nodes = graph.reachedFrom(function, [&](Node node) { return graph.isRandom(node); });
  std::ranges::reverse(nodes);
  std::unordered_set<Node> bent;
  for (const Node node : nodes) {
    if (!graph.isRandom(node)) continue;
    const Graph::Step step = graph.stepAt(node);
    if (!step.operation.empty() && (bent.contains(node) || !keepsTheMean(graph, step))) bent.insert({step.a, step.b});
    const auto use = uses_.find(node);
    if (use == uses_.end() || !bent.contains(node)) continue;
    const std::string name = sources_[use->second.source].text.substr(use->second.start, use->second.length);
    add(use->second, "Here " + name +
                         " is its value in one draw or row, not the mean that the objective takes. Write mean(" + name +
                         ") for that, or variance(" + name + ") or sd(" + name + ") for its spread");
  }
}

}  // namespace smop::formula
