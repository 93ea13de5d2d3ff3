#include "core/run/pick_rule.h"

#include <algorithm>

#include <boost/math/special_functions/erf.hpp>
#include <numbers>
#include "core/base/errors.h"
#include "core/fairness/picks.h"

namespace smop {
namespace {

/// The largest of many differences strays further than one does. This is Bonferroni's factor on a 95% interval.
double wideningForPairs(Index groups, Index ratesOfEach) {
  constexpr double kBeyond = 0.05;
  const double pairs = static_cast<double>(ratesOfEach * groups * (groups - 1)) / 2;
  return std::numbers::sqrt2 * boost::math::erfc_inv(kBeyond / pairs) / kNormalQuantile95;
}

}  // namespace

std::string gapText(double gap) { return roundedText(100 * gap, 3) + "%"; }

PickRule::PickRule(const std::string& text, bool isRegression)
    : name_(trimmed(text.substr(0, text.find_first_of("<>")))), isRegression_(isRegression) {
  if (text == "knee" || text == "worst-group") return;
  const std::vector<Measure> gaps = gapMeasures(isRegression);
  const auto found = std::ranges::find(gaps, name_, &Measure::key);
  const bool isRatio = !isRegression && name_ == parityRatio().key;
  const std::size_t sign = text.find(isRatio ? ">=" : "<=");
  limit_ = sign == std::string::npos ? -1 : parseShare(text.substr(sign + 2)).value_or(-1);
  if ((found == gaps.end() && !isRatio) || limit_ < 0 || (isRegression ? text.ends_with('%') : limit_ > 1)) {
    Strings keys;
    for (const Measure& gap : gaps) keys.push_back(gap.key);
    throw InputError("The rule (--pick) is " + inQuotes(text) + ", but must be knee, worst-group" +
                     (isRegression ? " or rmse_gap<=LIMIT, in the label's units."
                                   : ", parity_ratio>=LIMIT or GAP<=LIMIT, with a LIMIT from 0 to 1 and GAP one of " +
                                         join(keys, ", ") + "."));
  }
  focus_ = isRatio ? TradeOff::Parity : static_cast<TradeOff>(found - gaps.begin());
  limited_ = isRatio ? parityRatio() : *found;
  sign_ = isRatio ? -1 : 1;
}

Measure PickRule::excess() const {
  Measure measure = limited_;
  measure.of = [of = limited_.of, sign = sign_](const Outcome& outcome) { return sign * of(outcome); };
  return measure;
}

std::string PickRule::valueText(double value) const { return isRegression_ ? roundedText(value) : gapText(value); }

std::string PickRule::distanceText(double distance) const {
  return isRegression_ ? roundedText(distance, 2) : roundedText(100 * distance, 2) + " points";
}

std::optional<Index> PickRule::apply(const MethodResult& method) const {
  if (focus_) return pickMostAccurateWithin(method.training, excess(), tolerantLimit());
  return name_ == "knee" ? pickKnee(method.front.values) : pickBestWorstGroup(method.training);
}

std::string PickRule::describeNearest(const MethodResult& method) const {
  if (!focus_ || method.training.empty()) return {};
  const auto nearest = pickSmallestGap(method.training, excess());
  if (!nearest) {
    return limitsRatio() ? " That ratio is undefined, as no model selects any row. --balance may help."
                         : " That gap is undefined, as fewer than two groups have rows of the class that it counts.";
  }
  const Outcome& outcome = method.training[*nearest];
  return " The nearest has " + valueText(limited_.of(outcome)) + ", at " +
         (isRegression_ ? "an RMSE of " + roundedText(outcome.rmse())
                        : percentText(outcome.merit()) + " " + outcome.meritName()) +
         ".";
}

std::string PickRule::describeHeldOut(const MethodResult& method, Index point) const {
  if (!focus_ || method.heldOut.empty()) return {};
  const Band trained = limited_.interval(method.training[point]);
  const Band fresh = limited_.interval(method.heldOut[point]);
  if (std::isnan(fresh.middle))
    return "The limit cannot be checked on the held-out rows, as their " + limited_.shortName + " is undefined.";
  const std::string found = " on the held-out rows, whose " + limited_.shortName + " is " + valueText(fresh.middle);
  const auto worseEnd = [this](const Band& band) { return limitsRatio() ? band.low : band.high; };
  if (isMetBy(fresh.middle)) {
    if (isMetBy(worseEnd(fresh)) || std::isnan(fresh.high)) return "The limit held" + found + ".";
    return "The limit held" + found + ". Its 95% interval reaches " + valueText(worseEnd(fresh)) +
           ", so on other rows it may not.";
  }
  const double miss = sign_ * (fresh.middle - limit_);
  const std::string missed = "The limit did not hold" + found + ", a miss of " + distanceText(miss) + ".";
  // Both sets of rows are samples. What the training rows left of the limit has to be used up first.
  const double ofHeldOut = std::abs(fresh.middle - (limitsRatio() ? fresh.high : fresh.low));
  const double ofBoth = std::hypot(ofHeldOut, worseEnd(trained) - trained.middle);
  const double widening = wideningForPairs(std::ssize(method.heldOut[point].groups), focus_ == TradeOff::Odds ? 2 : 1);
  const double chance = std::max(widening * ofHeldOut, widening * ofBoth - sign_ * (limit_ - trained.middle));
  if (std::isnan(chance)) return missed + " They are too few to say whether that is chance.";
  if (chance >= miss)
    return missed + " Chance can explain all of it: with this many rows it reaches " + distanceText(chance) +
           " (95%). More rows would tell.";
  return missed + " Chance can explain " + distanceText(chance) +
         " of it (95%). For the rest, the model fits its own rows too closely, or the held-out rows differ from them.";
}

std::string PickRule::describePooledRival(const RunResult& result, const Outcome& picked) const {
  constexpr double kClearLead = 0.001;
  if (!focus_ || !result.pooled || !apply(*result.pooled)) return {};
  const Outcome& pooled = result.pooled->training.front();
  const double lead = isRegression_ ? picked.rmse() / pooled.rmse() - 1 : pooled.merit() - picked.merit();
  return lead > kClearLead ? "The pooled model is within this limit too, and is more accurate." : "";
}

std::optional<TradeOff> PickRule::betterTradeOff(const MethodResult& method, TradeOff current) const {
  const bool isDefined = focus_ && pickSmallestGap(method.training, excess());
  return isDefined && focus_ != current ? focus_ : std::nullopt;
}

}  // namespace smop
