#pragma once

#include <memory>

#include "core/front/front_builder.h"

namespace smop {

/// Finds the ends and pieces of the front, then fills its widest gaps from coarse to fine. See docs/method.md.
std::unique_ptr<FrontBuilder> makeRefinedProcedure(const SolverContext& context, const FrontOptions& options);

}  // namespace smop
