#pragma once

#include <vector>

#include "core/base/execution.h"
#include "core/base/types.h"

namespace smop {

/// m(d) = ½ dᵀHd + the sum over groups of the largest piece, levels_k + slopes_k·d, for low ≤ d ≤ high.
///
/// The objectives of a scalarisation are one group. The penalty of a constraint is another, with 0 for its first piece.
struct PiecewiseModel {
  Vector levels;
  Matrix slopes;              ///< A column for each piece.
  std::vector<Index> groups;  ///< Of each piece, numbered from 0 without gaps.
  Matrix hessian;             ///< It need not be definite.
  Vector low;                 ///< Finite, and the box holds 0.
  Vector high;

  double valueAt(const Vector& step) const;
};

struct PiecewiseStep {
  Vector step;
  Vector weights;  ///< The multipliers of the pieces, which sum to 1 in each group.
};

/// A local minimiser, by a primal active-set method from 0 (Nocedal and Wright, "Numerical Optimization",
/// section 16.5). Where the step is on the box it is so exactly.
PiecewiseStep minimise(const PiecewiseModel& model, const Execution& execution);

}  // namespace smop
