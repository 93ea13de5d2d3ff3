#pragma once

#include <optional>
#include <string>

#include "core/run/run_result.h"

namespace smop {

/// With digits enough to tell it from a limit that it just misses.
std::string gapText(double gap);

/// knee, worst-group, a limit on a gap such as parity_gap<=0.05, or parity_ratio>=0.8.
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
  /// Whether the point's limit held on the held-out rows, and how much of a miss chance explains. Empty without a
  /// limit or such rows.
  std::string describeHeldOut(const MethodResult& method, Index point) const;
  bool limitsRatio() const { return sign_ < 0; }

 private:
  /// The limited measure, with its sign such that less is better.
  Measure excess() const;
  bool isMetBy(double value) const { return sign_ * value <= tolerantLimit(); }
  /// Four fifths can round to just below 0.8.
  double tolerantLimit() const { return sign_ * limit_ + 1e-12; }
  std::string valueText(double value) const;
  std::string distanceText(double distance) const;

  std::string name_;
  bool isRegression_;
  std::optional<TradeOff> focus_;
  Measure limited_;
  double limit_ = 0;
  double sign_ = 1;
};

}  // namespace smop
