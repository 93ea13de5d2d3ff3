#pragma once

#include "core/front/front_point.h"

namespace smop {

/// The distinct, nondominated points of both lists, sorted by f1. A newcomer is also dropped when it lies within
/// `separation` of a point that stays (summed over objectives scaled to [0, 1]), unless it is the best in one.
FrontPoints mergeDistinct(FrontPoints front, FrontPoints newcomers, double separation);

}  // namespace smop
