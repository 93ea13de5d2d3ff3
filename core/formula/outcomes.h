#pragma once

#include <string>

#include "core/formula/graph.h"

namespace smop::formula {

struct StatedProblem;

struct Limit {
  double value = 0;
  bool isUpper = true;
};

/// A random quantity that a problem is about: what a histogram of a point would show.
struct Outcome {
  std::string label;
  Node node = 0;
  std::optional<Limit> limit = std::nullopt;
  std::optional<Node> failure = std::nullopt;  ///< The probability of being beyond the limit.
  bool isChance = false;                       ///< Whether the problem states that probability.
  std::optional<Limit> tail = std::nullopt;    ///< That a quantile or a CVaR is about. Its value is a share.
  std::string averagedIn = {};                 ///< The constraint that limits only its mean, without saying so.
};

/// The first few, each once. Those of a probability come first, then those with a tail, and then those with a limit.
/// `nameOf` gives the name that a node has in the text, if any.
std::vector<Outcome> outcomesOf(const StatedProblem& problem, Graph& graph,
                                const std::function<std::string(Node)>& nameOf);

}  // namespace smop::formula
