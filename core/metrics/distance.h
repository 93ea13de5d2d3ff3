#pragma once

#include "core/metrics/metrics.h"

namespace smop {

/// For a two-objective front sorted by f1: whether it is broken after each point, judged by the gaps round that.
std::vector<bool> breaksOf(const Matrix& values);

/// For each point of `from`, its distance to the nearest of `to`, which is sorted by its first row. `to` is joined by a
/// line from each point to the next where it has no break.
Vector nearestDistances(const Matrix& from, const Matrix& to, const std::vector<bool>& breaks,
                        const Execution& execution);

/// Each point's distance from the reference, in units of the extent. The reference is sorted by f1. With two objectives
/// it is taken as a line through its points, and otherwise as just those.
Vector distancesFrom(const Matrix& reference, const Matrix& points, const Extent& extent, const Execution& execution);

/// How far a point of the true front may lie from the reference, only because that has gaps between its points.
double resolutionOf(const Matrix& reference, const Extent& extent, const Execution& execution);

}  // namespace smop
