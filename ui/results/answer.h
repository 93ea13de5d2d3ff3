#pragma once

#include "ui/results/chosen.h"

namespace smop {

/// One sentence on what the chosen point gives, or on why there is none.
QString answerOf(const RunResult& result, const Chosen& chosen, const Limits& limits);

/// What speaks against a chosen model.
Strings warningsOn(const RunResult& result, const Chosen& chosen);

/// "≤ 1", "≥ 2" or "1 to 2".
QString limitText(std::pair<double, double> limit);

}  // namespace smop
