#include "core/base/execution.h"

#include <algorithm>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <system_error>
#include <vector>

#include <list>
#include "core/base/errors.h"
#include "core/base/system.h"
#include "core/base/thread.h"

namespace smop {

// Debian's TBB and OpenMP are not built for ThreadSanitizer, which could then check none of the parallel code.
class Execution::Pool {
 public:
  explicit Pool(int helpers) {
    try {
      for (int i = 0; i < helpers; ++i) helpers_.emplace_back([this] { serve(); });
    } catch (const std::system_error&) {
      return;  // The system has no more threads to give; fewer compute the same numbers.
    }
  }

  Pool(const Pool&) = delete;
  Pool& operator=(const Pool&) = delete;

  ~Pool() {
    {
      const std::scoped_lock lock(mutex_);
      isClosing_ = true;
    }
    changed_.notify_all();
  }

  void run(std::ptrdiff_t count, const std::function<void(std::ptrdiff_t)>& task) {
    Job job{.task = task, .count = count};
    std::unique_lock lock(mutex_);
    open_.push_back(&job);
    changed_.notify_all();
    while (job.next < job.count) runOneTask(job, lock);
    changed_.wait(lock, [&job] { return job.running == 0; });
    if (job.failure) std::rethrow_exception(job.failure);
  }

 private:
  struct Job {
    const std::function<void(std::ptrdiff_t)>& task;
    std::ptrdiff_t count = 0;
    std::ptrdiff_t next = 0;
    std::ptrdiff_t running = 0;
    std::ptrdiff_t failedTask = 0;
    std::exception_ptr failure = nullptr;
  };

  void serve() {
    std::unique_lock lock(mutex_);
    while (!isClosing_) open_.empty() ? changed_.wait(lock) : runOneTask(*open_.front(), lock);
  }

  void runOneTask(Job& job, std::unique_lock<std::mutex>& lock) {
    const std::ptrdiff_t index = job.next++;
    if (job.next == job.count) std::erase(open_, &job);
    ++job.running;
    lock.unlock();
    std::exception_ptr failure;
    try {
      job.task(index);
    } catch (...) {
      failure = std::current_exception();
    }
    lock.lock();
    if (failure && (!job.failure || index < job.failedTask)) {
      job.failure = std::move(failure);
      job.failedTask = index;
      job.next = job.count;
      std::erase(open_, &job);
    }
    if (--job.running == 0 && job.next == job.count) changed_.notify_all();
  }

  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<Job*> open_;
  bool isClosing_ = false;
  std::list<os::Thread> helpers_;  // Last, so that they are joined before the rest goes.
};

Execution::Execution(int threads, StopToken stop) : stop_(std::move(stop)) {
  const int total = threads > 0 ? threads : os::availableCores();
  if (total > 1) pool_ = std::make_shared<Pool>(total - 1);
}

void Execution::forEach(std::ptrdiff_t count, const std::function<void(std::ptrdiff_t)>& task) const {
  const auto guarded = [&](std::ptrdiff_t index) {
    throwIfStopped();
    task(index);
  };
  if (pool_ && count > 1) {
    pool_->run(count, guarded);
  } else {
    for (std::ptrdiff_t index = 0; index < count; ++index) guarded(index);
  }
}

void Execution::forEachRun(std::ptrdiff_t count,
                           const std::function<void(std::ptrdiff_t, std::ptrdiff_t)>& task) const {
  constexpr std::ptrdiff_t kRun = 128;
  forEach((count + kRun - 1) / kRun, [&](std::ptrdiff_t run) { task(run * kRun, std::min(count, (run + 1) * kRun)); });
}

void Execution::throwIfStopped() const {
  if (stop_.isRequested()) throw Cancelled();
  if (deadline_ && std::chrono::steady_clock::now() >= *deadline_) throw LimitReached(true);
}

Execution Execution::within(double seconds) const {
  constexpr double kLongest = 1e9;  // The clock's ticks would overflow.
  Execution copy = *this;
  copy.deadline_ = std::chrono::steady_clock::now() + std::chrono::duration_cast<std::chrono::steady_clock::duration>(
                                                          std::chrono::duration<double>(std::min(seconds, kLongest)));
  return copy;
}

Execution Execution::serial() const {
  Execution copy = *this;
  copy.pool_.reset();
  return copy;
}

Execution Execution::unstoppable() const {
  Execution copy = *this;
  copy.stop_ = {};
  return copy;
}

}  // namespace smop
