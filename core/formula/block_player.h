#pragma once

#include <optional>

#include "core/formula/linearised_tape.h"
#include "core/formula/sweep.h"

namespace smop::formula {

/// For each source of terms, a matrix with a row for each term.
using TermTables = std::vector<std::shared_ptr<const Matrix>>;

/// The sources that a tape's statistics are taken over.
std::vector<TermSource> sourcesOf(const Tape& tape);

/// Plays a tape with blocks, at one point at a time. A statistic within another is an operand of it, so the chain rule
/// covers any nesting. For one thread.
class BlockPlayer {
 public:
  BlockPlayer(const Tape& tape, const TermTables& tables, const Execution& execution);

  /// On that share of each source's terms.
  double evaluate(const Vector& x, double share, Wanted wanted);

  // These follow `evaluate`, and go by the tape's own variables.

  Vector gradient();
  /// The Hessian times each direction, with a row for each.
  Matrix curvature(const Matrix& directions);
  LinearisedTape linearised(const KinkMultipliers& multipliers = {}) const {
    return {tape_, values_, blocks_, multipliers};
  }
  /// The values of a statistic's terms. They last until this thread sweeps again.
  TermValues termsOf(Index block);

  struct Estimate {
    double value = 0;
    double error = 0;
  };
  /// The exact value on all terms, with its standard error by the delta method. The terms of the draws fall into that
  /// many independent runs, and those of a table are all independent. A table adds no error unless `countsRows`.
  Estimate estimate(const Vector& x, Index runsOfDraws, bool countsRows);

  /// Told of the values of each statistic's terms, when the exact value is wanted.
  std::function<void(Index block, const TermValues& values)> onTerms;

 private:
  BlockValue playBlock(Index number, Wanted wanted);
  Index sizeOf(const Block& block) const;
  bool takesOnlyVariables(const Block& block) const;
  void differentiate();
  void pushTangents(Matrix& tangents) const;
  void pullChanges(const Matrix& tangents, Matrix& changes) const;
  const Matrix& hessianOf(Index block) const;

  const Tape& tape_;
  const TermTables& tables_;
  const Execution& execution_;
  std::vector<std::unique_ptr<Sweep>> sweeps_;  ///< Null for a quadratic form.
  std::vector<BlockValue> blocks_;
  Vector values_;
  Vector adjoints_;
  double share_ = 1;
};

}  // namespace smop::formula
