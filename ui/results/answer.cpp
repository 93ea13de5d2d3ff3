#include "ui/results/answer.h"

#include "core/run/assessment.h"
#include "ui/common/widgets.h"
#include "ui/plots/quantities.h"

namespace smop {
namespace {

/// A share in percentage points, without the sign.
std::string pointsText(double share) { return replaceAll(percentText(share), "%", ""); }

std::string changeText(double before, double after, const std::function<std::string(double)>& text) {
  if (text(before) == text(after)) return "stays at " + text(after);
  return (after < before ? "falls from " : "rises from ") + text(before) + " to " + text(after);
}

std::string modelAnswer(const Outcome& model, const Outcome& pooled, const Measure& gap) {
  const auto rounded = [](double value) { return roundedText(value); };
  if (std::isnan(gap.of(model)))
    return "This model's " + gap.shortName + " is undefined, as a group has no rows to count.";
  if (model.isRegression()) {
    if (&model == &pooled)
      return "The pooled model has an RMSE of " + rounded(model.rmse()) + ", with a gap of " + rounded(gap.of(model)) +
             ".";
    return "The RMSE gap " + changeText(gap.of(pooled), gap.of(model), rounded) + ", and the RMSE " +
           changeText(pooled.rmse(), model.rmse(), rounded) + ".";
  }
  const bool isRatio = gap.key == parityRatio().key;
  const auto text = isRatio ? percentText : pointsText;
  const char* unit = isRatio ? "" : " points";
  if (&model == &pooled)
    return "The pooled model is " + percentText(model.merit()) +
           (model.isBalanced ? " accurate with the classes balanced" : " accurate") + ", and its " + gap.shortName +
           " is " + text(gap.of(model)) + unit + ".";
  const std::string change = "The " + gap.shortName + " " + changeText(gap.of(pooled), gap.of(model), text) + unit;
  // Of the rounded figures, so that it agrees with the card.
  const auto asShown = [](double share) { return parseShare(percentText(share)).value_or(share); };
  const double cost = asShown(pooled.merit()) - asShown(model.merit());
  if (cost == 0) return change + ", at the same " + model.meritName() + ".";
  if (cost > 0 && (isRatio ? gap.of(model) > gap.of(pooled) : gap.of(model) < gap.of(pooled)))
    return change + ", for " + pointsText(cost) + " points of " + model.meritName() + ".";
  return change + ", and " + model.meritName() + (cost > 0 ? " falls" : " rises") + " by " +
         pointsText(std::abs(cost)) + " points.";
}

std::string designAnswer(const RunResult& result, const Chosen& chosen, PointRef point, const Limits& limits) {
  constexpr Index kMostNamed = 4;
  const ProblemInfo& problem = result.problem;
  const Front& front = methodOf(result, point).front;
  const Vector values = problem.design.asStated(front.values.col(point.point));
  Strings all;
  Strings conditions;
  for (Index i = 0; i < problem.objectiveCount(); ++i) {
    all.push_back(problem.objectiveNames[i] + (problem.givenName(i).empty() ? " = " : " ") + roundedText(values[i], 3));
    if (const auto limit = limits.find(objectiveQuantity(problem, i).key); limit != limits.end())
      conditions.push_back(problem.objectiveNames[i] +
                           (std::isfinite(limit->second.second - limit->second.first) ? " from " : " ") +
                           limitText(limit->second).toStdString());
  }
  const std::string within = limits.empty() ? ""
                             : conditions.size() == limits.size() && std::ssize(conditions) <= kMostNamed
                                 ? " with " + listText(conditions)
                                 : " within the limits";
  if (chosen.rule == Choice::Rule::BestObjective)
    return "The " + chosen.how + " found" + within + " is " + roundedText(values[chosen.objective], 3) + ".";
  if (problem.objectiveCount() > kMostNamed)
    return countText(std::ssize(chosen.left), "point") + within + " trade the " + countText(problem.objectiveCount()) +
           " objectives against each other.";
  const std::string subject = front.size() == 1                     ? "The point found"
                              : chosen.rule == Choice::Rule::ByHand ? "This point"
                                                                    : "A good compromise" + within;
  return subject + " has " + listText(all) + ".";
}

}  // namespace

QString limitText(std::pair<double, double> limit) {
  const auto text = [](double value) { return qt(roundedText(value, 6)); };
  if (limit == kUnreadableLimit) return "?";
  if (std::isinf(limit.first)) return "≤ " + text(limit.second);
  return std::isinf(limit.second) ? "≥ " + text(limit.first)
                                  : QObject::tr("%1 to %2").arg(text(limit.first), text(limit.second));
}

QString answerOf(const RunResult& result, const Chosen& chosen, const Limits& limits) {
  if (!chosen.point) return chosen.obstacle;
  if (!result.problem.features) return qt(designAnswer(result, chosen, *chosen.point, limits));
  if (!result.pooled) return QObject::tr("The front is found. Its accuracy and gaps have not been measured yet.");
  return qt(modelAnswer(methodOf(result, *chosen.point).training[chosen.point->point], result.pooled->training.front(),
                        chosen.limitedMeasure(result.problem)));
}

Strings warningsOn(const RunResult& result, const Chosen& chosen) {
  constexpr double kNoticeableWidening = 0.02;
  if (!chosen.point || !result.pooled) return {};
  const MethodResult& method = methodOf(result, *chosen.point);
  Strings warnings = explainPoint(result, method, chosen.point->point, chosen.gap).warnings;
  warnings.insert(warnings.end(), chosen.notes.begin(), chosen.notes.end());
  if (!chosen.onHeldOut.empty()) warnings.insert(warnings.begin(), chosen.onHeldOut);
  if (result.problem.isRegression()) return warnings;
  // Closing one gap often opens another.
  const auto widening = [&](const Measure& gap) {
    const double change = gap.of(method.training[chosen.point->point]) - gap.of(result.pooled->training.front());
    return gap.key == gapOf(chosen.gap, false).key || std::isnan(change) ? 0 : change;
  };
  if (const Measure widest = std::ranges::max(gapMeasures(false), {}, widening);
      widening(widest) > kNoticeableWidening) {
    warnings.push_back("The " + widest.shortName + " " +
                       changeText(widest.of(result.pooled->training.front()),
                                  widest.of(method.training[chosen.point->point]), pointsText) +
                       " points.");
  }
  return warnings;
}

}  // namespace smop
