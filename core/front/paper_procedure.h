#pragma once

#include <memory>

#include "core/front/front_builder.h"

namespace smop {

/// Each round adds neighbours at the largest gaps, runs a few iterations from every point, and drops the dominated.
///
/// Krejić, Krklec Jerinkić and Rutešić, "SMOP: Stochastic trust region method for multi-objective problems",
/// Algorithm 2.
std::unique_ptr<FrontBuilder> makePaperProcedure(const SolverContext& context, const FrontOptions& options);

}  // namespace smop
