#pragma once

#include "core/problem/objectives.h"
#include "core/solver/progress.h"

namespace smop {

/// The baseline that ignores the groups: the minimiser of the mean over all terms of all objectives, or
/// of the first if that is the pooled loss itself.
Solution pooledModel(const Objectives& objectives, bool isFirstObjective, const Execution& execution);

}  // namespace smop
