#pragma once

#include "core/base/types.h"

namespace smop {

struct Stationarity {
  Vector weights;
  Vector shortest;  ///< v, the shortest vector in the convex hull of the gradients.
  double omega = kUndefined;
};

/// The gradients are the columns. ω is undefined when one of them is.
Stationarity stationarity(const Matrix& gradients);

}  // namespace smop
