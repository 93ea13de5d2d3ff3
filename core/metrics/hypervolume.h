#pragma once

#include "core/base/types.h"

namespace smop {

inline constexpr Index kMostObjectivesForExactHypervolume = 3;

/// The volume that the points dominate below (corner, ..., corner). Exact in O(n log n) up to three objectives.
/// Beyond, it is an estimate along fixed directions, good to about 2% and with the same error for like fronts.
///
/// Beume et al., "On the complexity of computing the hypervolume indicator", 2009, has the exact sweep.
double hypervolume(const Matrix& values, double corner);

}  // namespace smop
