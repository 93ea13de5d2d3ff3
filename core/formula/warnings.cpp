#include "core/formula/warnings.h"

#include <algorithm>
#include <unordered_set>

#include "core/base/text.h"
#include "core/formula/tokens.h"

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
  if (remarks_.size() == kMostWarnings || !places_.emplace(span.source, span.start).second) return;
  remarks_.push_back(remarkAt(sources_, span, cause));
  remarks_.back().isLiftedByNoise = isLiftedByNoise;
}

// Nobody who puts spaces after commas leaves one out between two digits, nor asks for the larger of 0 and 5.
void Warnings::checkCommas(const Expression& list) {
  const std::string_view text = sources_[list.span.source].text;
  const auto isDigit = [&](Index at) { return text[at] >= '0' && text[at] <= '9'; };
  bool hasSpaces = false;
  std::optional<Span> doubtful;
  bool hasLeadingZero = false;
  for (std::size_t k = 1; k < list.operands.size(); ++k) {
    const Index comma = list.operands[k - 1].span.end();
    if (list.operands[k - 1].kind == Expression::Kind::Loop || text[comma] != ',') continue;
    hasSpaces = hasSpaces || text[comma + 1] == ' ';
    const auto start = static_cast<Index>(text.find_last_not_of("0123456789", comma - 1) + 1);
    const auto end = static_cast<Index>(text.find_first_not_of("0123456789", comma + 1));
    if (start == comma || end == comma + 1 || text[end] == '.' ||
        text.substr(start - 1, 1).find_first_of(" ([{,+-*/^") != 0)
      continue;
    if (!doubtful) doubtful = {list.span.source, start, end - start};
    hasLeadingZero = hasLeadingZero || (text[comma + 1] == '0' && isDigit(comma + 2));
  }
  if (!doubtful || !(hasSpaces || hasLeadingZero || (isReduction(list.name) && list.operands.size() > 2))) return;
  const std::string numbers(text.substr(doubtful->start, doubtful->length));
  add(*doubtful, numbers + " is read as two numbers. Write a decimal with a point, as " +
                     replaceAll(numbers, ",", ".") + ", or put a space after the comma");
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
