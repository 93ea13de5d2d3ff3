#pragma once

#include <functional>
#include <map>
#include <span>
#include <string>

#include "core/formula/named_data.h"
#include "core/formula/warnings.h"

namespace smop::formula {

/// Knows what each name stands for, and writes expressions out into a graph. Throws Fault.
class Expander {
 public:
  Expander(const Sources& sources, const FileAccess& access)
      : sources_(sources), data_(sources, access), warnings_(sources), execution_(access.monitor.execution) {}

  Graph& graph() { return graph_; }
  NamedData& data() { return data_; }
  Warnings& warnings() { return warnings_; }
  /// Makes room for a quadratic form in that many variables.
  void expectVariables(Index count);
  /// Lets x1, x2, ... stand for the variables without being declared.
  void numberVariables() { numbersVariables_ = true; }

  bool hasNamedStatistic() const { return hasNamedStatistic_; }
  /// The first operation on constants that had no finite result, or nothing.
  const std::string& undefinedConstant() const { return undefinedConstant_; }
  bool knows(std::string_view name) const;
  /// After a fault, to go on with the next statement. Returns whether that is still quick.
  bool recover();
  /// Empty if it has none.
  std::string nameOf(Node node) const;

  Node expand(const Expression& expression);
  /// Applies an operation, unless its operands have different sources of terms.
  Node combine(std::string_view operation, Node a, Node b, const Span& span);
  /// The items of a list or a call, with loops and whole vectors written out.
  std::vector<Node> expandItems(const Expression& list);
  /// `what` names it in the message, if it depends on a variable or is undefined.
  double constant(const Expression& expression, const std::string& what);
  Index wholeNumber(const Expression& expression);

  /// Calls `act` with the index bound to each value of its range: the first, the last and any step.
  void repeat(std::string_view index, const Span& span, std::span<const Expression> range,
              const std::function<void(Index)>& act);
  void define(std::string_view name, std::optional<Index> element, const Span& span, Node node);

  /// The statement has to outlive this.
  void defineFunction(const Statement& statement);
  /// Lets a variable serve in an index.
  void noteDiscrete(Node variable, double low, double high) { discrete_[variable] = {low, high}; }
  /// For a table, a matrix or a function.
  void claim(std::string_view name, const Span& span) const;
  /// Of a list whose items are lists. None for any other.
  std::optional<Matrix> matrixOf(const Expression& list);

  /// Counts towards the limit on the problem's size.
  void spend(Index operations, const Span& span);
  [[noreturn]] void failForSize(const Span& span) const;
  [[noreturn]] void fail(const Span& span, const std::string& cause) const;

 private:
  /// A single value has the one element `std::nullopt`.
  using Elements = std::map<std::optional<Index>, Node>;

  Node expandByKind(const Expression& expression);
  Span spanOfName(const Expression& named) const;
  const Elements* find(std::string_view name) const;
  /// Calls `act` once, or for each turn of the item's loops.
  void forEachItem(const Expression& item, const std::function<void(const Expression&)>& act);
  Node lookUp(const Expression& name);
  Node elementOf(const Expression& element);
  Index wholeNumberAt(Node node, const Span& span) const;
  /// What `at` gives for the index. If that depends on discrete variables, it is chosen from `first` to `last` when the
  /// formula is evaluated, and is undefined for any other index.
  Node select(const Expression& index, Index first, Index last, const std::function<Node(Index)>& at);
  Node entryOf(const Matrix& matrix, const Expression& element);
  Node call(const Expression& call);
  Node callOwn(const Statement& function, const Expression& call);
  void warnOfRounding(const Expression& call, Node value);
  Node statistic(const Expression& call);
  void warnOfSingleValue(const Expression& call, Node value);
  Node chain(const Expression& chain);
  Node reduce(const Expression& call, const std::vector<Node>& values);
  Node choose(const Expression& choice);

  const Sources& sources_;
  NamedData data_;
  Warnings warnings_;
  Execution execution_;
  Graph graph_;
  std::map<std::string_view, Elements> names_;
  std::map<std::string_view, Elements> locals_;  ///< The parameters and indices of the function that is being called.
  std::map<std::string_view, const Statement*> functions_;
  std::vector<std::string_view> openCalls_;
  std::vector<std::string_view> openIndices_;
  std::string undefinedConstant_;
  std::map<Node, std::pair<double, double>> discrete_;  ///< With their bounds.
  Index depth_ = 0;
  bool numbersVariables_ = false;
  bool hasNamedStatistic_ = false;
  int openStatistics_ = 0;
  double turnsLeft_ = 1;  ///< Of the loops that are open, multiplied.
  Index operations_ = 0;
  Index mostOperations_ = limits::kOperations;
};

std::optional<double> builtInConstant(std::string_view name);
std::string elementName(std::string_view name, std::optional<Index> element);
/// k for "xk" within the limit on variables, otherwise 0.
Index variableNumber(std::string_view name);

}  // namespace smop::formula
