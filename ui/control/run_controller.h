#pragma once

#include <QObject>
#include <memory>
#include <optional>

#include "core/run/problem_loader.h"
#include "ui/common/background_job.h"
#include "ui/models/run_list_model.h"

namespace smop {

/// Runs a spec on a worker and keeps the list of runs up to date, at most 25 times a second.
class RunController : public QObject {
  Q_OBJECT

 public:
  enum class State : std::uint8_t { Idle, Running, Paused, Stopping };

  RunController(RunListModel& runs, std::shared_ptr<DatasetCache> cache, int threads, QObject* parent = nullptr);

  State state() const { return state_; }
  /// A run in progress is stopped first, and keeps its partial result.
  void start(const RunSpec& spec, bool paused = false);
  void setPaused(bool paused);
  /// One more iteration or round of each method, and then a pause.
  void step();
  void stop();
  /// Drops a run in progress.
  void abandon();
  /// The least time that a round stays on screen; an iteration gets a tenth. It is not counted as the solver's.
  void setSecondsPerRound(double seconds);

 signals:
  void stateChanged();
  void progressed(const QString& status, double share);
  void finished(const QString& status);
  void failed(const QString& message);

 private:
  class Gate;
  void setState(State state);
  void publish(std::shared_ptr<const RunResult> result, bool isLive);
  void onEnded();

  RunListModel& runs_;
  std::shared_ptr<DatasetCache> cache_;
  std::shared_ptr<Gate> gate_;
  std::optional<RunSpec> next_;
  State state_ = State::Idle;
  double secondsPerRound_ = 0;
  int runId_ = 0;
  QTimer drainTimer_;
  BackgroundJob job_;
};

}  // namespace smop
