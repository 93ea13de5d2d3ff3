#pragma once

#include <bit>
#include <vector>

#include "core/base/types.h"

namespace smop {

/// 0 to count - 1, with the two ends first and then ever finer halves, so that any leading part is spread evenly.
inline std::vector<Index> spreadOrder(Index count) {
  std::vector<Index> order;
  if (count > 0) order.push_back(0);
  if (count > 1) order.push_back(count - 1);
  for (auto stride = static_cast<Index>(std::bit_floor(static_cast<std::size_t>(count))); stride > 0; stride /= 2) {
    for (Index k = stride; k < count - 1; k += 2 * stride) order.push_back(k);
  }
  return order;
}

}  // namespace smop
