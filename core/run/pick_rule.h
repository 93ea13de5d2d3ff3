#pragma once

#include <optional>
#include <string>

#include "core/run/run_result.h"

namespace smop {

/// With digits enough to tell it from a limit that it just misses.
std::string gapText(double gap);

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
