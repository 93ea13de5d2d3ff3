#pragma once

#include "core/base/execution.h"
#include "core/solver/steps/piecewise_model.h"

namespace smop {

/// A local minimiser. Where the step is on the box it is so exactly.
///
/// A primal active-set method from 0 (Nocedal and Wright, "Numerical Optimization", section 16.5) is quickest while few
/// variables are free and few pieces tied. The interior-point method takes over once that has cost as much as it would
/// itself, and takes any model with kinks.
PiecewiseStep minimise(const PiecewiseModel& model, const Execution& execution);

}  // namespace smop
