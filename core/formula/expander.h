#pragma once

#include <functional>
#include <map>
#include <string>

#include "core/formula/graph.h"
#include "core/formula/syntax.h"

namespace smop::formula {

/// Knows what each name stands for, and writes expressions out into a graph. Throws Fault.
class Expander {
 public:
  explicit Expander(const Sources& sources) : sources_(sources) {}

  Graph& graph() { return graph_; }
  /// Lets x1, x2, ... stand for the variables without being declared.
  void numberVariables() { numbersVariables_ = true; }

  Node expand(const Expression& expression);
  /// The items of a list or a call, with loops and whole vectors written out.
  std::vector<Node> expandItems(const Expression& list);
  /// `what` names it in the message, if it depends on a variable or is undefined.
  double constant(const Expression& expression, const std::string& what);
  Index wholeNumber(const Expression& expression);

  /// Calls `act` with the index bound to each value of its range.
  void repeat(std::string_view index, const Span& span, const Expression& first, const Expression& last,
              const std::function<void(Index)>& act);
  void define(std::string_view name, std::optional<Index> element, const Span& span, Node node);

  /// Counts towards the limit on the problem's size.
  void spend(Index operations, const Span& span);
  [[noreturn]] void fail(const Span& span, const std::string& cause) const;

 private:
  /// A single value has the one element `std::nullopt`.
  using Elements = std::map<std::optional<Index>, Node>;

  Span spanOfName(const Expression& named) const;
  const Elements* find(std::string_view name) const;
  /// Calls `act` once, or for each turn of the item's loops.
  void forEachItem(const Expression& item, const std::function<void(const Expression&)>& act);
  Node lookUp(const Expression& name);
  Node elementOf(const Expression& element);
  Node call(const Expression& call);
  Node reduce(const Expression& call, const std::vector<Node>& values);
  Node choose(const Expression& choice);

  const Sources& sources_;
  Graph graph_;
  std::map<std::string_view, Elements> names_;
  bool numbersVariables_ = false;
  Index operations_ = 0;
};

/// k for "xk" within the limit on variables, otherwise 0.
Index variableNumber(std::string_view name);

}  // namespace smop::formula
