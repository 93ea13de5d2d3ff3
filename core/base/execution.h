#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include "core/base/stop.h"

namespace smop {

/// The threads a computation may use, and the way to stop it. Copies share the threads.
class Execution {
 public:
  /// Zero threads means one for each core.
  explicit Execution(int threads = 1, StopToken stop = {});

  /// Runs task(0..count-1) in any order and rethrows the lowest-numbered failure. Calls may nest.
  /// Callers split work by its size alone and add results in task order, so thread counts change no number.
  /// Between instruction sets the last digits may differ.
  void forEach(std::ptrdiff_t count, const std::function<void(std::ptrdiff_t)>& task) const;

  /// For items that are each too little work for a task: calls task(first, end) on runs of them.
  void forEachRun(std::ptrdiff_t count, const std::function<void(std::ptrdiff_t, std::ptrdiff_t)>& task) const;

  /// Cancelled after a stop, and LimitReached after the deadline.
  void throwIfStopped() const;
  const StopToken& stopToken() const { return stop_; }
  /// The same threads, for tidying up after a stop.
  Execution unstoppable() const;
  /// The same, with a deadline that many seconds from now.
  Execution within(double seconds) const;
  /// The same stop on the caller's thread alone, for work that is too little to hand over.
  Execution serial() const;

 private:
  class Pool;
  std::shared_ptr<Pool> pool_;
  StopToken stop_;
  std::optional<std::chrono::steady_clock::time_point> deadline_;
};

}  // namespace smop
