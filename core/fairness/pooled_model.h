#pragma once

#include "core/problem/objectives.h"
#include "core/solver/single_run.h"

namespace smop {

/// The baseline that ignores the groups: the minimiser of the mean over all terms of all objectives.
Solution pooledModel(const Objectives& objectives, const Execution& execution);

}  // namespace smop
