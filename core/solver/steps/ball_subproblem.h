#pragma once

#include <vector>

#include "core/base/types.h"

namespace smop {

/// m(d) = max_i (values_i + gradients_i·d + ½ dᵀ hessians_i d)
struct QuadraticModel {
  Vector values;
  Matrix gradients;
  std::vector<Matrix> hessians;

  Vector pieces(const Vector& step) const;
  double decrease(const Vector& step) const { return values.maxCoeff() - pieces(step).maxCoeff(); }
};

struct ModelStep {
  Vector step;
  double decrease = 0;  ///< m(0) - m(step)
  Vector weights = {};  ///< The multipliers of the pieces.
  double damping = 0;   ///< The multiplier of the ball, plus the solver's own damping.
};

/// Sets negative eigenvalues to zero. The model then overestimates the function, so its decrease is safe to trust.
void clipNegativeCurvature(Matrix& hessian);

/// The best step along -v within the radius. The Hessians are positive semidefinite, here and below.
ModelStep cauchyStep(const QuadraticModel& model, double radius);

/// Minimises the model within the radius, by Newton's method on the dual. Never worse than the Cauchy step.
/// The ball's multiplier is found as by Moré and Sorensen, "Computing a trust region step", 1983.
ModelStep solveSubproblem(const QuadraticModel& model, double radius);

}  // namespace smop
