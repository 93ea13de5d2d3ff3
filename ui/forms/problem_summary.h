#pragma once

#include <QString>

#include "core/formula/stated_problem.h"
#include "core/run/run_result.h"

namespace smop {

/// Rows, features, the label and the size of each group, on a few lines.
QString dataSummary(const ProblemInfo& problem);

/// A test problem's formulas, or what another's opening comment says of it.
QString problemSummary(const ProblemSpec& problem, const formula::StatedProblem& stated);

/// How many objectives, variables, constraints and random parameters there are.
QString statementSummary(const formula::StatedProblem& problem);

}  // namespace smop
