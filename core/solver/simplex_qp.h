#pragma once

#include "core/base/types.h"

namespace smop {

/// Minimises ½ wᵀQw - b·w over w ≥ 0, Σw = 1, by an active-set method. Q is positive semidefinite.
Vector minimiseOnSimplex(const Matrix& quadratic, const Vector& linear);

}  // namespace smop
