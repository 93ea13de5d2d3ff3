#pragma once

#include <string>

#include "core/run/run_result.h"

namespace smop {

/// Another tool's front, or one of ours, as a run with one method. The objectives are the columns f1, f2, ... (or
/// obj1, ...) where the header has them, and otherwise every column but a row number and x1, x2, ...
RunResult readFront(const std::string& path, const Monitor& monitor);

}  // namespace smop
