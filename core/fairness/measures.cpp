#include "core/fairness/measures.h"

#include <cmath>

namespace smop {
namespace {

Measure gapMeasure(const char* key, const char* label, const char* shortName, const char* help,
                   Band (Outcome::*gap)() const, bool isShare = true) {
  return {key, label, help, isShare, [gap](const Outcome& outcome) { return (outcome.*gap)().middle; }, shortName, gap};
}

}  // namespace

std::vector<Measure> gapMeasures(bool isRegression) {
  if (isRegression)
    return {gapMeasure("rmse_gap", "RMSE gap", "RMSE gap", "The largest difference in RMSE between two groups.",
                       &Outcome::rmseGap, false)};
  return {gapMeasure("accuracy_gap", "Accuracy gap", "accuracy gap",
                     "The largest difference in accuracy between two groups.", &Outcome::accuracyGap),
          gapMeasure("parity_gap", "Demographic parity gap", "parity gap",
                     "The largest difference in the share of rows predicted positive.", &Outcome::demographicParityGap),
          gapMeasure("opportunity_gap", "Equal opportunity gap", "opportunity gap",
                     "The largest difference in the true positive rate.", &Outcome::equalOpportunityGap),
          gapMeasure("odds_gap", "Equalised odds gap", "odds gap",
                     "The larger of the gaps in the true and the false positive rate.", &Outcome::equalisedOddsGap)};
}

// The gaps are listed in the order of the trade-offs.
Measure gapOf(TradeOff tradeOff, bool isRegression) {
  return gapMeasures(isRegression)[isRegression ? 0 : static_cast<std::size_t>(tradeOff)];
}

Measure parityRatio() {
  return gapMeasure("parity_ratio", "Parity ratio", "parity ratio",
                    "The least selection rate over the greatest. The four-fifths rule asks for 80% or more.",
                    &Outcome::demographicParityRatio);
}

std::vector<Measure> allMeasures(const Strings& groupNames, bool isRegression, bool isBalanced) {
  const std::string loss = isRegression ? "half the mean squared error" : "the mean logistic loss";
  std::vector<Measure> measures;
  if (isRegression) {
    measures = {{"rmse", "RMSE", "The root of the mean squared error over all rows.", false, &Outcome::rmse},
                {"r2", "R²", "The share of the target's variance that the model explains.", false, &Outcome::rSquared}};
  } else {
    measures = {{"accuracy", "Accuracy", "The share of all rows predicted correctly.", true, &Outcome::accuracy}};
  }
  if (isBalanced) {
    measures.insert(measures.begin(), {"balanced_accuracy", "Balanced accuracy",
                                       "The mean of the two classes' accuracies.", true, &Outcome::balancedAccuracy});
  }
  measures.push_back(
      {"worst_loss", "Worst group loss", "The largest over the groups of " + loss + ".", false, &Outcome::worstLoss});
  std::ranges::move(gapMeasures(isRegression), std::back_inserter(measures));
  for (std::size_t g = 0; g < groupNames.size(); ++g) {
    const std::string number = std::to_string(g + 1);
    measures.push_back({"loss" + number, "Loss, " + groupNames[g], "Without the ridge term: " + loss + ".", false,
                        [g](const Outcome& outcome) { return outcome.groups[g].loss; }});
    for (const GroupFigure& figure : groupFigures(isRegression)) {
      measures.push_back({figure.key + number, figure.label + (", " + groupNames[g]), "", !isRegression,
                          [g, of = figure.of](const Outcome& outcome) { return of(outcome.groups[g]).middle; }});
    }
  }
  if (!isRegression) measures.push_back(parityRatio());
  return measures;
}

std::vector<GroupFigure> groupFigures(bool isRegression) {
  if (isRegression) {
    return {{"rmse", "RMSE", &GroupOutcome::rmseInterval},
            {"mean_error", "Mean error", [](const GroupOutcome& group) { return Band{.middle = group.meanError}; }},
            {"r2_", "R²", [](const GroupOutcome& group) { return Band{.middle = group.rSquared()}; }}};
  }
  return {{"accuracy", "Accuracy", &GroupOutcome::accuracy},
          {"tpr", "True positive rate", &GroupOutcome::truePositiveRate},
          {"fpr", "False positive rate", &GroupOutcome::falsePositiveRate},
          {"selection", "Selection rate", &GroupOutcome::selectionRate}};
}

std::string intervalText(const Band& band, bool isShare) {
  if (std::isnan(band.middle)) return "–";
  const auto text = [isShare](double value) { return isShare ? percentText(value) : roundedText(value); };
  if (std::isnan(band.high)) return text(band.middle);
  return text(band.middle) + replaceAll(" (" + text(band.low) + "–" + text(band.high) + ")", "%", "");
}

}  // namespace smop
