#pragma once

#include <vector>

#include "core/base/random.h"
#include "core/front/front_point.h"

namespace smop {

/// Makes new points from known ones, by the mutations and crossings of evolutionary methods. They may be out of bounds.
/// The difference of two points is the mutation of differential evolution (Storn and Price, 1997).
struct Variation {
  const std::vector<Box>& ranges;
  const FrontPoints& front;
  const FrontPoints& nearMisses;  ///< Local solutions that the front only just beats.

  /// Of any kind.
  Vector of(const Vector& parent, Random& random) const;
  /// A step in all variables, of any length from a neighbouring basin to a distant one.
  Vector hopFrom(const Vector& parent, Random& random) const;
};

}  // namespace smop
