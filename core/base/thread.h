#pragma once

#include <functional>
#include <memory>

namespace smop::os {

/// A thread with a main thread's stack. A std::thread on macOS has half a megabyte, which a deeply nested formula
/// overflows. Destruction waits for its work to end.
class Thread {
 public:
  /// Throws std::system_error if the system has no thread to give.
  explicit Thread(std::function<void()> work);
  Thread(const Thread&) = delete;
  Thread& operator=(const Thread&) = delete;
  ~Thread();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace smop::os
