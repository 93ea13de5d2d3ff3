#pragma once

#include <cstdint>
#include <vector>

#include "core/base/types.h"

// A set of objective vectors is a matrix with a column for each point.
namespace smop {

enum class Dominance : std::uint8_t {
  Strict,    ///< Better in every objective: the paper's rule.
  Pareto,    ///< No worse in any and better in one. Equal points all survive.
  Distinct,  ///< Like Pareto, but of equal points only the first survives.
};

/// The points that no other dominates, in lexicographic order. Points with a non-finite value never survive.
/// O(n log n) for two objectives, and not much more for a few (Kung, Luccio and Preparata, 1975).
std::vector<Index> nondominated(const Matrix& values, Dominance rule);

Index countDistinct(const Matrix& values);

}  // namespace smop
