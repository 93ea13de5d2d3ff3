#pragma once

#include <functional>
#include <string>

#include "core/base/execution.h"

namespace smop {

/// A long job's threads and stop, and where it says how far it is. A share below 0 means unknown.
struct Monitor {
  Execution execution = Execution();
  std::function<void(const std::string& stage, double share)> onProgress = {};

  void report(const std::string& stage, double share) const {
    execution.throwIfStopped();
    if (onProgress) onProgress(stage, share);
  }
};

}  // namespace smop
