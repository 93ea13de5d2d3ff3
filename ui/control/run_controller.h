#pragma once

#include <QObject>
#include <deque>
#include <memory>
#include <optional>

#include "core/run/problem_loader.h"
#include "ui/common/background_job.h"
#include "ui/models/run_list_model.h"

namespace smop {

class RunGate;

/// A reading for each Clock.
using Readings = std::array<double, 3>;

/// Runs a spec on a worker and keeps the list of runs up to date, at most 25 times a second.
class RunController : public QObject {
  Q_OBJECT

 public:
  enum class State : std::uint8_t { Idle, Running, Paused, Stopping };

  /// Specs to run one after another.
  struct Order {
    std::deque<RunSpec> specs;
    std::vector<int> beside = {};  ///< Runs that stay shown with them.
    bool paused = false;
  };

  RunController(RunListModel& runs, std::shared_ptr<DatasetCache> cache, int threads, QObject* parent = nullptr);

  State state() const { return state_; }
  /// A run in progress is stopped first, and keeps its partial result.
  void start(Order order);
  /// Those that wait for the run in progress.
  const std::deque<RunSpec>& waiting() const { return order_.specs; }
  void setPaused(bool paused);
  /// One more iteration or round of the methods that are behind, and then a pause.
  void step();
  void stop();
  /// Drops a run in progress.
  void abandon();
  /// About how long a round stays on screen: longer the more it costs. That is not counted as the solver's time.
  void setSecondsPerRound(double seconds);
  /// The clock on which the methods are kept level.
  void setClock(Clock clock);

 signals:
  void stateChanged();
  void progressed(const QString& status, double share);
  /// Up to where the live run is to be shown. Infinite once it has ended.
  void clocksMoved(const smop::Readings& readings);
  void failed(const QString& message);

 private:
  void setState(State state);
  void publish(std::shared_ptr<const RunResult> result, bool isLive);
  void drain();
  void moveClocks(const Readings& readings);
  void onEnded();

  RunListModel& runs_;
  std::shared_ptr<DatasetCache> cache_;
  std::shared_ptr<RunGate> gate_;
  Order order_;
  std::optional<Order> next_;
  State state_ = State::Idle;
  double secondsPerRound_ = 0;
  Clock clock_ = Clock::Fev;
  Readings readings_ = {kInfinity, kInfinity, kInfinity};
  int runId_ = 0;
  QTimer drainTimer_;
  BackgroundJob job_;
};

}  // namespace smop
