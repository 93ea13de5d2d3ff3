#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/base/types.h"

namespace smop {

/// A variable that is a whole number, or one of a list. Its values have ranks, which are whole numbers in a row.
struct DiscreteVariable {
  Index number = 0;
  double firstRank = 0;  ///< A whole number is its own rank. Either end may be infinite.
  double lastRank = 0;
  std::vector<double> listed = {};  ///< In rising order. Empty for whole numbers.

  double count() const { return lastRank - firstRank + 1; }
  double valueAt(double rank) const { return listed.empty() ? rank + 0.0 : listed[static_cast<std::size_t>(rank)]; }

  /// Of the nearest value.
  double rankOf(double value) const {
    if (listed.empty()) return std::clamp(std::round(value), firstRank, lastRank);
    auto above = std::lower_bound(listed.begin(), listed.end() - 1, value);
    if (above != listed.begin() && value - above[-1] < *above - value) --above;
    return static_cast<double>(above - listed.begin());
  }

  double nearest(double value) const { return valueAt(rankOf(value)); }
};

}  // namespace smop
