#pragma once

#include <memory>

#include "core/front/front_builder.h"

namespace smop {

/// Algorithm 2 as published.
std::unique_ptr<FrontBuilder> makePaperProcedure(const SolverContext& context, const FrontOptions& options);

}  // namespace smop
