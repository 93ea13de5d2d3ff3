#include "core/formula/fresh_trial.h"

#include "core/formula/function_of_blocks.h"

namespace smop::formula {

FreshTrial::FreshTrial(const StatedProblem& problem, const TermOptions& options, std::uint64_t seed,
                       const Execution& execution)
    : tables_(freshTermsOf(problem, options, seed, execution)) {
  for (const StatedTable& table : problem.tables) heldOutRows_ += heldOutRowsOf(table, options);
  BlockPlanner planner(problem, options.noiseWidth > 0);
  for (const StatedFunction* function : problem.functions()) {
    execution.throwIfStopped();
    functions_.push_back(planner.tapeOf(function->node));
  }
  for (const Outcome& outcome : problem.outcomes) {
    outcomes_.push_back(planner.tapeOf(outcome.node));
    failures_.push_back(outcome.failure ? std::optional(planner.tapeOf(*outcome.failure)) : std::nullopt);
  }
}

Index FreshTrial::steps() const {
  Index count = 0;
  for (const Tape& tape : functions_) count += tape.slotCount() + termCountOf(tape, tables_) * tape.stepsInBlocks();
  return count;
}

BlockPlayer::Estimate FreshTrial::estimate(Index function, const Vector& x, const Execution& execution) const {
  return BlockPlayer(functions_[function], tables_, execution).estimate(x, kFreshRuns, heldOutRows_ > 0);
}

// An outcome's tape ends with its mean.
Eigen::ArrayXd FreshTrial::valuesOf(Index outcome, const Vector& x, const Execution& execution) const {
  BlockPlayer player(outcomes_[outcome], tables_, execution);
  player.evaluate(x, 1, Wanted::ExactValue);
  return player.termsOf(std::ssize(outcomes_[outcome].blocks) - 1);
}

double FreshTrial::chanceOfFailure(Index outcome, const Vector& x, const Execution& execution) const {
  const std::optional<Tape>& failure = failures_[outcome];
  return failure ? BlockPlayer(*failure, tables_, execution).evaluate(x, 1, Wanted::ExactValue) : kUndefined;
}

}  // namespace smop::formula
