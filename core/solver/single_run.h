#pragma once

#include <optional>

#include "core/solver/descent.h"
#include "core/solver/divergence.h"

namespace smop {

struct SingleRunOptions {
  double start = 0.1;  ///< Every coordinate of x_0, or its nearest bound.
  Index maxIterations = 300;
  double tolerance = 1e-6;
  bool operator==(const SingleRunOptions&) const = default;
};

struct IterationRecord {
  Index k = 0;
  double omega = kUndefined;  ///< At x_k on all terms, like the values.
  Vector values;
  StepRecord step;
  Work work;  ///< Running totals, this iteration included.
};

/// A point with its values and ω on all terms.
struct Solution {
  Vector x;
  Vector values;
  double omega = kUndefined;
  Vector constraints = {};
  Vector units = {};
};

/// One descent from x_0, watched on the full data. The watching counts toward neither FEV nor time.
class SingleRun {
 public:
  SingleRun(const SolverContext& context, const SingleRunOptions& options, const Budget& budget);

  /// Makes one iteration. After one that throws Cancelled, `solution` is still the last whole iterate.
  IterationRecord advance();

  std::optional<StopReason> stopReason() const { return stop_; }
  /// The function that is unbounded or cannot be met, if that is why the run has failed.
  std::optional<Index> culprit() const { return culprit_; }
  /// The last feasible iterate; empty if there has been none.
  const Solution& solution() const { return solution_; }

 private:
  void observe();
  std::optional<StopReason> reasonToStop();

  SolverContext context_;
  SingleRunOptions options_;
  Budget budget_;
  Descent descent_;
  Solution latest_;
  Solution solution_;
  Work work_;
  DivergenceWatch watch_;
  std::optional<StopReason> stop_;
  std::optional<Index> culprit_;
};

}  // namespace smop
