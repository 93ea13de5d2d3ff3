#pragma once

#include "core/problem/objectives.h"
#include "core/solver/progress.h"

namespace smop {

/// The usual model, which ignores the groups. The loss over all rows is the sum of the objectives times their `shares`.
Solution pooledModel(const Objectives& objectives, const Vector& shares, const Execution& execution);

}  // namespace smop
