#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <unordered_map>
#include <vector>

#include "core/formula/tape.h"

namespace smop::formula {

/// A value in a graph.
using Node = std::int32_t;

/// All expressions of a problem. Equal ones are one node, and those of constants are constants. An operand is older
/// than what uses it.
class Graph {
 public:
  enum class Kind : std::uint8_t { Variable, Random, Constant, Step, Statistic, Quadratic };

  struct Traits {
    TermSource source = kNotRandom;  ///< A statistic is one number, so it is not random.
    bool varies = false;             ///< With the variables.
    bool isCondition = false;
    bool hasBlocks = false;
  };

  /// The operation is empty for any other kind of node.
  struct Step {
    std::string_view operation;
    Node a = 0;
    Node b = 0;
  };

  Node constant(double value);
  Node variable(Index number) { return add({Kind::Variable, nullptr, number}, {.varies = true}); }
  /// A column of the draws or of a table.
  Node random(Index column, TermSource source = kDrawn) {
    return add({Kind::Random, nullptr, column, source}, {source});
  }
  /// Takes the name of an operation.
  Node apply(std::string_view name, Node a, Node b);
  Node apply(std::string_view name, Node a) { return apply(name, a, a); }
  Node statistic(const Statistic& statistic, Node body);
  /// The node itself, if it is not random.
  Node averaged(Node node) { return isRandom(node) ? statistic({}, node) : node; }
  /// ½ uᵀHu, of operands u that are not random.
  Node quadraticForm(std::vector<Node> operands, std::shared_ptr<const Matrix> hessian);

  Index size() const { return std::ssize(entries_); }
  Kind kindOf(Node node) const { return entries_[node].kind; }
  const Traits& traitsOf(Node node) const { return traits_[node]; }
  bool isRandom(Node node) const { return traits_[node].source != kNotRandom; }
  /// How many steps could be no part of a quadratic form.
  Index stepsOutsideForms() const { return stepsOutsideForms_; }
  bool hasStatistics() const { return !statistics_.empty(); }

  std::optional<double> constantAt(Node node) const;
  /// The number of the variable that the node is.
  std::optional<Index> variableAt(Node node) const;
  /// The number of the random parameter that the node is.
  std::optional<Index> parameterAt(Node node) const;
  Step stepAt(Node node) const;
  /// With its body.
  std::optional<std::pair<Statistic, Node>> statisticAt(Node node) const;

  /// The node and all that it depends on, oldest first. It looks only into those that `isOpened`, by default all.
  std::vector<Node> reachedFrom(Node node, const std::function<bool(Node)>& isOpened = {}) const;
  /// A copy of the expression. `replace` gets each node, and its copy on the new operands, and returns what to use.
  Node rewritten(Node node, const std::function<Node(Node original, Node copy)>& replace);

  /// Of just the steps that the node needs. A node that has blocks must not be random.
  Tape tapeOf(Node node) const;

 private:
  struct Entry {
    Kind kind = Kind::Step;
    const Operation* operation = nullptr;
    std::int64_t a = 0;  ///< An operand, an input's number, a constant's bits, a statistic's body or a form's number.
    std::int64_t b = 0;  ///< An operand, an input's source or a statistic's number.
    bool operator==(const Entry&) const = default;
  };
  struct Hash {
    std::size_t operator()(const Entry& entry) const;
  };
  struct Form {
    std::vector<Node> operands;
    std::shared_ptr<const Matrix> hessian;
  };
  using Slots = std::unordered_map<Node, Index>;

  Node add(const Entry& entry, const Traits& traits);
  std::vector<Node> operandsOf(Node node) const;
  /// The nodes are in the order of their slots. The first `inputs` are the tape's variables, which are left to the
  /// caller to name.
  Tape tapeAlong(const std::vector<Node>& nodes, Index inputs, Node result) const;
  Block blockOf(Node node, const Slots& places) const;

  std::vector<Entry> entries_;
  std::vector<Traits> traits_;
  std::unordered_map<Entry, Node, Hash> known_;
  std::vector<Statistic> statistics_;
  std::vector<Form> forms_;
  Index stepsOutsideForms_ = 0;
};

}  // namespace smop::formula
