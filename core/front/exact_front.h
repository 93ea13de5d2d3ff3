#pragma once

#include "core/front/front_point.h"

namespace smop {

/// The front of a smoothed problem by its exact values, sorted by f1. Points that are then infeasible or dominated are
/// dropped. A stop or a limit leaves those that were done by then, which are spread along the front.
FrontPoints exactFront(FrontPoints points, const Evaluator& evaluator);

}  // namespace smop
