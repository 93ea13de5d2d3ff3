#include "core/fairness/measures.h"

namespace smop {

std::vector<Measure> gapMeasures() {
  return {
      {"accuracy_gap", "Accuracy gap", "The largest difference in accuracy between two groups.", true,
       &Outcome::accuracyGap},
      {"parity_gap", "Demographic parity gap", "The largest difference in the share of rows predicted positive.", true,
       &Outcome::demographicParityGap},
      {"opportunity_gap", "Equal opportunity gap", "The largest difference in the true positive rate.", true,
       &Outcome::equalOpportunityGap},
      {"odds_gap", "Equalised odds gap", "The larger of the gaps in the true and the false positive rate.", true,
       &Outcome::equalisedOddsGap},
  };
}

std::vector<Measure> allMeasures(const Strings& groupNames) {
  std::vector<Measure> measures{
      {"accuracy", "Accuracy", "The share of all rows predicted correctly.", true, &Outcome::accuracy},
      {"worst_loss", "Worst group loss", "The largest of the groups' mean logistic losses.", false,
       &Outcome::worstLoss},
  };
  std::ranges::move(gapMeasures(), std::back_inserter(measures));
  for (std::size_t g = 0; g < groupNames.size(); ++g) {
    const std::string number = std::to_string(g + 1);
    measures.push_back({"loss" + number, "Loss, " + groupNames[g], "The mean logistic loss, without the ridge term.",
                        false, [g](const Outcome& outcome) { return outcome.groups[g].loss; }});
    for (const GroupRate& rate : kGroupRates) {
      measures.push_back({rate.key + number, rate.label + (", " + groupNames[g]), "", true,
                          [g, of = rate.of](const Outcome& outcome) { return (outcome.groups[g].*of)().middle; }});
    }
  }
  return measures;
}

}  // namespace smop
