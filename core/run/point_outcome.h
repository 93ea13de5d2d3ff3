#pragma once

#include "core/formula/outcomes.h"
#include "core/run/run_result.h"

namespace smop {

/// How one of a problem's random quantities is spread at a point.
struct PointOutcome {
  Strings labels = {};  ///< Of all the problem's outcomes. Empty if it has none, and then so is the rest.
  formula::Outcome outcome = {};
  std::vector<double> values = {};  ///< Ascending. Those that are undefined, or decided whatever x is, are left out.
  std::string terms = {};           ///< "16,384 fresh draws", "179 held-out rows" or "895 rows".
  Band chance = {};                 ///< Of being beyond the limit, with its 95% interval.
};

/// On the check's draws or rows. Throws InputError when a file is gone, or differs from what the run saw.
PointOutcome outcomeAt(const RunResult& result, const Vector& x, Index number, const Execution& execution);

}  // namespace smop
