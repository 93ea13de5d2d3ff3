#pragma once

#include <span>

#include "core/solver/descent.h"

namespace smop {

/// One iteration of Algorithm 1 for each descent. SMOP, SMOP-S and DMOP differ in their samples, and DMOP skips the
/// test on ω. A descent that finds itself converged or undefined stops without an iteration.
void iterateTrustRegion(const SolverContext& context, std::span<Descent* const> descents);

}  // namespace smop
