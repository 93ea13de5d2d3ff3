#pragma once

#include <optional>
#include <span>

#include "core/fairness/measures.h"

// Rules that choose one point of a front. Each returns nothing when no point qualifies.
namespace smop {

/// The point with the least sum of objectives scaled to [0, 1]. For two, it is the farthest below the line
/// between the ends. A concave or straight front has no such bend, and gives its middle: the least largest objective.
std::optional<Index> pickKnee(const Matrix& values);

std::optional<Index> pickBestWorstGroup(std::span<const Outcome> outcomes);

std::optional<Index> pickSmallestGap(std::span<const Outcome> outcomes, const Measure& gap);

/// Of a regression, the one with the least RMSE.
std::optional<Index> pickMostAccurateWithin(std::span<const Outcome> outcomes, const Measure& gap, double limit);

}  // namespace smop
