#pragma once

#include <span>
#include <vector>

#include "core/front/front.h"
#include "core/solver/descent.h"

namespace smop {

/// Runs a front procedure's descents, and keeps what they did for the round's record.
class RoundLog {
 public:
  void run(const SolverContext& context, std::span<Descent> descents, Index iterations);
  /// From now on descents may have trajectories.
  void keepTrajectories() { keepsTrajectories_ = true; }
  /// Null unless trajectories are kept.
  std::shared_ptr<Trajectory> newTrajectory() const {
    return keepsTrajectories_ ? std::make_shared<Trajectory>() : nullptr;
  }
  /// A number that no other point of the run has.
  Index newPointId() { return ++lastPointId_; }
  /// ω where a run ended.
  void noteOmega(double omega) { omegas_.push_back(omega); }
  void noteDivergence(Index objective) { unbounded_ = unbounded_.value_or(objective); }
  /// An objective that a descent has found unbounded since this was last asked.
  std::optional<Index> takeDivergence() { return std::exchange(unbounded_, std::nullopt); }

  /// Fills in the statistics, and starts the next round. A round without an iteration evaluated `terms` at each point.
  void summarise(RoundRecord& record, const Sizes& terms);

 private:
  bool keepsTrajectories_ = false;
  std::vector<double> omegas_;
  std::vector<StepRecord> steps_;
  std::uint64_t descentsMade_ = 0;
  Index lastPointId_ = 0;
  std::optional<Index> unbounded_;
};

}  // namespace smop
