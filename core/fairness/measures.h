#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/base/text.h"
#include "core/fairness/group_rates.h"

namespace smop {

/// One number that describes a model. Tables, plots and CSV columns are all made from this list.
struct Measure {
  std::string key;
  std::string label;
  std::string help;
  bool isShare = true;
  std::function<double(const Outcome&)> of;
};

std::vector<Measure> gapMeasures();
/// Accuracy, the worst loss, the gaps, and then each group's loss and rates.
std::vector<Measure> allMeasures(const Strings& groupNames);

struct GroupRate {
  const char* key;
  const char* label;
  Band (GroupOutcome::*of)() const;
};

inline constexpr std::array<GroupRate, 4> kGroupRates{{
    {"accuracy", "Accuracy", &GroupOutcome::accuracy},
    {"tpr", "True positive rate", &GroupOutcome::truePositiveRate},
    {"fpr", "False positive rate", &GroupOutcome::falsePositiveRate},
    {"selection", "Selection rate", &GroupOutcome::selectionRate},
}};

}  // namespace smop
