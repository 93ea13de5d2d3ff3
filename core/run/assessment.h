#pragma once

#include <optional>
#include <string>

#include "core/fairness/explanation.h"
#include "core/run/problem_loader.h"
#include "core/run/run_result.h"

namespace smop {

/// The run's data set. Throws InputError when a file is gone, or differs from what the run saw.
std::shared_ptr<const Dataset> datasetOf(const RunResult& result, DatasetCache& cache, const Monitor& monitor);

/// Adds the pooled baseline, and what each point means for each group on training and held-out rows.
void assess(RunResult& result, DatasetCache& cache, const Monitor& monitor);

/// A sentence for each of the run's files that has moved or changed.
Strings describeChangedFiles(const RunResult& result, const Monitor& monitor);

/// By its training rows; nothing before the run is assessed. The focus is by default the run's own trade-off.
Explanation explainPoint(const RunResult& result, const MethodResult& method, Index point,
                         std::optional<TradeOff> focus = std::nullopt);

}  // namespace smop
