#pragma once

#include <memory>

#include "core/front/front_state.h"

namespace smop {

/// Plays the plan's stages, which find the ends and pieces of the front and then fill it. See docs/method.md.
std::unique_ptr<FrontBuilder> makeRefinedProcedure(FrontPlan plan);

}  // namespace smop
