#pragma once

#include <map>
#include <mutex>

#include "ui/plots/progress_plots.h"

namespace smop {

/// Scores the tracks, and remembers the last results: a replay or a filter asks for the same fronts many times a
/// second. Safe to share between threads.
class Scorekeeper {
 public:
  struct Standing {
    Comparison comparison;
    double resolution = kUndefined;      ///< Of the distances.
    std::vector<Vector> distances = {};  ///< Of each track's points from the known front, or else from the others'.
  };

  /// Without a known front, earlier rounds are measured against the latest ones pooled, so that a replay has one
  /// yardstick.
  Standing standingOf(const Tracks& tracks, const Matrix& knownFront, const Execution& execution);
  std::vector<Hypervolumes> hypervolumesOf(const Tracks& tracks, const Extent& extent, const Execution& execution);

 private:
  using SharedMatrix = std::shared_ptr<const Matrix>;

  std::mutex mutex_;
  std::vector<std::weak_ptr<const Matrix>> fronts_;
  Index knownPoints_ = 0;
  Standing standing_;
  Extent extent_;
  std::map<std::weak_ptr<const Matrix>, double, std::owner_less<>> volumes_;
};

}  // namespace smop
