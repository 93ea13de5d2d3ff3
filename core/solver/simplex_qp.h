#pragma once

#include "core/base/types.h"

namespace smop {

/// Minimises ½ wᵀQw - b·w over w ≥ 0, Σw = 1, by an active-set method. Q is positive semidefinite.
/// It is apart from the other active-set methods, as its last digits decide the published method's runs.
/// With b = 0 it is Wolfe's method: "Finding the nearest point in a polytope", Mathematical Programming 11, 1976.
Vector minimiseOnSimplex(const Matrix& quadratic, const Vector& linear);

}  // namespace smop
