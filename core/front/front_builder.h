#pragma once

#include <memory>
#include <optional>

#include "core/front/front.h"
#include "core/front/front_point.h"
#include "core/front/round_log.h"

namespace smop {

/// A front procedure, advanced a round at a time. A round that throws Cancelled leaves the front as it was.
class FrontBuilder {
 public:
  FrontBuilder(SolverContext context, const FrontOptions& options);
  FrontBuilder(const FrontBuilder&) = delete;
  FrontBuilder& operator=(const FrontBuilder&) = delete;
  virtual ~FrontBuilder() = default;

  /// Records one of the runs, iterate by iterate. Watching it on all terms counts toward neither FEV nor time.
  void followOneRun();
  RoundRecord advance();
  std::optional<StopReason> stopReason() const { return stop_; }
  /// The function that is unbounded or cannot be met, if that is why it has failed.
  std::optional<Index> culprit() const { return culprit_; }
  /// After a stop on request. If the front is still provisional, a last brief round makes it true.
  std::optional<RoundRecord> conclude();
  /// Empties the builder, so that a wide front is not held twice.
  Front takeFront();

 protected:
  virtual void playRound() = 0;
  /// Gives a front that is only estimated its true values, or as many points of it as the time allows.
  virtual void settle(double /*seconds*/) {}
  /// What a point of the latest round was evaluated on.
  virtual const Sizes& termsInUse() const { return context_.evaluator.shape().termCounts; }

  /// Whether it is too early to stop for having enough points.
  virtual bool isSearching() const { return false; }

  /// Of any of the limits on rounds, FEV and time.
  bool hasSpentHalf() const;

  void fail(StopReason reason, Index function) {
    stop_ = reason;
    culprit_ = function;
  }

  Account& account() const { return context_.evaluator.account(); }

  SolverContext context_;
  FrontOptions options_;
  FrontPoints points_;                      ///< Sorted by f1, with true values.
  std::shared_ptr<const Matrix> estimate_;  ///< See RoundRecord.
  Index round_ = 0;                         ///< Rounds completed.

  RoundLog log_;
  std::shared_ptr<Trajectory> followed_;
  std::optional<StopReason> stop_;

 private:
  /// The global search works with more points than may be wanted.
  void dropSurplus();
  RoundRecord record();

  std::vector<IterationRecord> watchFollowedRun();

  std::optional<Index> culprit_;

  Index stepsWatched_ = 0;
  bool hasArrived_ = false;
};

/// The starts from number `first` on.
std::vector<Vector> randomStarts(const SolverContext& context, Index count, Index first = 0);

}  // namespace smop
