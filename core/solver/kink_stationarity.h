#pragma once

#include "core/base/execution.h"
#include "core/problem/objectives.h"

namespace smop {

/// Whether x lies on a kink of any function.
bool isOnKink(const Vector& x, const Evaluation& at);

/// As `kktResidual`, but on a kink any mix of its sides' gradients may stand for a function's: a subgradient. So it is
/// 0 at a minimum of |x|. It is found as the step that minimises the largest directional derivative plus ½‖d‖².
/// That problem is sparse, so this also suits a point at which many constraints bind.
Vector shortestSubgradient(const Shape& shape, const Vector& x, const Evaluation& at, const Execution& execution);

}  // namespace smop
