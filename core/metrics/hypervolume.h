#pragma once

#include <cstdint>

#include "core/base/types.h"

namespace smop {

struct Volume {
  double value = 0;
  double error = 0;  ///< Half the width of its 95% interval; 0 if it is exact.
};

/// Steps of arithmetic that a hypervolume may take: some tenths of a second, or a few milliseconds for each of the many
/// fronts on a curve of progress. Counting steps gives the same number on every machine.
inline constexpr std::int64_t kFullEffort = 100'000'000;
inline constexpr std::int64_t kQuickEffort = 3'000'000;

/// The volume that the points dominate below the corner. It is exact up to three objectives, and beyond where the
/// effort allows. Otherwise it is estimated from random points, which are the same for every front.
Volume hypervolume(const Matrix& values, const Vector& corner, std::int64_t effort = kFullEffort);

}  // namespace smop
