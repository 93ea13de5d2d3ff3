#pragma once

#include <QString>

#include "core/run/run_result.h"

namespace smop {

/// Rows, features, the label and the size of each group, on a few lines.
QString dataSummary(const ProblemInfo& problem);

/// The formulas and the shape of the front.
QString testProblemSummary(const ProblemSpec& problem);

}  // namespace smop
