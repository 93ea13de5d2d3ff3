#pragma once

#include "core/fairness/measures.h"
#include "core/loss/trade_off.h"

namespace smop {

/// A model in words.
struct Explanation {
  std::string summary;  ///< Empty for the pooled model itself.
  Strings warnings;
};

/// How each group fares against the pooled model, by the rate that `focus` is about, and what happens to the gaps.
Explanation explain(const Outcome& model, const Outcome& pooled, const Strings& groupNames, TradeOff focus);

/// Whether the pooled model is both more accurate and has the smaller gap.
bool isBeatenByPooled(const Outcome& model, const Outcome& pooled, TradeOff focus);

/// Its overall figure and its gaps with their 95% intervals, on one line.
std::string headlineOf(const Outcome& outcome);

}  // namespace smop
