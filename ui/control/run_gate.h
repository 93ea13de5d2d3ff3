#pragma once

#include <condition_variable>
#include <mutex>

#include "core/base/stopwatch.h"
#include "ui/control/run_controller.h"

namespace smop {

/// All that a run's worker and the GUI thread share: the latest snapshot one way, pause and pace the other.
class RunGate {
 public:
  struct Controls {
    bool paused = false;
    int stepsAllowed = 0;
    double secondsPerRound = 0;
    Clock clock = Clock::Fev;
  };

  template <typename Change>
  void control(Change change) {
    const std::scoped_lock lock(mutex_);
    change(controls_);
    changed_.notify_all();
  }

  /// The snapshot, if there is a new one, and up to where the latest is to be shown.
  std::pair<std::shared_ptr<const RunResult>, Readings> take();

  // These are for the worker.
  Clock clock();
  void offer(const RunResult& result);
  /// Holds the run back while the clocks glide up to its latest step, and while it is paused.
  void pass(const RunResult& result, const StopToken& stop);

 private:
  std::mutex mutex_;
  std::condition_variable changed_;
  Controls controls_;
  std::shared_ptr<const RunResult> snapshot_;
  Readings ofSnapshot_ = {};
  Readings shown_ = {};

  Stopwatch sinceSnapshot_;  // These are the worker's alone.
  Stopwatch sinceStep_;
  double secondsBetweenSnapshots_ = 0;
};

}  // namespace smop
