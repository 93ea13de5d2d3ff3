#pragma once

#include <optional>
#include <vector>

#include "core/solver/descent.h"
#include "core/solver/steps/ball_subproblem.h"
#include "core/solver/steps/cholesky.h"

namespace smop {

/// The second-order part of a run's model: stored Hessians, or products with them when they would be too large.
class Curvature {
 public:
  Curvature(const SolverContext& context, Descent& descent, const Sizes& sizes);

  /// Minimises the model that has these values and gradients of the scalarisation.
  ModelStep step(const Vector& values, const Matrix& gradients, double radius, const Execution& execution);

  /// Stored Hessians are dear to form and cheap to use, so they are worth keeping for the next point.
  bool isStored() const { return !hessians_.empty(); }

  static bool storesHessians(CurvatureForm form, Index dimension);

 private:
  ModelStep stepInSubspace(const Vector& values, const Matrix& gradients, double radius, const Execution& execution);
  Matrix times(const Vector& v);
  Vector precondition(const ModelStep& current, const Vector& residual, const Execution& execution);

  Matrix weights_;
  bool convex_;
  std::vector<Matrix> hessians_;            ///< One for each row of the scalarisation.
  std::vector<HessianOperator> operators_;  ///< One for each objective.
  std::optional<Cholesky> preconditioner_;
};

}  // namespace smop
