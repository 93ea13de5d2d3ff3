#pragma once

#include <functional>
#include <optional>
#include <span>

#include "core/solver/descent.h"

namespace smop {

/// One iteration of the context's method for each walk.
Work iterate(const SolverContext& context, std::span<Walk* const> walks);

/// Advances the walks in step until each has stopped or made `iterations` iterations, and adds the cost to `work`.
void runWalks(const SolverContext& context, std::span<Walk> walks, Index iterations, Work& work,
              const std::function<void(const Walk&)>& onIteration = {});

std::optional<StopReason> exceeded(const Budget& budget, const Work& work);

}  // namespace smop
