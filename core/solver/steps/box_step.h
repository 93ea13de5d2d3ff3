#pragma once

#include <span>

#include "core/solver/descent.h"

namespace smop {

/// One iteration of Algorithm 1 within bounds and constraints, for each descent. Every point that it evaluates is
/// within the bounds. A descent meets its tolerance when it is feasible, and the model promises less than its square.
void iterateWithinConstraints(const SolverContext& context, std::span<Descent* const> descents);

}  // namespace smop
