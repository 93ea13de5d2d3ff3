#pragma once

#include "core/io/json.h"
#include "core/run/run_result.h"

namespace smop {

QJsonObject toJson(const RunResult& result, const Execution& execution);

/// Checks every size, so that what it returns is as safe to show as a fresh result.
RunResult resultFrom(const JsonField& field, const Execution& execution);

}  // namespace smop
