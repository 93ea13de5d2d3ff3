#include "ui/results/chosen.h"

#include "core/base/random.h"
#include "core/fairness/picks.h"
#include "core/run/assessment.h"
#include "core/run/pick_rule.h"
#include "ui/common/widgets.h"
#include "ui/plots/quantities.h"
#include "ui/results/point_tables.h"

namespace smop {
namespace {

using Rule = Choice::Rule;

class Resolver {
 public:
  Resolver(const ShownRun& run, const Choice& choice) : result_(*run.result), choice_(choice) {
    chosen_ = {choice.rule, std::clamp<Index>(choice.method, 0, std::ssize(result_.methods) - 1),
               std::clamp<Index>(choice.objective, 0, result_.problem.objectiveCount() - 1),
               choice.gap.value_or(result_.problem.tradeOff)};
    chosen_.limitsRatio = choice.limitsRatio && !result_.problem.isRegression();
    const auto hasFront = [](const MethodResult& method) { return method.front.size() > 0; };
    if (const auto other = std::ranges::find_if(result_.methods, hasFront);
        !hasFront(result_.methods[chosen_.method]) && other != result_.methods.end())
      chosen_.method = other - result_.methods.begin();
    const MethodResult& whole = result_.methods[chosen_.method];
    const Track track = tracksOf(std::span(&run, 1), {}, {choice.limits, {}}).methods[chosen_.method];
    chosen_.left = indices(whole.front.size());
    std::erase_if(chosen_.left, [&](Index p) { return !track.filteredOut.empty() && track.filteredOut[p]; });
    left_ = {.name = whole.name, .front = {whole.front.values(Eigen::indexing::all, chosen_.left), {}, {}}};
    for (std::size_t k = 0; k < chosen_.left.size() && !whole.training.empty(); ++k)
      left_.training.push_back(whole.training[chosen_.left[k]]);
  }

  Chosen resolve() {
    // A point that the limits do not leave gives way to one that they do.
    if ((chosen_.rule == Rule::ByHand && !std::ranges::binary_search(chosen_.left, choice_.point)) ||
        (chosen_.rule == Rule::Pooled && !choice_.limits.empty()))
      chosen_.rule = Rule::Automatic;
    if (chosen_.rule == Rule::Automatic) chooseRule();
    const bool needsRates = chosen_.rule >= Rule::WithinGap;
    if (result_.methods[chosen_.method].front.size() == 0) {
      chosen_.obstacle = qt(left_.name + " " + result_.methods[chosen_.method].outcome() + ".");
    } else if (needsRates && !result_.pooled) {
      chosen_.obstacle = QObject::tr("Accuracy and gaps have not been measured yet.");
    } else if (chosen_.rule == Rule::Pooled) {
      chosen_.point = PointRef{PointRef::kPooled, 0};
    } else if (std::ranges::count(choice_.limits, kUnreadableLimit, &Limits::value_type::second) > 0) {
      chosen_.obstacle = QObject::tr("Type a limit as a number with a decimal point, or as >= 1, or as 1 to 2.");
    } else if (chosen_.left.empty()) {
      chosen_.obstacle = QObject::tr("No point of the front is within the limits.");
    } else {
      pick();
    }
    return std::move(chosen_);
  }

 private:
  void chooseRule() {
    const ProblemInfo& problem = result_.problem;
    std::vector<Index> free = indices(problem.objectiveCount());
    std::erase_if(free, [&](Index i) { return choice_.limits.contains(objectiveQuantity(problem, i).key); });
    chosen_.rule = free.size() == 1 && !problem.features ? Rule::BestObjective : Rule::Knee;
    if (chosen_.rule == Rule::BestObjective) chosen_.objective = free.front();
    const std::optional<Index> knee = pickKnee(left_.front.values);
    if (knee && result_.pooled && choice_.limits.empty() &&
        isBeatenByPooled(left_.training[*knee], result_.pooled->training.front(), chosen_.gap)) {
      chosen_.rule = Rule::Pooled;
      chosen_.notes.emplace_back("The front's own compromise is less accurate, and has a larger gap.");
    }
  }

  void take(std::optional<Index> place, std::string how) {
    if (place) chosen_.point = PointRef{chosen_.method, chosen_.left[*place]};
    chosen_.how = std::move(how);
  }

  void pick() {
    if (chosen_.rule == Rule::ByHand) chosen_.point = PointRef{chosen_.method, choice_.point};
    if (chosen_.rule == Rule::Knee) take(pickKnee(left_.front.values), "knee");
    if (chosen_.rule == Rule::BestWorstGroup) take(pickBestWorstGroup(left_.training), "best worst group");
    if (chosen_.rule == Rule::WithinGap) pickWithinGap();
    if (chosen_.rule != Rule::BestObjective) return;
    Index best = 0;
    left_.front.values.row(chosen_.objective).minCoeff(&best);
    QString how = bestObjectiveText(result_.problem, chosen_.objective);
    take(best, how.replace(0, 1, how.front().toLower()).toStdString());
  }

  void pickWithinGap() {
    const bool isRegression = result_.problem.isRegression();
    const Measure gap = chosen_.limitedMeasure(result_.problem);
    const std::string typed = choice_.gapLimit.toStdString();
    const double limit = parseNumber(trimmed(isRegression ? typed : replaceAll(typed, "%", ""))).value_or(-1);
    if (limit < 0 || (!isRegression && limit > 100)) {
      chosen_.obstacle = isRegression
                             ? QObject::tr("Type the largest gap that you accept, such as 0.5.")
                             : QObject::tr("Type the largest gap that you accept, in percent, such as 1 or 2.5.");
      if (chosen_.limitsRatio)
        chosen_.obstacle = QObject::tr("Type the least ratio that you accept, in percent, such as 80.");
      return;
    }
    const PickRule rule(gap.key + (chosen_.limitsRatio ? ">=" : "<=") + exactText(isRegression ? limit : limit / 100),
                        isRegression);
    const std::optional<Index> place = rule.apply(left_);
    take(place, gap.shortName + (chosen_.limitsRatio ? " ≥ " : " ≤ ") + exactText(limit) + (isRegression ? "" : "%"));
    if (!place) {
      chosen_.obstacle = qt("No model of this front has " + chosen_.how + "." + rule.describeNearest(left_));
      chosen_.betterTradeOff = rule.betterTradeOff(left_, result_.problem.tradeOff);
      return;
    }
    chosen_.onHeldOut = rule.describeHeldOut(result_.methods[chosen_.method], chosen_.left[*place]);
    if (std::string rival = rule.describePooledRival(result_, left_.training[*place]); !rival.empty())
      chosen_.notes.push_back(std::move(rival));
  }

  const RunResult& result_;
  const Choice& choice_;
  Chosen chosen_;
  MethodResult left_;  ///< The part of the front that the limits leave.
};

}  // namespace

Chosen resolve(const ShownRun& run, const Choice& choice) { return Resolver(run, choice).resolve(); }

std::string nameOf(const RunResult& result, const Chosen& chosen) {
  return pointName(result, chosen.point.value_or(PointRef())) + (chosen.how.empty() ? "" : " (" + chosen.how + ")");
}

QString bestObjectiveText(const ProblemInfo& problem, Index objective) {
  return (problem.design.signOf(objective) > 0 ? QObject::tr("Least %1") : QObject::tr("Most %1"))
      .arg(qt(problem.objectiveNames[objective]));
}

}  // namespace smop
