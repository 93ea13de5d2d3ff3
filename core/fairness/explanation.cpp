#include "core/fairness/explanation.h"

#include <algorithm>
#include <cmath>

#include "core/base/random.h"

namespace smop {
namespace {

/// A smaller change in a rate, or a smaller relative one in an error, is not told group by group.
constexpr double kNoticeable = 0.005;
/// A gap that shrinks by less has not been closed at anyone's cost.
constexpr double kRealClosing = 0.01;
constexpr double kNearlyEveryone = 0.97;
constexpr double kHardlyFewerErrors = 0.9;
constexpr double kRareClass = 1.0 / 3;
/// With fewer rows a rate's 95% interval is about ±15 points or wider.
constexpr double kFewRows = 40;

/// What a group is compared by.
struct Yardstick {
  const char* name;
  const char* rows;
  double (*of)(const GroupOutcome&);
  double (*count)(const GroupOutcome&);
  /// 1 if more is better, -1 if less is. 0 for a rate of being selected, which may be for a loan or for jail.
  double goodSign = 0;
};

std::vector<Yardstick> yardsticksOf(TradeOff focus, bool isRegression) {
  const auto size = [](const GroupOutcome& group) { return group.size(); };
  if (isRegression) return {{"RMSE", "row", [](const GroupOutcome& group) { return group.rmse(); }, size, -1}};
  if (focus == TradeOff::Groups)
    return {{"accuracy", "row", [](const GroupOutcome& group) { return group.accuracy().middle; }, size, 1}};
  if (focus == TradeOff::Parity)
    return {{"selection rate", "row", [](const GroupOutcome& group) { return group.selectionRate().middle; }, size}};
  std::vector<Yardstick> all{{"true positive rate", "positive row",
                              [](const GroupOutcome& group) { return group.truePositiveRate().middle; },
                              [](const GroupOutcome& group) { return group.positives; }}};
  if (focus == TradeOff::Odds) {
    all.push_back({"false positive rate", "negative row",
                   [](const GroupOutcome& group) { return group.falsePositiveRate().middle; },
                   [](const GroupOutcome& group) { return group.negatives; }});
  }
  return all;
}

class Comparer {
 public:
  Comparer(const Outcome& model, const Outcome& pooled, const Strings& names, TradeOff focus)
      : model_(model),
        pooled_(pooled),
        names_(names),
        focus_(focus),
        yardsticks_(yardsticksOf(focus, model.isRegression())) {}

  std::string summary() const {
    const bool isRegression = model_.isRegression();
    const std::string overall = isRegression ? "the RMSE " + movement(pooled_.rmse(), model_.rmse())
                                             : model_.meritName() + " " + movement(pooled_.merit(), model_.merit());
    Strings sides;
    for (const Yardstick& yardstick : yardsticks_) sides.push_back(winnersAndLosers(yardstick));
    Strings gaps;
    for (const Measure& gap : gapMeasures(isRegression)) {
      if (!std::isnan(gap.of(model_))) gaps.push_back(gap.shortName + " " + movement(gap.of(pooled_), gap.of(model_)));
    }
    return "Against the pooled model, " + overall + "; " + join(sides, "; ") + "." +
           (gaps.empty() ? "" : " The " + join(gaps, "; the ") + ".");
  }

  Strings warnings() const {
    Strings all;
    const Measure gap = gapOf(focus_, model_.isRegression());
    if (isBeatenByPooled(model_, pooled_, focus_))
      all.push_back(std::string("The pooled model is better in both ") +
                    (model_.isRegression() ? "RMSE" : model_.meritName()) + " and the " + gap.shortName + ".");
    all.insert(all.end(), {levelling(gap), triviality()});
    std::erase(all, "");
    const auto worst = std::ranges::min_element(model_.groups, {}, &GroupOutcome::rSquared);
    if (worst->rSquared() < 0)
      all.push_back("The model predicts " + names_[worst - model_.groups.begin()] +
                    " worse than that group's mean would (R² " + roundedText(worst->rSquared(), 2) + ").");
    for (const Yardstick& yardstick : yardsticks_) {
      for (const Index g : groupsWith(yardstick, 0, 1))
        all.push_back(names_[g] + " has no " + yardstick.rows + ", so it has no " + yardstick.name +
                      ", and the gap leaves it out.");
      const std::vector<Index> small = groupsWith(yardstick, 1, kFewRows);
      if (small.empty()) continue;
      all.push_back(names_[small.front()] + " has only " +
                    countText(std::llround(yardstick.count(model_.groups[small.front()])), yardstick.rows) +
                    ", too few for its " + yardstick.name + " or the gap to mean much.");
    }
    return all;
  }

