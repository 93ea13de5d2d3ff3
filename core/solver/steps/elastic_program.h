#pragma once

#include <vector>

#include "core/base/execution.h"
#include "core/problem/structured_hessian.h"

namespace smop {

/// A sparse quadratic program whose rows may be broken at a price: minimise
///
///     ½ yᵀHy + costs·y + Σ max(most × r, least × r),  where r = level + slope·y for each row.
///
/// So a row's multiplier lies from `least` to `most`. The leading variables have bounds and curvature, and the others
/// neither. Its numbers should be about 1 in size.
struct ElasticProgram {
  struct Row {
    double level = 0;
    SparseVector slope = {};
    double least = 0;
    double most = 0;
  };

  Vector costs;
  Vector low;
  Vector high;
  StructuredHessian hessian = {};  ///< Without a dense part. It need not be definite.
  std::vector<Row> rows = {};
};

struct ElasticSolution {
  Vector y;
  Vector multipliers;
  double largestShift = 0;  ///< That had to be added to the Hessian's diagonal. 0 if the program looked convex.
};

/// A local minimiser, by Mehrotra's predictor-corrector method (Nocedal and Wright, "Numerical Optimization",
/// section 16.6). Negative curvature is made up for by a modified factorisation. A variable that ends at a bound is
/// exactly on it.
ElasticSolution solveElastic(const ElasticProgram& program, const Execution& execution);

}  // namespace smop
