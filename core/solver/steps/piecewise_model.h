#pragma once

#include <vector>

#include "core/problem/kink.h"
#include "core/problem/structured_hessian.h"

namespace smop {

/// m(d) = ½ dᵀHd + the sum over groups of the largest piece, levels_k + slopes_k·d, for low ≤ d ≤ high.
///
/// The objectives of a scalarisation are group 0. The penalty of a constraint is another, with 0 for its first piece,
/// and for an equality two opposite pieces after that. A piece may also have multiples of some kinks added to it.
struct PiecewiseModel {
  Vector levels;
  std::vector<SparseVector> slopes;  ///< Of each piece.
  std::vector<Index> groups;         ///< Of each piece, numbered from 0 without gaps.
  StructuredHessian hessian;         ///< It need not be definite.
  Vector low;                        ///< Finite, and the box holds 0.
  Vector high;
  Kinks kinks = {};  ///< Their own weights are not used.
  /// For each kink, the pieces that it is added to, with positive factors.
  std::vector<SparseVector> usesOfKinks = {};

  /// How much each piece changes by a step.
  Vector risesAt(const Vector& step) const;
  /// For each group, the number of its largest piece.
  std::vector<Index> largestOfGroups(const Vector& pieces) const;
  double valueAt(const Vector& step) const;
};

struct PiecewiseStep {
  Vector step;
  Vector weights;  ///< The multipliers of the pieces, which sum to 1 in each group.
  KinkMultipliers ofKinks = {};
};

}  // namespace smop