 private:
  /// Those with at least `least` and under `most` rows to count, the smallest first.
  std::vector<Index> groupsWith(const Yardstick& yardstick, double least, double most) const {
    const auto rowsOf = [&](Index g) { return yardstick.count(model_.groups[g]); };
    std::vector<Index> groups = indices(std::ssize(names_));
    std::erase_if(groups, [&](Index g) { return rowsOf(g) < least || rowsOf(g) >= most; });
    std::ranges::stable_sort(groups, {}, rowsOf);
    return groups;
  }

  std::string valueText(double value) const { return model_.isRegression() ? roundedText(value) : percentText(value); }

  std::string movement(double before, double after) const {
    if (valueText(before) == valueText(after)) return "stays at " + valueText(after);
    return (after > before ? "rises from " : "falls from ") + valueText(before) + " to " + valueText(after);
  }

  double gainOf(const Yardstick& yardstick, Index group) const {
    const double before = yardstick.of(pooled_.groups[group]);
    return (yardstick.goodSign < 0 ? -1 : 1) * (yardstick.of(model_.groups[group]) - before) /
           (model_.isRegression() ? before : 1);
  }

  /// Those that move most come first.
  std::vector<Index> groupsThatMove(const Yardstick& yardstick, double direction) const {
    std::vector<Index> groups = indices(std::ssize(names_));
    std::erase_if(groups, [&](Index g) { return !(direction * gainOf(yardstick, g) >= kNoticeable); });
    std::ranges::stable_sort(groups, std::greater(), [&](Index g) { return direction * gainOf(yardstick, g); });
    return groups;
  }

  std::string winnersAndLosers(const Yardstick& yardstick) const {
    const bool isJudged = yardstick.goodSign != 0;
    if (groupsThatMove(yardstick, 1).empty() && groupsThatMove(yardstick, -1).empty())
      return std::string("no group's ") + yardstick.name + " changes much";
    const auto side = [&](double direction, const std::string& verb) -> std::string {
      const std::vector<Index> groups = groupsThatMove(yardstick, direction);
      const auto movesAtAll = [&](Index g) { return direction * gainOf(yardstick, g) > 0; };
      if (groups.empty()) {
        return (isJudged ? "no group " + verb : verb + " for no group") +
               (std::ranges::any_of(indices(std::ssize(names_)), movesAtAll) ? (isJudged ? " much" : " by much") : "");
      }
      const Index g = groups.front();
      const std::string others = groups.size() == 2
                                     ? (isJudged ? "as does " : "as for ") + names_[groups.back()]
                                     : (isJudged ? "as do " : "as for ") + countText(std::ssize(groups) - 1) + " more";
      return (isJudged ? names_[g] + " " + verb : verb + " for " + names_[g]) + " (" +
             valueText(yardstick.of(pooled_.groups[g])) + " to " + valueText(yardstick.of(model_.groups[g])) +
             (groups.size() > 1 ? ", " + others : "") + ")";
    };
    return isJudged ? std::string("in ") + yardstick.name + " " + side(1, "gains") + " and " + side(-1, "loses")
                    : std::string("the ") + yardstick.name + " " + side(1, "rises") + " and " + side(-1, "falls");
  }

