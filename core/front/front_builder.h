#pragma once

#include <memory>
#include <optional>

#include "core/front/front.h"
#include "core/front/front_point.h"
#include "core/front/round_log.h"

namespace smop {

/// What a front procedure has reached so far.
struct FrontProgress {
  FrontPoints points;                      ///< Sorted by f1, with true values.
  std::shared_ptr<const Matrix> estimate;  ///< See RoundRecord.
  Index rounds = 0;                        ///< Completed.
  RoundLog log;
  std::shared_ptr<Trajectory> followed;
  Caveats caveats;
  std::optional<StopReason> stop;
  std::optional<Index> culprit;  ///< The function that is unbounded or cannot be met, if that is why it has failed.

  void fail(StopReason reason, Index function) {
    stop = reason;
    culprit = function;
  }
};

/// A front procedure, advanced a round at a time. A limit ends a round early, and a stop makes it throw Cancelled.
class FrontBuilder {
 public:
  FrontBuilder(Evaluator evaluator, const FrontOptions& options);
  FrontBuilder(const FrontBuilder&) = delete;
  FrontBuilder& operator=(const FrontBuilder&) = delete;
  virtual ~FrontBuilder() = default;

  /// Records one of the runs, iterate by iterate. Watching it on all terms counts toward neither FEV nor time.
  void followOneRun() { progress_.log.keepTrajectories(); }
  RoundRecord advance();
  std::optional<StopReason> stopReason() const { return progress_.stop; }
  std::optional<Index> culprit() const { return progress_.culprit; }
  /// After a stop on request. Returns a last brief round, if there was anything to add to the front or the cost.
  std::optional<RoundRecord> conclude();
  /// Empties the builder, so that a wide front is not held twice.
  Front takeFront();
  /// Keeps the ends. Returns whether there was any other.
  bool dropEveryOtherPoint();

 protected:
  virtual void playRound() = 0;
  /// Once it has stopped. Adds what an unfinished round had found, and gives a provisional front its true values, as
  /// far as the budget and about that many seconds allow.
  virtual void settle(double /*seconds*/) {}
  /// What a point of the latest round was evaluated on.
  virtual const Sizes& termsInUse() const { return evaluator_.shape().termCounts; }
  /// Whether it is too early to stop for having enough points.
  virtual bool isSearching() const { return false; }
  /// The followed run ends below this ω, as what comes after would only show rounding.
  virtual double omegaOfArrival() const { return 0; }

  Account& account() const { return evaluator_.account(); }

  Evaluator evaluator_;
  FrontOptions options_;
  FrontProgress progress_;

 private:
  void finish();
  RoundRecord record(Phase phase, const Sizes& terms);
  std::vector<IterationRecord> watchFollowedRun();

  Index stepsWatched_ = 0;
  bool hasArrived_ = false;
  bool isFinished_ = false;
  std::int64_t fevRecorded_ = 0;
};

/// The ω of each point where that is clearly above 0: over the tolerance, and over a thousandth of the gradients, whose
/// size depends on the problem's units.
std::vector<double> omegasOfNonStationary(const FrontPoints& points, double tolerance, bool isSmoothed = false);

/// The starts from number `first` on.
std::vector<Vector> randomStarts(const Shape& shape, std::uint64_t seed, Index count, Index first = 0);

}  // namespace smop
