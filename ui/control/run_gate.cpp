#include "ui/control/run_gate.h"

#include <cmath>

#include "core/run/runner.h"

namespace smop {
namespace {

Readings horizonsOf(const RunResult& result) {
  return {horizonOf(result, Clock::Steps), horizonOf(result, Clock::Fev), horizonOf(result, Clock::Seconds)};
}

/// How long a step is shown, in rounds. The total cost is not known yet, so each doubling of it takes the same time.
double lengthOfStep(Task task, Clock clock, double from, double to) {
  constexpr double kRoundsPerDoubling = 4;
  constexpr double kMostDoublings = 2.5;
  constexpr double kIterationsPerRound = 10;
  const double doublings = from > 0 ? std::clamp(std::log2(to / from), 0.0, kMostDoublings) : 1;
  const double rounds = clock == Clock::Steps ? 1 : std::max(0.5, kRoundsPerDoubling * doublings);
  return task == Task::Front ? rounds : rounds / kIterationsPerRound;
}

}  // namespace

std::pair<std::shared_ptr<const RunResult>, Readings> RunGate::take() {
  const std::scoped_lock lock(mutex_);
  Readings readings = shown_;
  for (std::size_t k = 0; k < readings.size(); ++k) readings[k] = std::min(readings[k], ofSnapshot_[k]);
  return {std::exchange(snapshot_, nullptr), readings};
}

Clock RunGate::clock() {
  const std::scoped_lock lock(mutex_);
  return controls_.clock;
}

void RunGate::offer(const RunResult& result) {
  const Stopwatch copying;
  auto snapshot = std::make_shared<const RunResult>(result);
  // Copying a long trace may take a twentieth of the time at most.
  secondsBetweenSnapshots_ = std::max(0.03, 20 * copying.seconds());
  sinceSnapshot_ = {};
  const std::scoped_lock lock(mutex_);
  snapshot_.swap(snapshot);
  ofSnapshot_ = horizonsOf(result);
}

void RunGate::pass(const RunResult& result, const StopToken& stop) {
  constexpr double kSecondsPerFrame = 0.03;
  if (result.spec.task == Task::Front || sinceSnapshot_.seconds() > secondsBetweenSnapshots_) offer(result);
  const Readings to = horizonsOf(result);
  std::unique_lock lock(mutex_);
  const Readings from = shown_;
  const double pace = controls_.secondsPerRound;
  const auto clock = static_cast<std::size_t>(controls_.clock);
  const double seconds =
      pace * lengthOfStep(result.spec.task, controls_.clock, from[clock], to[clock]) - sinceStep_.seconds();
  const auto isCutShort = [&] { return stop.isRequested() || controls_.paused || controls_.secondsPerRound != pace; };
  for (const Stopwatch gliding; gliding.seconds() < seconds && !isCutShort();) {
    for (std::size_t k = 0; k < to.size(); ++k)
      shown_[k] = std::lerp(from[k], to[k], std::min(1.0, gliding.seconds() / seconds));
    changed_.wait_for(lock, std::chrono::duration<double>(std::min(kSecondsPerFrame, seconds - gliding.seconds())),
                      isCutShort);
  }
  shown_ = to;
  const bool isOver =
      std::ranges::all_of(result.methods, [](const MethodResult& method) { return method.stop.has_value(); });
  if (controls_.paused && !isOver) {
    lock.unlock();
    offer(result);
    lock.lock();
    while (controls_.paused && controls_.stepsAllowed == 0 && !stop.isRequested())
      changed_.wait_for(lock, std::chrono::duration<double>(kSecondsPerFrame));
    controls_.stepsAllowed = std::max(0, controls_.stepsAllowed - 1);
  }
  sinceStep_ = {};
}

}  // namespace smop
