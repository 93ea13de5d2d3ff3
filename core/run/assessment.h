#pragma once

#include <optional>
#include <string>

#include "core/run/problem_loader.h"
#include "core/run/run_result.h"

namespace smop {

/// The run's data set. Throws InputError when a file is gone, or differs from what the run saw.
std::shared_ptr<const Dataset> datasetOf(const RunResult& result, DatasetCache& cache, const Monitor& monitor);

/// Adds the pooled baseline, and what each point means for each group on training and held-out rows.
void assess(RunResult& result, DatasetCache& cache, const Monitor& monitor);

/// A sentence for each of the run's files that has moved or changed.
Strings describeChangedFiles(const RunResult& result, const Monitor& monitor);

/// knee, worst-group, or a limit on a gap such as parity_gap<=0.05.
class PickRule {
 public:
  explicit PickRule(const std::string& text);
  /// A point of an assessed front, by its training rows.
  std::optional<Index> apply(const MethodResult& method) const;

 private:
  std::string name_;
  double limit_ = 0;
};

}  // namespace smop
