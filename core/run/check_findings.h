#pragma once

#include "core/formula/fresh_trial.h"
#include "core/run/run_result.h"

namespace smop {

/// What the method's check shows: constraints that fail, objectives that are worse than they looked, and the number of
/// draws that would mend that. Empty where all holds within the check's error.
Strings findingsOn(const RunResult& result, const MethodResult& method, const formula::StatedProblem& problem,
                   const formula::FreshTrial& trial, const Execution& execution);

}  // namespace smop
