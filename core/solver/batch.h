#pragma once

#include <functional>
#include <optional>
#include <span>

#include "core/base/errors.h"
#include "core/solver/descent.h"

namespace smop {

/// Advances the descents in step until each has stopped or made `iterations` iterations.
/// Each has its own prefix of the terms, so a block of rows is read once for all. A single run is a batch of one.
void runDescents(const SolverContext& context, std::span<Descent> descents, Index iterations,
                 const std::function<void(const Descent&)>& onIteration = {});

std::optional<StopReason> limitReached(const Account& account);
inline StopReason reasonOf(const LimitReached& limit) {
  return limit.isTime ? StopReason::Time : StopReason::Evaluations;
}

}  // namespace smop
