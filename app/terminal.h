#pragma once

#include <mutex>
#include <string>

#include "app/arguments.h"
#include "core/base/stopwatch.h"

namespace smop {

inline constexpr int kExitFailure = 1;
inline constexpr int kExitUsage = 2;
inline constexpr int kExitInterrupted = 130;

/// A command's surroundings: its threads, a progress line when stderr is a terminal, and Ctrl-C as a stop request.
/// A second Ctrl-C ends the program at once.
class Terminal {
 public:
  explicit Terminal(const Arguments& arguments);
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;
  ~Terminal();

  const Monitor& monitor() const { return monitor_; }
  bool wasInterrupted() const { return monitor_.execution.stopToken().isRequested(); }

  void showProgress(const std::string& stage, double share);
  /// To stdout. Throws InputError if that fails, as on a full disk.
  void print(const std::string& text);
  /// To stderr.
  void note(const Strings& sentences);

 private:
  void clearProgress();

  Monitor monitor_;
  std::mutex mutex_;
  Stopwatch sinceProgress_;
  bool isProgressShown_ = false;
};

Flag threadsFlag();

}  // namespace smop
