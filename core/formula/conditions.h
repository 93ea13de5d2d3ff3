#pragma once

#include "core/formula/graph.h"

// A probability counts the terms in which a condition holds. A count has no gradient, so a condition is turned into its
// margin: a continuous value that is above 0 exactly where the condition holds.
namespace smop::formula {

/// `scale` times a node, plus `offset`.
struct Affine {
  Node node = 0;
  double scale = 1;
  double offset = 0;
};

/// The node without the constants that are added to it or multiply it, as far as the first that `isKept`.
Affine peeled(const Graph& graph, Node node, const std::function<bool(Node)>& isKept = {});

/// None if the node is no condition, or orders one, as 0 < a < 1 does.
std::optional<Node> probabilityOf(Graph& graph, Node condition);

/// The mean of a random node that is a condition times a constant, plus another: as a probability. Otherwise none.
std::optional<Node> meanAsProbability(Graph& graph, Node node);

/// A constraint that is `scale` times the probability of a failure, less `limit`, and has to be at most 0.
struct Chance {
  double scale = 1;
  double limit = 0;
  Node margin = 0;  ///< Of the failure.
};

/// None if the constraint is of any other form.
std::optional<Chance> chanceIn(Graph& graph, Node constraint);

}  // namespace smop::formula
