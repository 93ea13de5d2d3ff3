#pragma once

#include "core/formula/terms.h"

namespace smop::formula {

/// Tries points on draws or rows that no method has seen. Safe to share between threads.
/// Fresh draws are 32 independent scramblings of Sobol's points, whose scatter gives the standard error. For held-out
/// rows that comes from the statistic's influence function.
class FreshTrial {
 public:
  FreshTrial(const StatedProblem& problem, const TermOptions& options, std::uint64_t seed, const Execution& execution);

  Index draws() const { return tables_.front()->rows(); }
  Index heldOutRows() const { return heldOutRows_; }
  /// The work of all functions at one point.
  Index steps() const;

  /// Of an objective or, after those, a constraint.
  BlockPlayer::Estimate estimate(Index function, const Vector& x, const Execution& execution) const;

  TermSource sourceOf(Index outcome) const { return outcomes_[outcome].blocks.back().source; }
  Eigen::ArrayXd valuesOf(Index outcome, const Vector& x, const Execution& execution) const;
  /// The share of them beyond the outcome's limit. Undefined without one.
  double chanceOfFailure(Index outcome, const Vector& x, const Execution& execution) const;

 private:
  TermTables tables_;
  Index heldOutRows_ = 0;
  std::vector<Tape> functions_;
  std::vector<Tape> outcomes_;
  std::vector<std::optional<Tape>> failures_;
};

}  // namespace smop::formula
