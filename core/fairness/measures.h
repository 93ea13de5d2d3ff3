#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/base/text.h"
#include "core/fairness/group_rates.h"
#include "core/loss/trade_off.h"

namespace smop {

/// One number that describes a model. Tables, plots and CSV columns are all made from this list.
struct Measure {
  std::string key;
  std::string label;
  std::string help;
  bool isShare = true;
  std::function<double(const Outcome&)> of;
  std::string shortName = {};                         ///< Of a gap, for use in a sentence.
  std::function<Band(const Outcome&)> interval = {};  ///< Of a gap.
};

std::vector<Measure> gapMeasures(bool isRegression);
/// The gap that a trade-off is about.
Measure gapOf(TradeOff tradeOff, bool isRegression);
/// What the four-fifths rule limits.
Measure parityRatio();
/// The overall figures, first the one that the model was asked for; the worst loss, the gaps, and then each group's
/// loss and figures; and last the parity ratio.
std::vector<Measure> allMeasures(const Strings& groupNames, bool isRegression, bool isBalanced);

/// A rate with its interval, or an error of a regression.
struct GroupFigure {
  const char* key;
  const char* label;
  std::function<Band(const GroupOutcome&)> of;
};

std::vector<GroupFigure> groupFigures(bool isRegression);

/// "8.8% (7.9–9.7)", or a dash.
std::string intervalText(const Band& band, bool isShare = true);

}  // namespace smop
