#pragma once

#include <vector>

#include "core/front/guess.h"

// What is taken from a sample's front of two objectives. `holes` has an entry for each gap.
namespace smop {

/// The points that are worth correcting on all terms: the ends of each piece, and a few well spread between them.
/// Any more are found sooner by interpolating between those.
std::vector<Index> skeletonOf(const ScaledFront& front, const std::vector<bool>& holes);

/// Values along a smooth curve through the points, to draw until the true ones are known.
Matrix provisionalCurve(const ScaledFront& front, const std::vector<bool>& holes);

}  // namespace smop
