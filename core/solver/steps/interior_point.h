#pragma once

#include "core/base/execution.h"
#include "core/solver/steps/piecewise_model.h"

namespace smop {

/// A local minimiser, by way of a sparse quadratic program with a variable for each kink. It takes ten or twenty
/// factorisations, however many bounds, constraints and kinks come into play.
PiecewiseStep minimiseByInteriorPoint(const PiecewiseModel& model, const Execution& execution);

/// About how many operations of dense algebra take as long.
double workOfInteriorPoint(const PiecewiseModel& model);

}  // namespace smop
