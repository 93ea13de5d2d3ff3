#pragma once

#include "core/front/front_point.h"

namespace smop {

/// A point counts as dominated when it gains less than this share of what it loses in the other scaled objectives.
inline constexpr double kLeastTradeOff = 1e-8;

/// Which differences between points count.
struct Significance {
  /// Trade-offs are judged in units of at most these, so that one end at an asymptote cannot hide the rest.
  Vector largestSpans = {};
  double leastTradeOff = kLeastTradeOff;
};

/// The distinct, nondominated points of both lists, sorted by f1. Unless it is the best in an objective, a newcomer is
/// also dropped when it lies within `separation` of a point that stays (summed over objectives scaled to [0, 1]), or
/// when `most` points stay already. Earlier newcomers go first.
/// An objective in which all points differ by no more than rounding counts as constant.
FrontPoints mergeDistinct(FrontPoints front, FrontPoints newcomers, double separation, Index most,
                          const Significance& significance = {});

/// The ends, and then the points that lie farthest from those taken: farthest-first traversal (Gonzalez, 1985).
FrontPoints thinned(FrontPoints front, Index count);

}  // namespace smop
