#pragma once

#include "core/base/execution.h"
#include "core/base/types.h"

namespace smop {

/// The shortest vector in the convex hull of the gradients plus the cone of the normals. Both are
/// columns. `bounds` adds the normals of bounds: for each variable, -1 on its lower one, 1 on its upper one, or 0.
/// Unlike simplex_qp it needs no column for each bound.
Vector shortestInHullPlusCone(Matrix gradients, Matrix normals, const Vector& bounds,
                              const Execution& execution = Execution());

}  // namespace smop
