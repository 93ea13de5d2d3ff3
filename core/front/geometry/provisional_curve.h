#pragma once

#include <vector>

#include "core/front/guess.h"

namespace smop {

/// Values along quadratic Bézier curves through a sample's points, to draw until the true ones are known. `holes` has
/// an entry for each gap.
Matrix provisionalCurve(const ScaledFront& front, const std::vector<bool>& holes);

}  // namespace smop
