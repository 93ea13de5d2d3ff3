#pragma once

#include <functional>
#include <optional>
#include <span>

#include "core/solver/descent.h"

namespace smop {

/// One iteration of the context's method for each descent.
Work iterate(const SolverContext& context, std::span<Descent* const> descents);

/// Advances the descents in step until each has stopped or made `iterations` iterations, and adds the cost to `work`.
void runDescents(const SolverContext& context, std::span<Descent> descents, Index iterations, Work& work,
                 const std::function<void(const Descent&)>& onIteration = {});

std::optional<StopReason> exceeded(const Budget& budget, const Work& work);

}  // namespace smop
