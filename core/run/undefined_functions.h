#pragma once

#include "core/formula/stated_problem.h"
#include "core/problem/objectives.h"
#include "core/run/run_result.h"

namespace smop {

/// For each method that failed because nothing was defined: names the function, and the operation if that can be told.
void explainUndefined(RunResult& result, const formula::StatedProblem& stated, const Objectives& objectives,
                      const Execution& execution);

}  // namespace smop
