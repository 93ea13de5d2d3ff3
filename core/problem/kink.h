#pragma once

#include <vector>

#include "core/base/types.h"

namespace smop {

/// An `abs`, `max` or `min` of a function, seen from a point x. With the function's gradient g, and a sum over its
/// kinks,
///
///     f(x + d) ≈ f(x) + g·d + Σ weight × the largest of (level + slope·d).
///
/// This is the piecewise linearisation of Griewank, "On stable piecewise linearization and generalized algorithmic
/// differentiation", 2013, without the nesting. A concave kink has no pieces, as the tangent lies above it anyway.
struct Kink {
  struct Piece {
    double level = 0;  ///< At most 0. The piece that holds at x has 0.
    SparseVector slope = {};

    /// Whether x is on the kink, as far as this piece goes.
    bool isActiveAt(const Vector& x) const;
  };

  double weight = 0;
  std::vector<Piece> pieces = {};

  double valueAt(const Vector& step) const;
  /// Measures steps in these scales from now on. Returns whether one of at most `reach` can meet the kink.
  bool rescale(const Vector& scales, const Vector& reach);
};

/// Of one function, in an order that does not depend on x.
using Kinks = std::vector<Kink>;

/// For each kink of a function, the multipliers of its pieces, which sum to 1. Empty ones stand for the piece that
/// holds.
using KinkMultipliers = std::vector<Vector>;

}  // namespace smop
