#pragma once

#include "core/problem/objectives.h"

namespace smop {

struct Stationarity {
  Vector weights;
  Vector shortest;  ///< v, the shortest vector in the convex hull of the gradients.
  double omega = kUndefined;
};

/// -v is the steepest common descent direction (Fliege and Svaiter, "Steepest descent methods for multicriteria
/// optimization", 2000). The gradients are the columns. ω is undefined when one of them is.
Stationarity stationarity(const Matrix& gradients);

/// v for these gradients at an evaluated point. The normals of the bounds and constraints that bind there may be added
/// to their hull, so it is 0 at a KKT point. Undefined if a gradient is.
Vector kktResidual(const Shape& shape, const Vector& x, const Matrix& gradients, const Evaluation& at,
                   const Execution& execution = Execution());

/// The length of that for the objectives' own gradients, or on a kink for the best of their subgradients. Undefined
/// where no variable is continuous.
double omegaOf(const Shape& shape, const Vector& x, const Evaluation& at, const Execution& execution = Execution());

}  // namespace smop
