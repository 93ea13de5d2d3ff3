#pragma once

#include <span>

#include "core/solver/descent.h"

namespace smop {

/// One iteration of Algorithm 1 within bounds and constraints, for each walk. Every point that it evaluates is within
/// the bounds. A walk meets its tolerance when it is feasible, and the model promises less than its square.
Work iterateWithinConstraints(const SolverContext& context, std::span<Walk* const> walks);

}  // namespace smop
