#include "ui/common/background_job.h"

#include "core/base/errors.h"
#include "core/base/system.h"
#include "ui/common/control_names.h"

namespace smop {

BackgroundJob::BackgroundJob(QObject* parent, int threads) : QObject(parent), threads_(threads) {
  // Progress is polled, so that a worker can report as often as it likes without flooding the event loop.
  connect(&progressTimer_, &QTimer::timeout, this, [this] {
    std::unique_lock lock(current_->mutex);
    const QString stage = QString::fromStdString(current_->stage);
    const double share = current_->share;
    lock.unlock();
    if (!stage.isEmpty()) emit progressed(stage, share);
  });
}

BackgroundJob::~BackgroundJob() {
  abandon();
  workers_.clear();
}

void BackgroundJob::launch(std::function<std::function<void()>(const Monitor&)> work) {
  abandon();
  Worker* const worker = current_ = &workers_.emplace_back();
  progressTimer_.start(80);
  const auto finish = [this, worker](std::function<void()> outcome) {
    QMetaObject::invokeMethod(
        this, [this, worker, outcome = std::move(outcome)] { deliver(worker, outcome); }, Qt::QueuedConnection);
  };
  const auto fail = [this, finish](const std::exception& error) {
    finish([this, message = QString::fromStdString(describe(error))] { emit failed(withControlNames(message)); });
  };
  const auto note = [worker](const std::string& stage, double share) {
    const std::scoped_lock lock(worker->mutex);
    worker->stage = stage;
    worker->share = share;
  };
  try {
    worker->thread.emplace([=, threads = threads_, stop = worker->stop.token(), work = std::move(work)] {
      os::lowerThreadPriority();
      try {
        finish(work(Monitor{Execution(threads, stop), note}));
      } catch (const Cancelled&) {
        finish({});
      } catch (const std::exception& error) {
        fail(error);
      }
    });
  } catch (const std::system_error&) {
    fail(std::bad_alloc());  // No room for the thread's stack.
  }
}

void BackgroundJob::deliver(Worker* worker, const std::function<void()>& outcome) {
  const bool isCurrent = worker == current_;
  if (isCurrent) abandon();
  workers_.remove_if([worker](const Worker& other) { return &other == worker; });
  if (!isCurrent) return;
  if (outcome) outcome();
  emit ended();
}

void BackgroundJob::requestStop() {
  if (current_ != nullptr) current_->stop.request();
}

void BackgroundJob::abandon() {
  requestStop();
  current_ = nullptr;
  progressTimer_.stop();
}

}  // namespace smop
