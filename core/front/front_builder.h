#pragma once

#include <memory>
#include <optional>
#include <span>

#include "core/front/front.h"
#include "core/front/front_point.h"
#include "core/solver/walk.h"

namespace smop {

/// A front procedure, advanced a round at a time. A round that throws Cancelled leaves the front as it was.
class FrontBuilder {
 public:
  FrontBuilder(SolverContext context, const FrontOptions& options, const Budget& budget);
  FrontBuilder(const FrontBuilder&) = delete;
  FrontBuilder& operator=(const FrontBuilder&) = delete;
  virtual ~FrontBuilder() = default;

  RoundRecord advance();
  std::optional<StopReason> stopReason() const { return stop_; }
  /// Empties the builder, so that a wide front is not held twice.
  Front takeFront();

 protected:
  virtual void playRound() = 0;

  std::vector<Vector> randomStarts(Index count) const;
  /// Runs the walks and notes their iterations for the round's record.
  void run(std::span<Walk> walks, Index iterations);

  SolverContext context_;
  FrontOptions options_;
  FrontPoints points_;  ///< Sorted by f1.
  Index round_ = 0;     ///< Rounds completed.
  Work work_;
  std::vector<double> omegas_;  ///< Where this round's runs ended.
  std::optional<StopReason> stop_;

 private:
  Budget budget_;
  std::vector<Verdict> verdicts_;
  std::uint64_t walksMade_ = 0;
};

}  // namespace smop
