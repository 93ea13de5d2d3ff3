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
  /// Every term counts as it is evaluated, whatever for, and a limit ends the call that reaches it.
  AsEvaluated,
  /// Section 5 of the paper: an iteration costs twice its sample sizes, whatever is cached. Limits are
  /// checked between iterations or rounds.
  AsPublished,
};

/// The work and time that one method has spent, with its budget. Counting is safe from several threads.
class Account {
 public:
  explicit Account(Execution execution, const Budget& budget = {}, Accounting accounting = Accounting::AsEvaluated);

  Accounting accounting() const { return accounting_; }
  const Execution& execution() const { return execution_; }

  /// Only time spent in here is the method's.
  void onTheClock(const std::function<void()>& task);
  /// On the clock, for tidying up after a stop or the limit on time. Both give way to a deadline of their own.
  void inOvertime(double seconds, const std::function<void()>& task);
  /// Within `onTheClock`, for what only the plots need.
  void offTheClock(const std::function<void()>& task);

  /// Until the clock stops, only this share of the budget may have been spent.
  void allow(double share);
  /// Keeps this share of the whole budget for the end. 0 frees it.
  void reserve(double share);
  /// How many more terms may be evaluated.
  std::int64_t fevLeft() const;
  /// Throws LimitReached if that is fewer.
  void require(std::int64_t terms) const;
  /// Raises the limit, if need be, so that this many terms are left.
  void overdraw(std::int64_t terms);

  /// Work is reported both ways, by the evaluator and by the published algorithms. One of the two is kept.
  void count(Accounting accounting, const Work& work);

  /// Work from now on belongs to this phase.
  void enter(Phase phase);
  Phase phase() const { return phase_; }

  Work work() const;
  FevByPhase fevByPhase() const;
  bool hasSpentFev() const;
  bool hasSpentTime() const;

 private:
  void stopClock();

  Execution unlimited_;
  Execution execution_;  ///< With the deadline, while the clock runs.
  Budget whole_;
  Budget budget_;  ///< Without what is reserved.
  Accounting accounting_;
  double share_ = 1;
  bool isInOvertime_ = false;
  std::atomic<std::int64_t> fev_ = 0;
  std::atomic<std::int64_t> gradients_ = 0;
  std::atomic<std::int64_t> hessians_ = 0;
  Phase phase_ = Phase::Iterate;
  FevByPhase closed_;  ///< Up to the start of the current phase.
  double seconds_ = 0;
  std::optional<Stopwatch> running_;
};

}  // namespace smop
