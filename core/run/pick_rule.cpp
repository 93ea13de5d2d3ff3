#include "core/run/pick_rule.h"

#include <algorithm>

#include "core/base/errors.h"
#include "core/fairness/picks.h"

namespace smop {

std::string gapText(double gap) { return roundedText(100 * gap, 3) + "%"; }

PickRule::PickRule(const std::string& text, bool isRegression)
    : name_(trimmed(text.substr(0, text.find("<=")))), isRegression_(isRegression) {
  if (text == "knee" || text == "worst-group") return;
  Strings gaps;
  for (const Measure& gap : gapMeasures(isRegression)) gaps.push_back(gap.key);
  limit_ = text.find("<=") == std::string::npos ? -1 : parseShare(text.substr(text.find("<=") + 2)).value_or(-1);
  const auto found = std::ranges::find(gaps, name_);
  if (found == gaps.end() || limit_ < 0 || (isRegression ? text.ends_with('%') : limit_ > 1)) {
    throw InputError("The rule (--pick) is " + inQuotes(text) + ", but must be knee, worst-group or " +
                     (isRegression ? "rmse_gap<=LIMIT, in the label's units."
                                   : "GAP<=LIMIT, with a LIMIT from 0 to 1 and GAP one of " + join(gaps, ", ") + "."));
  }
  focus_ = static_cast<TradeOff>(found - gaps.begin());
}

std::optional<Index> PickRule::apply(const MethodResult& method) const {
  if (focus_) return pickMostAccurateWithin(method.training, gapOf(*focus_, isRegression_), limit_);
  return name_ == "knee" ? pickKnee(method.front.values) : pickBestWorstGroup(method.training);
}

std::string PickRule::describeNearest(const MethodResult& method) const {
  if (!focus_ || method.training.empty()) return {};
  const Measure gap = gapOf(*focus_, isRegression_);
  const auto nearest = pickSmallestGap(method.training, gap);
  if (!nearest) return " That gap is undefined, as fewer than two groups have rows of the class that it counts.";
  const Outcome& outcome = method.training[*nearest];
  return " The nearest has " +
         (isRegression_
              ? roundedText(gap.of(outcome)) + ", at an RMSE of " + roundedText(outcome.rmse())
              : gapText(gap.of(outcome)) + ", at " + percentText(outcome.merit()) + " " + outcome.meritName()) +
         ".";
}

std::string PickRule::describePooledRival(const RunResult& result, const Outcome& picked) const {
  constexpr double kClearLead = 0.001;
  if (!focus_ || !result.pooled || !apply(*result.pooled)) return {};
  const Outcome& pooled = result.pooled->training.front();
  const double lead = isRegression_ ? picked.rmse() / pooled.rmse() - 1 : pooled.merit() - picked.merit();
  return lead > kClearLead ? "The pooled model is within this limit too, and is more accurate." : "";
}

std::optional<TradeOff> PickRule::betterTradeOff(const MethodResult& method, TradeOff current) const {
  const bool isDefined = focus_ && pickSmallestGap(method.training, gapOf(*focus_, isRegression_));
  return isDefined && focus_ != current ? focus_ : std::nullopt;
}

}  // namespace smop
