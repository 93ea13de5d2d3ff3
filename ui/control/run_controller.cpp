#include "ui/control/run_controller.h"

#include <condition_variable>

#include "core/base/stopwatch.h"
#include "core/run/runner.h"
#include "ui/common/widgets.h"

namespace smop {

/// All that the worker and the GUI thread share: the latest snapshot one way, pause and pace the other.
class RunController::Gate {
 public:
  struct Controls {
    bool paused = false;
    int stepsAllowed = 0;
    double secondsPerRound = 0;
  };

  template <typename Change>
  void control(Change change) {
    const std::scoped_lock lock(mutex_);
    change(controls_);
    changed_.notify_all();
  }

  std::shared_ptr<const RunResult> takeSnapshot() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(snapshot_, nullptr);
  }

  void offer(const RunResult& result) {
    const Stopwatch copying;
    auto snapshot = std::make_shared<const RunResult>(result);
    // Copying a long trace may take a twentieth of the time at most.
    secondsBetweenSnapshots_ = std::max(0.03, 20 * copying.seconds());
    sinceSnapshot_ = {};
    const std::scoped_lock lock(mutex_);
    snapshot_.swap(snapshot);
  }

  void pass(const RunResult& result, const std::stop_token& stop) {
    if (std::ranges::all_of(result.methods, [](const MethodResult& m) { return m.stop.has_value(); })) return;
    const bool isFront = result.spec.task == Task::Front;
    if (isFront || sinceSnapshot_.seconds() > secondsBetweenSnapshots_) offer(result);
    std::unique_lock lock(mutex_);
    const double pace = controls_.secondsPerRound;
    changed_.wait_for(lock, stop, std::chrono::duration<double>(pace / (isFront ? 1 : 10) - sinceStep_.seconds()),
                      [&] { return controls_.paused || controls_.secondsPerRound != pace; });
    if (controls_.paused) {
      lock.unlock();
      offer(result);
      lock.lock();
      changed_.wait(lock, stop, [this] { return !controls_.paused || controls_.stepsAllowed > 0; });
      controls_.stepsAllowed = std::max(0, controls_.stepsAllowed - 1);
    }
    sinceStep_ = {};
  }

 private:
  std::mutex mutex_;
  std::condition_variable_any changed_;
  Controls controls_;
  std::shared_ptr<const RunResult> snapshot_;

  Stopwatch sinceSnapshot_;  // These are the worker's alone.
  Stopwatch sinceStep_;
  double secondsBetweenSnapshots_ = 0;
};

namespace {

QString statusOf(const RunResult& result) {
  QStringList parts;
  for (const MethodResult& method : result.methods) {
    std::string state = countText(method.steps(), result.spec.task == Task::Front ? "round" : "iteration");
    if (!method.rounds.empty()) {
      const RoundRecord& last = method.rounds.back();
      state += ", " + (last.points == 0 && last.estimate ? "searching on a sample" : countText(last.points, "point"));
    }
    parts << qt(method.name + (method.stop ? std::string(" ") + nameOf(*method.stop).phrase : ": " + state));
  }
  return parts.join(". ") + ".";
}

}  // namespace

RunController::RunController(RunListModel& runs, std::shared_ptr<DatasetCache> cache, int threads, QObject* parent)
    : QObject(parent), runs_(runs), cache_(std::move(cache)), gate_(std::make_shared<Gate>()), job_(nullptr, threads) {
  connect(&drainTimer_, &QTimer::timeout, this, [this] {
    if (auto snapshot = gate_->takeSnapshot()) publish(std::move(snapshot), true);
  });
  connect(&job_, &BackgroundJob::progressed, this, [this](const QString& stage, double share) {
    if (runId_ == 0) emit progressed(stage + "…", share);
  });
  connect(&job_, &BackgroundJob::failed, this, &RunController::failed);
  connect(&job_, &BackgroundJob::ended, this, &RunController::onEnded);
}

void RunController::start(const RunSpec& spec, bool paused) {
  if (state_ != State::Idle) {
    stop();
    next_ = spec;
    return;
  }
  runId_ = 0;
  gate_ = std::make_shared<Gate>();
  gate_->control([&](Gate::Controls& controls) { controls = {paused, 0, secondsPerRound_}; });
  job_.start(
      [spec, cache = cache_, gate = gate_](const Monitor& monitor) {
        return std::make_shared<const RunResult>(
            runExperiment(spec, *cache, monitor,
                          {[&](const RunResult& result) { gate->offer(result); },
                           [&](const RunResult& result) { gate->pass(result, monitor.execution.stopToken()); }}));
      },
      [this](std::shared_ptr<const RunResult> result) { publish(std::move(result), false); });
  drainTimer_.start(40);
  setState(paused ? State::Paused : State::Running);
  emit progressed(tr("Starting…"), -1);
}

void RunController::publish(std::shared_ptr<const RunResult> result, bool isLive) {
  const RunResult& run = *result;
  const QString status = statusOf(run);
  const bool hasFailed = std::ranges::any_of(
      run.methods, [](const MethodResult& method) { return method.stop && isFailure(*method.stop); });
  if (isLive) emit progressed(status, progressOf(run));
  if (runId_ == 0) {
    const std::string name = run.spec.problem.title() + ", " +
                             (run.spec.preset == Preset::Paper ? "paper" : "refined") +
                             (run.spec.task == Task::Solve ? ", single" : "");
    runId_ = runs_.add({name, std::move(result)}, isLive);
    runs_.showOnly(runId_);
  } else {
    runs_.setResult(runId_, std::move(result), isLive);
  }
  if (!isLive) emit finished(status);
  if (!isLive && hasFailed) emit failed(status);
}

void RunController::onEnded() {
  drainTimer_.stop();
  // After a failure, what was shown of the run stays as its result.
  if (const auto* entry = runs_.find(runId_); entry && entry->isLive) runs_.setResult(runId_, entry->run.result, false);
  if (runId_ == 0) emit finished(tr("The run did not start."));
  setState(State::Idle);
  if (const auto next = std::exchange(next_, std::nullopt)) start(*next);
}

void RunController::setState(State state) {
  if (std::exchange(state_, state) != state) emit stateChanged();
}

void RunController::setPaused(bool paused) {
  if (state_ != State::Running && state_ != State::Paused) return;
  gate_->control([&](Gate::Controls& controls) { controls = {paused, 0, secondsPerRound_}; });
  setState(paused ? State::Paused : State::Running);
}

void RunController::step() {
  if (state_ == State::Paused) gate_->control([](Gate::Controls& controls) { ++controls.stepsAllowed; });
  if (state_ == State::Running) setPaused(true);
}

void RunController::stop() {
  next_.reset();
  if (state_ == State::Idle) return;
  job_.requestStop();
  setState(State::Stopping);
}

void RunController::abandon() {
  next_.reset();
  if (state_ == State::Idle) return;
  job_.abandon();
  runs_.remove(runId_);
  drainTimer_.stop();
  setState(State::Idle);
}

void RunController::setSecondsPerRound(double seconds) {
  secondsPerRound_ = seconds;
  gate_->control([seconds](Gate::Controls& controls) { controls.secondsPerRound = seconds; });
}

}  // namespace smop
