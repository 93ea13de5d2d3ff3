#pragma once

#include "core/solver/steps/step_model.h"

namespace smop {

/// Steps within a box, for problems with bounds or constraints: sequential quadratic programming on an exact ℓ₁
/// penalty, with a second-order correction against the Maratos effect. Every trial point is within the bounds.
///
/// Its criticality is the root of the predicted decrease, since ω is 0 at infeasible and weakly dominated points too.
///
/// Fletcher's Sℓ₁QP method; Nocedal and Wright, "Numerical Optimization", 2nd edition, section 18.5.
std::shared_ptr<StepModel> makeBoxStep(const SolverContext& context, const Descent& descent);

}  // namespace smop
