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

/// knee, worst-group, or a limit on a gap such as parity_gap<=0.05.
class PickRule {
 public:
  explicit PickRule(const std::string& text, bool isRegression = false);
  /// A point of an assessed front, by its training rows.
  std::optional<Index> apply(const MethodResult& method) const;

  /// The trade-off that is about the rule's gap, if it limits one.
  std::optional<TradeOff> focus() const { return focus_; }
  /// Where no point meets the limit: a sentence with a space before it, or nothing.
  std::string describeNearest(const MethodResult& method) const;
  /// A sentence if the pooled model is the better pick, as it can be on a coarse front.
  std::string describePooledRival(const RunResult& result, const Outcome& picked) const;
  /// The one to try where no point meets the limit, if it is another.
  std::optional<TradeOff> betterTradeOff(const MethodResult& method, TradeOff current) const;

 private:
  std::string name_;
  bool isRegression_;
  std::optional<TradeOff> focus_;
  double limit_ = 0;
};

}  // namespace smop
