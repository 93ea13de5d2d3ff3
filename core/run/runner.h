#pragma once

#include <functional>

#include "core/run/problem_loader.h"
#include "core/run/run_result.h"

namespace smop {

/// Called on the running thread. Time spent in these is not the solver's.
struct RunObserver {
  /// Once the problem is loaded; the result has its methods, with no steps yet.
  std::function<void(const RunResult&)> onStart = {};
  /// After the methods that were behind on the clock have made one more iteration or round. It may block, to pause.
  std::function<void(const RunResult&)> onStep = {};
  /// Decides the order of the methods' turns, and nothing else. By default they take one step each.
  std::function<Clock()> clock = {};
  /// Whether to fill in MethodResult::followed, which costs a few evaluations off the clock.
  bool followsRuns = false;
};

/// The one road for every run. The methods take turns, each with all threads, so that their times compare fairly.
/// In the window the one that has spent least goes next. The order changes no result.
/// A stop keeps the partial result; one during loading throws Cancelled.
RunResult runExperiment(const RunSpec& asked, DatasetCache& cache, const Monitor& monitor,
                        const RunObserver& observer = {});

/// The reading up to which every method is known: that of the unfinished one that is behind, or else the largest.
double horizonOf(const RunResult& result, Clock clock);

/// How far the run is, from 0 to 1.
double progressOf(const RunResult& result);

}  // namespace smop
