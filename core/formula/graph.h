#pragma once

#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "core/formula/tape.h"

namespace smop::formula {

/// A value in a graph.
using Node = std::int32_t;

/// All expressions of a problem. Equal ones are one node, and those of constants are constants.
class Graph {
 public:
  Node constant(double value);
  Node variable(Index number) { return add({Kind::Variable, nullptr, number}); }
  Node random(Index number) { return add({Kind::Random, nullptr, number}); }
  /// Takes the name of an operation.
  Node apply(std::string_view name, Node a, Node b);
  Node apply(std::string_view name, Node a) { return apply(name, a, a); }

  std::optional<double> constantAt(Node node) const;
  /// The number of the random parameter that the node is.
  std::optional<Index> parameterAt(Node node) const;
  /// Of just the steps that the node needs.
  Tape tapeOf(Node node) const;

 private:
  enum class Kind : std::uint8_t { Variable, Random, Constant, Step };

  struct Entry {
    Kind kind = Kind::Step;
    const Operation* operation = nullptr;
    std::int64_t a = 0;  ///< An operand, an input's number or a constant's bits.
    std::int64_t b = 0;
    bool operator==(const Entry&) const = default;
  };
  struct Hash {
    std::size_t operator()(const Entry& entry) const;
  };

  Node add(const Entry& entry);

  std::vector<Entry> entries_;
  std::unordered_map<Entry, Node, Hash> known_;
};

}  // namespace smop::formula
