#pragma once

#include "core/solver/steps/step_model.h"

namespace smop {

// Steps within a Euclidean ball, for problems without bounds or constraints. Their criticality is ω.

/// The paper's first-order model, whose step is -δ v / ‖v‖.
std::shared_ptr<StepModel> makeSteepestDescentStep(const SolverContext& context, const Descent& descent);

/// The quadratic model of the paper's section 2, with the descent's own Hessians or those that it has borrowed.
std::shared_ptr<StepModel> makeNewtonStep(const SolverContext& context, const Descent& descent);

}  // namespace smop
