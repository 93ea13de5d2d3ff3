#pragma once

#include <QString>

#include "core/formula/stated_problem.h"
#include "core/run/run_result.h"

namespace smop {

/// Rows, features, the label and the size of each group, on a few lines.
QString dataSummary(const ProblemInfo& problem);

/// A test problem's formulas and the shape of its front, or what a problem of the gallery says of itself.
QString builtInSummary(const ProblemSpec& problem, const formula::StatedProblem& stated);

/// How many objectives, variables, constraints and random parameters there are.
QString statementSummary(const formula::StatedProblem& problem);

}  // namespace smop
