#pragma once

#include <functional>
#include <optional>
#include <span>

#include "core/solver/descent.h"

namespace smop {

/// Advances the descents in step until each has stopped or made `iterations` iterations.
void runDescents(const SolverContext& context, std::span<Descent> descents, Index iterations,
                 const std::function<void(const Descent&)>& onIteration = {});

/// The limit that the account has reached this share of, if any.
std::optional<StopReason> limitReached(const Account& account, double share = 1);

}  // namespace smop
