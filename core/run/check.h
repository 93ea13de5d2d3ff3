#pragma once

#include "core/base/monitor.h"
#include "core/base/text.h"
#include "core/base/types.h"

namespace smop {

namespace formula {
struct StatedProblem;
}
struct RunResult;

/// Points of a front, evaluated on draws or rows that its method has not seen.
struct Check {
  Index draws = 0;
  Index heldOutRows = 0;
  std::vector<Index> points = {};  ///< Ascending. Of a front that is dear to evaluate, an even spread.
  Matrix values = {};              ///< A column for each point: the objectives, and then the constraints.
  Matrix errors = {};              ///< Standard errors.
  Strings findings = {};           ///< A sentence on each thing that did not hold.

  /// "16,384 fresh draws", "179 held-out rows", or both.
  std::string termsText() const;
};

/// Checks every front of the run, if the problem has fresh draws or held-out rows. That is no method's cost. A stop, or
/// a tenth of the limit on time, ends it with the points that are done.
void checkFronts(RunResult& result, const formula::StatedProblem& problem, const Monitor& monitor);

}  // namespace smop