  /// Where a gap closes from one side alone.
  std::string levelling(const Measure& gap) const {
    const double closing = (gap.of(pooled_) - gap.of(model_)) / (model_.isRegression() ? pooled_.rmse() : 1);
    // Finding fewer positive rows and raising more false alarms are worse predictions, whatever the class means.
    const auto better = [this](const Yardstick& yardstick) { return &yardstick == yardsticks_.data() ? 1.0 : -1.0; };
    const auto moves = [&](double direction) {
      return std::ranges::find_if(yardsticks_, [&](const Yardstick& yardstick) {
        return !groupsThatMove(yardstick, direction * better(yardstick)).empty();
      });
    };
    const bool isSelection = focus_ == TradeOff::Parity && !model_.isRegression();
    const double direction = isSelection && moves(-1) == yardsticks_.end() ? 1 : -1;
    const auto moving = moves(direction);
    if (!(closing > kRealClosing) || moving == yardsticks_.end() || moves(-direction) != yardsticks_.end()) return {};
    const std::string& group = names_[groupsThatMove(*moving, direction * better(*moving)).front()];
    const std::string start = "The " + gap.shortName + " closes only by ";
    if (!isSelection) return start + "predicting " + group + " less well: no group is predicted better.";
    return start + "selecting " + (direction > 0 ? "more of " : "fewer of ") + group + ": no group's rate " +
           (direction > 0 ? "falls." : "rises.");
  }

  /// Such a model has small gaps for nothing.
  std::string triviality() const {
    if (model_.isRegression()) return {};
    const GroupOutcome all = model_.overall();
    const double rarerClass = std::min(all.positives, all.negatives) / all.size();
    const std::string remedy = rarerClass < kRareClass && !model_.isBalanced
                                   ? " --balance gives the rarer class as much weight as the other."
                                   : "";
    if (const double share = model_.selectionRate(); std::max(share, 1 - share) >= kNearlyEveryone) {
      return "The model gives " + percentText(std::max(share, 1 - share)) + " of the rows the " +
             (share > 0.5 ? "positive" : "negative") + " answer, so its small gaps say little." + remedy;
    }
    const double errorOfOneAnswer = model_.isBalanced ? 0.5 : rarerClass;
    if (1 - model_.merit() < kHardlyFewerErrors * errorOfOneAnswer) return {};
    return "The model " + std::string(1 - model_.merit() < errorOfOneAnswer ? "hardly beats" : "does not beat") +
           " always giving one answer: " + percentText(model_.merit()) + " " + model_.meritName() + " against " +
           percentText(1 - errorOfOneAnswer) + "." + remedy;
  }

  const Outcome& model_;
  const Outcome& pooled_;
  const Strings& names_;
  TradeOff focus_;
  std::vector<Yardstick> yardsticks_;
};

}  // namespace

Explanation explain(const Outcome& model, const Outcome& pooled, const Strings& groupNames, TradeOff focus) {
  const Comparer comparer(model, pooled, groupNames, focus);
  return {&model == &pooled ? "" : comparer.summary(), comparer.warnings()};
}

bool isBeatenByPooled(const Outcome& model, const Outcome& pooled, TradeOff focus) {
  const Measure gap = gapOf(focus, model.isRegression());
  const bool isLessAccurate = model.isRegression() ? model.rmse() > pooled.rmse() : model.merit() < pooled.merit();
  return isLessAccurate && gap.of(model) > gap.of(pooled);
}

std::string headlineOf(const Outcome& outcome) {
  if (outcome.isRegression()) {
    const auto text = [](double value) { return intervalText({.middle = value}, false); };
    return "RMSE " + text(outcome.rmse()) + " · R² " + text(outcome.rSquared()) + " · RMSE gap " +
           intervalText(outcome.rmseGap(), false);
  }
  std::string text = "accuracy " + percentText(outcome.accuracy());
  if (outcome.isBalanced) text += " · balanced accuracy " + percentText(outcome.balancedAccuracy());
  for (const Measure& gap : outcome.groups.size() > 1 ? gapMeasures(false) : std::vector<Measure>())
    text += " · " + gap.shortName + " " + intervalText(gap.interval(outcome));
  if (outcome.groups.size() > 1) text += " · parity ratio " + intervalText(outcome.demographicParityRatio());
  return text;
}

}  // namespace smop
