#pragma once

#include <span>

#include "core/solver/descent.h"

namespace smop {

/// One iteration of Liu and Vicente's stochastic multi-gradient method for each descent.
void iterateSmg(const SolverContext& context, std::span<Descent* const> descents);

}  // namespace smop
