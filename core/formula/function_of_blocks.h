#pragma once

#include "core/formula/block_player.h"
#include "core/formula/stated_problem.h"
#include "core/formula/term_function.h"

// A statistic's gradient is a weighted sum of its terms'. One sweep gives the values and the weights, and a second goes
// back over the terms that have any weight. A statistic within another is one more input of that.
namespace smop::formula {

/// A stated function as the solvers take it.
struct BlockTapes {
  /// A limit on a probability is a limit on a quantile here, which unlike a count is continuous.
  Tape exact;
  Tape smooth;  ///< That, with the kinks within its terms rounded.
  std::optional<Chance> chance;
  bool isSmoothed = false;  ///< Whether the solvers' values differ from the exact ones.
};

/// Makes tapes of a problem's functions, for a given noise and number of terms.
class BlockPlanner {
 public:
  BlockPlanner(const StatedProblem& problem, bool isShifted);

  /// Whether the function is played in blocks. If not it is the mean of its own tape.
  bool covers(const StatedFunction& function) const;
  /// Of any node of the problem's graph. A random one is averaged.
  Tape tapeOf(Node node) { return graph_.tapeOf(withNoise(node)); }
  BlockTapes tapesOf(const StatedFunction& function, bool isObjective, const TermTables& tables);

 private:
  Node withNoise(Node node);
  Node withSlopeWhereCertain(Node objective);
  Node withRoundedKinks(Node node, const TermTables& tables);

  const StatedProblem& problem_;
  Graph graph_;
  bool isShifted_;
};

/// Counts those of each of its sources once.
Index termCountOf(const Tape& tape, const TermTables& tables);
/// The fewest terms on which its statistics mean anything, and its tails are not lost.
Index leastTermsOf(const Tape& tape, const TermTables& tables);

std::unique_ptr<FunctionOfTerms> makeFunctionOfBlocks(BlockTapes tapes, TermTables tables);

}  // namespace smop::formula
