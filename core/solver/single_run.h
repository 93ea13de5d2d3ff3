#pragma once

#include <optional>

#include "core/solver/descent.h"
#include "core/solver/divergence.h"

namespace smop {

/// One descent from x_0, watched on the full data. The watching counts toward neither FEV nor time.
class SingleRun {
 public:
  SingleRun(const SolverContext& context, const SingleRunOptions& options);

  /// Makes one iteration. After one that throws Cancelled, `solution` is still the last whole iterate.
  IterationRecord advance();

  std::optional<StopReason> stopReason() const { return stop_; }
  /// The function that is unbounded or cannot be met, if that is why the run has failed.
  std::optional<Index> culprit() const { return culprit_; }
  /// The last feasible iterate; empty if there has been none.
  const Solution& solution() const { return solution_; }

  /// For a smoothed problem. A run that has ended by itself has done so already.
  void makeSolutionExact();

 private:
  void observe();
  /// A limit that is reached on the way stops the run.
  void onTheClock(const std::function<void()>& task);
  std::optional<StopReason> reasonToStop();

  SolverContext context_;
  SingleRunOptions options_;

  Descent descent_;
  Solution latest_;
  Solution solution_;
  bool isExact_ = false;

  DivergenceWatch watch_;
  std::optional<StopReason> stop_;
  std::optional<Index> culprit_;
};

}  // namespace smop
