#include "ui/control/run_controller.h"

#include "core/run/runner.h"
#include "ui/common/control_names.h"
#include "ui/common/widgets.h"
#include "ui/control/run_gate.h"
#include "ui/models/run_names.h"

namespace smop {

namespace {

QString failuresOf(const RunResult& result) {
  QStringList sentences;
  for (const MethodResult& method : result.methods) {
    if (method.stop && isFailure(*method.stop) && method.sameAs.empty())
      sentences << qt(method.name + " " + method.outcome() + ".");
  }
  return sentences.join(' ');
}

}  // namespace

RunController::RunController(RunListModel& runs, std::shared_ptr<DatasetCache> cache, int threads, QObject* parent)
    : QObject(parent),
      runs_(runs),
      cache_(std::move(cache)),
      gate_(std::make_shared<RunGate>()),
      job_(nullptr, threads) {
  connect(&drainTimer_, &QTimer::timeout, this, &RunController::drain);
  connect(&job_, &BackgroundJob::progressed, this, [this](const QString& stage, double share) {
    if (runId_ == 0) emit progressed(stage + "…", share);
  });
  connect(&job_, &BackgroundJob::failed, this, &RunController::failed);
  connect(&job_, &BackgroundJob::ended, this, &RunController::onEnded);
}

void RunController::start(Order order) {
  if (state_ != State::Idle) {
    stop();
    next_ = std::move(order);
    return;
  }
  order_ = std::move(order);
  const RunSpec spec = order_.specs.front();
  order_.specs.pop_front();
  const bool paused = std::exchange(order_.paused, false);
  runId_ = 0;
  gate_ = std::make_shared<RunGate>();
  gate_->control([&](RunGate::Controls& controls) { controls = {paused, 0, secondsPerRound_, clock_}; });
  job_.start(
      [spec, cache = cache_, gate = gate_](const Monitor& monitor) {
        return std::make_shared<const RunResult>(
            runExperiment(spec, *cache, monitor,
                          {[&](const RunResult& result) { gate->offer(result); },
                           [&](const RunResult& result) { gate->pass(result, monitor.execution.stopToken()); },
                           [&] { return gate->clock(); }, true}));
      },
      [this](std::shared_ptr<const RunResult> result) { publish(std::move(result), false); });
  drainTimer_.start(40);
  setState(paused ? State::Paused : State::Running);
  emit progressed(tr("Starting…"), -1);
}

void RunController::drain() {
  auto [snapshot, readings] = gate_->take();
  if (snapshot || runId_ != 0) moveClocks(readings);
  if (snapshot) publish(std::move(snapshot), true);
}

void RunController::moveClocks(const Readings& readings) {
  if (std::exchange(readings_, readings) != readings) emit clocksMoved(readings);
}

void RunController::publish(std::shared_ptr<const RunResult> result, bool isLive) {
  const RunResult& run = *result;
  const QString failures = failuresOf(run);
  if (isLive) emit progressed(tr("Running…"), progressOf(run));
  if (runId_ == 0) {
    std::vector<RunSpec> earlier;
    for (const RunListModel::Entry& entry : runs_.entries()) earlier.push_back(entry.run.result->spec);
    const std::string name = nameOfRun(run.spec, earlier);
    runId_ = runs_.add({name, std::move(result)}, isLive);
    order_.beside.push_back(runId_);
    runs_.showOnly(order_.beside);
  } else {
    runs_.setResult(runId_, std::move(result), isLive);
  }
  if (!isLive && !failures.isEmpty()) emit failed(withControlNames(failures));
}

void RunController::onEnded() {
  drainTimer_.stop();
  // After a failure, what was shown of the run stays as its result.
  if (const auto* entry = runs_.find(runId_); entry && entry->isLive) runs_.setResult(runId_, entry->run.result, false);
  setState(State::Idle);
  if (Order rest = std::exchange(next_, std::nullopt).value_or(order_); !rest.specs.empty()) start(std::move(rest));
}

void RunController::setState(State state) {
  if (state == State::Idle) moveClocks({kInfinity, kInfinity, kInfinity});
  if (std::exchange(state_, state) != state) emit stateChanged();
}

void RunController::setPaused(bool paused) {
  if (state_ != State::Running && state_ != State::Paused) return;
  gate_->control([&](RunGate::Controls& controls) { controls = {paused, 0, secondsPerRound_, clock_}; });
  setState(paused ? State::Paused : State::Running);
  if (const auto* entry = runs_.find(runId_)) emit progressed(tr("Running…"), progressOf(*entry->run.result));
}

void RunController::step() {
  if (state_ == State::Paused) gate_->control([](RunGate::Controls& controls) { ++controls.stepsAllowed; });
  if (state_ == State::Running) setPaused(true);
}

void RunController::stop() {
  next_.reset();
  order_.specs.clear();
  if (state_ == State::Idle) return;
  job_.requestStop();
  setState(State::Stopping);
}

void RunController::abandon() {
  next_.reset();
  order_.specs.clear();
  if (state_ == State::Idle) return;
  job_.abandon();
  runs_.remove(runId_);
  runs_.showSomething();
  drainTimer_.stop();
  setState(State::Idle);
}

void RunController::setClock(Clock clock) {
  clock_ = clock;
  gate_->control([clock](RunGate::Controls& controls) { controls.clock = clock; });
}

void RunController::setSecondsPerRound(double seconds) {
  secondsPerRound_ = seconds;
  gate_->control([seconds](RunGate::Controls& controls) { controls.secondsPerRound = seconds; });
}

}  // namespace smop
