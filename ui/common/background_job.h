#pragma once

#include <QObject>
#include <QTimer>
#include <list>
#include <memory>
#include <mutex>
#include <optional>

#include "core/base/monitor.h"
#include "core/base/thread.h"

namespace smop {

/// Runs one piece of work at a time off the GUI thread, and hands its result back on it. Starting another abandons
/// the last: that is asked to stop, and whatever it returns is dropped. Destruction stops and waits.
class BackgroundJob : public QObject {
  Q_OBJECT

 public:
  explicit BackgroundJob(QObject* parent = nullptr, int threads = 1);
  ~BackgroundJob() override;

  /// `work` takes a Monitor and must own, or outlive this job with, all that it uses. `done` takes its result.
  template <typename Work, typename Done>
  void start(Work work, Done done) {
    launch([work = std::move(work), done = std::move(done)](const Monitor& monitor) mutable -> std::function<void()> {
      if constexpr (std::is_void_v<decltype(work(monitor))>) {
        work(monitor);
        return done;
      } else {
        return [result = std::make_shared<decltype(work(monitor))>(work(monitor)), done] { done(std::move(*result)); };
      }
    });
  }

  /// Work that returns all the same is still delivered.
  void requestStop();
  void abandon();
  bool isRunning() const { return current_ != nullptr; }

 signals:
  void progressed(const QString& stage, double share);
  void failed(const QString& message);
  /// After the result, the failure or the stop.
  void ended();

 private:
  struct Worker {
    std::mutex mutex;
    std::string stage;
    double share = -1;
    StopSource stop;
    std::optional<os::Thread> thread;
  };

  void launch(std::function<std::function<void()>(const Monitor&)> work);
  void deliver(Worker* worker, const std::function<void()>& outcome);

  int threads_;
  QTimer progressTimer_;
  Worker* current_ = nullptr;
  std::list<Worker> workers_;
};

}  // namespace smop
