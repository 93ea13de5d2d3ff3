#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>

#include "core/base/execution.h"
#include "core/base/stopwatch.h"
#include "core/problem/work.h"

namespace smop {

enum class Accounting : std::uint8_t {
  /// Every term counts as it is evaluated, whatever for.
  AsEvaluated,
  /// Section 5 of the paper: an iteration costs twice its sample sizes, whatever is cached.
  AsPublished,
};

/// The work and time that one method has spent, with its budget. Counting is safe from several threads.
class Account {
 public:
  explicit Account(Execution execution, const Budget& budget = {}, Accounting accounting = Accounting::AsEvaluated);

  Accounting accounting() const { return accounting_; }
  const Execution& execution() const { return execution_; }
  /// For what has to be done after a stop.
  void ignoreStop() { execution_ = execution_.unstoppable(); }

  /// Only time spent in here is the method's.
  void onTheClock(const std::function<void()>& task);
  /// Within `onTheClock`, for what only the plots need.
  void offTheClock(const std::function<void()>& task);

  /// Work is reported both ways, by the evaluator and by the published algorithms. One of the two is kept.
  void count(Accounting accounting, const Work& work);

  /// Work from now on belongs to this phase.
  void enter(Phase phase);
  Phase phase() const { return phase_; }

  Work work() const;
  FevByPhase fevByPhase() const;
  bool hasSpentFev(double share = 1) const;
  bool hasSpentTime(double share = 1) const;

 private:
  Execution execution_;
  Budget budget_;
  Accounting accounting_;
  std::atomic<std::int64_t> fev_ = 0;
  std::atomic<std::int64_t> gradients_ = 0;
  std::atomic<std::int64_t> hessians_ = 0;
  Phase phase_ = Phase::Iterate;
  FevByPhase closed_;  ///< Up to the start of the current phase.
  double seconds_ = 0;
  std::optional<Stopwatch> running_;
};

}  // namespace smop
