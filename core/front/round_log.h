#pragma once

#include <functional>
#include <span>
#include <vector>

#include "core/front/front.h"
#include "core/solver/descent.h"

namespace smop {

/// Runs a front procedure's descents, and keeps what they did for the round's record.
class RoundLog {
 public:
  /// Returns the descents' cost, as the paper counts it.
  Work run(const SolverContext& context, std::span<Descent> descents, Index iterations);
  /// From now on descents may have trajectories. `clock` gives the method's cost so far, from that of the descents
  /// under way.
  void keepTrajectories(std::function<Work(const Work&)> clock) { clock_ = std::move(clock); }
  /// Null unless trajectories are kept.
  std::shared_ptr<Trajectory> newTrajectory() const { return clock_ ? std::make_shared<Trajectory>() : nullptr; }
  /// ω where a run ended.
  void noteOmega(double omega) { omegas_.push_back(omega); }
  /// An objective that a descent has found unbounded since this was last asked.
  std::optional<Index> takeDivergence() { return std::exchange(unbounded_, std::nullopt); }

  /// Fills in the statistics, and starts the next round. A round without an iteration evaluated `terms` at each point.
  void summarise(RoundRecord& record, const Sizes& terms);

 private:
  std::function<Work(const Work&)> clock_;
  std::vector<double> omegas_;
  std::vector<StepRecord> steps_;
  std::uint64_t descentsMade_ = 0;
  std::optional<Index> unbounded_;
};

}  // namespace smop
