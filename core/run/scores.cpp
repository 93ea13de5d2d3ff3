#include "core/run/scores.h"

#include <algorithm>
#include <cmath>

namespace smop {
namespace {

Metric costOf(const Score& score, double value) {
  return score.isImported ? Metric{.whyUndefined = "not known for an imported front"} : Metric{value};
}

/// Two placings of 1,500 points on one surface differ by about 0.3% in hypervolume.
constexpr double kClearHypervolumeShare = 0.997;
/// ω falls by such a factor in one step, so less is a matter of where a run was stopped.
constexpr double kClearOmegaShare = 1.0 / 3;
/// A smaller difference changes sides with the seed.
constexpr double kClearPurityShare = 0.95;
constexpr double kClearTimeShare = 0.8;

/// Short times are mostly noise. Under a second, a difference is believed only if the counts differ too.
bool timesTell(const Score& a, const Score& b) {
  constexpr double kLeastTellingSeconds = 0.25;
  constexpr double kLeastSureSeconds = 1;
  const bool countsDiffer = std::ranges::any_of(std::array{"fev", "hessians"}, [&](const char* key) {
    const ScoreColumn& column = scoreColumn(Task::Front, key);
    return isClearlyBetter(column, a, b) || isClearlyBetter(column, b, a);
  });
  return std::max(a.work.seconds, b.work.seconds) >= (countsDiffer ? kLeastTellingSeconds : kLeastSureSeconds);
}

}  // namespace

const std::vector<ScoreColumn>& scoreColumns(Task task) {
  static const std::vector<ScoreColumn> cost{
      {"fev", "FEV",
       "Function evaluations, in single terms. The refined preset counts each term as it is evaluated. The paper "
       "preset counts as the paper does: "
       "twice the sample sizes an iteration, and all terms for each point put forward for a front.",
       [](const Score& s) { return costOf(s, static_cast<double>(s.work.fev)); }, Better::Lower, true},
      {"seconds", "Time (s)", "The solver's own time, without loading, pauses or drawing.",
       [](const Score& s) { return costOf(s, s.work.seconds); }, Better::Lower, false, true, kClearTimeShare},
      {"gradients", "Gradients", "Gradients of single terms evaluated.",
       [](const Score& s) { return costOf(s, static_cast<double>(s.work.gradients)); }, Better::Lower, true},
      {"hessians", "Hessians",
       "Hessians of single terms, or products with them, evaluated. Those by differences count as gradients.",
       [](const Score& s) { return costOf(s, static_cast<double>(s.work.hessians)); }, Better::Lower, true},
  };
  const auto withCost = [](std::vector<ScoreColumn> columns) {
    for (const ScoreColumn& column : cost) columns.emplace_back(column).isCost = true;
    return columns;
  };
  static const std::vector<ScoreColumn> single = withCost({
      {"iterations", "Iterations", "Iterations made, accepted or not.", [](const Score& s) { return s.steps; },
       Better::Lower, true},
      {"omega", "ω", "How fast all objectives can still fall together, on all terms. 0 at a Pareto critical point.",
       [](const Score& s) { return s.omega; }, Better::Lower, false, false, kClearOmegaShare},
  });
  static const std::vector<ScoreColumn> front = [&] {
    std::vector<ScoreColumn> columns = withCost({
        {"points", "Points", "Points in the front, copies included.",
         [](const Score& s) { return Metric{static_cast<double>(s.front.points)}; }, Better::Neither, true},
        {"distinct", "Distinct", "Points with different objective values. The published procedure keeps many copies.",
         [](const Score& s) { return Metric{static_cast<double>(s.front.distinct)}; }, Better::Higher, true},
        {"purity", "Purity",
         "The share of this front's points that no point of the compared fronts dominates, by more than the accuracy "
         "of any fitted points. 1 is best.",
         [](const Score& s) { return s.front.purity; }, Better::Higher, false, false, kClearPurityShare},
        {"gamma", "Γ",
         "The largest hole: the widest gap between neighbours in any objective. Lower is better, but a front in pieces "
         "has a real gap.",
         [](const Score& s) { return s.front.gamma; }, Better::Lower},
        {"delta", "Δ", "How unevenly the points are spread. 0 is even; near 2, most points coincide.",
         [](const Score& s) { return s.front.delta; }, Better::Lower},
        {"hypervolume", "Hypervolume",
         "The volume dominated below (1.1, 1.1), with the known or pooled front scaled to [0, 1]. Higher is better. "
         "Where "
         "it is an estimate, ± gives its 95% interval.",
         [](const Score& s) { return s.front.hypervolume; }, Better::Higher, false, false, kClearHypervolumeShare},
        {"rounds", "Rounds", "Rounds of the front procedure.", [](const Score& s) { return s.steps; }, Better::Neither,
         true},
    });
    columns.push_back({"igd", "IGD",
                       "The mean scaled distance from the known or pooled front to this one. Lower is better.",
                       [](const Score& s) { return s.front.igd; }, Better::Lower});
    return columns;
  }();
  return task == Task::Solve ? single : front;
}

const ScoreColumn& scoreColumn(Task task, std::string_view key) {
  return *std::ranges::find(scoreColumns(task), key, &ScoreColumn::key);
}

Score costScore(const MethodResult& method, Index steps, const ProblemInfo& problem) {
  Score score{.name = method.name, .isImported = !method.method};
  score.sameAs = method.sameAs;
  steps = std::min(steps, method.steps());
  score.steps = costOf(score, static_cast<double>(steps));
  if (steps == method.steps()) {
    score.stop = method.stop;
    score.remarks = method.remarks();
  }
  score.work = method.workAfter(steps);
  score.spending = Spending::of(method, steps, problem.termCounts);
  score.isProvisional = steps > 0 && !method.rounds.empty() && method.rounds[steps - 1].estimate;
  if (steps > 0 && !method.trace.empty()) {
    score.omega.value =
        steps == method.steps() && method.front.size() > 0 ? method.front.omegas[0] : method.trace[steps - 1].omega;
  }
  if (std::isnan(score.omega.value)) score.omega.whyUndefined = "no gradient has been evaluated";
  return score;
}

std::vector<Score> scoresOf(const RunResult& result, const Execution& execution) {
  std::vector<Score> scores;
  std::vector<const Matrix*> fronts;
  double accuracy = 0;
  for (const MethodResult& method : result.methods) {
    scores.push_back(costScore(method, method.steps(), result.problem));
    scores.back().name = method.key();
    scores.back().reference = referenceName(result.problem.knownFront);
    fronts.push_back(&method.front.values);
    accuracy = std::max(accuracy, method.accuracy());
  }
  if (result.spec.task == Task::Solve) return scores;
  Comparison comparison = compareFronts(fronts, result.problem.knownFront, execution, accuracy);
  for (std::size_t m = 0; m < scores.size(); ++m) scores[m].front = std::move(comparison.fronts[m]);
  return scores;
}

bool isOrdinaryEnd(StopReason reason) {
  return reason == StopReason::Points || reason == StopReason::Tolerance || reason == StopReason::Complete;
}

const char* referenceName(const Matrix& knownFront) { return knownFront.size() > 0 ? "known" : "pooled"; }

std::string errorText(const Metric& metric) { return metric.error > 0 ? " ± " + roundedText(metric.error, 2) : ""; }

Strings columnTexts(const ScoreColumn& column, const std::vector<Score>& scores) {
  const bool needsExponents =
      std::ranges::any_of(scores, [&](const Score& score) { return needsExponent(column.of(score).value); });
  Strings texts;
  for (const Score& score : scores) {
    const Metric metric = column.of(score);
    if (!metric.isDefined() || !std::isfinite(metric.value)) {
      texts.push_back(metric.isDefined() ? exactText(metric.value) : "–");
    } else {
      texts.push_back(column.isCount ? countText(std::llround(metric.value))
                                     : notationText(metric.value, needsExponents) + errorText(metric));
    }
  }
  return texts;
}

bool isClearlyBetter(const ScoreColumn& column, const Score& a, const Score& b) {
  const std::string_view key = column.key;
  if (column.better == Better::Neither || !column.of(a).isDefined() || !column.of(b).isDefined()) return false;
  if (key == "omega" && (a.stop == StopReason::Tolerance || b.stop == StopReason::Tolerance))
    return b.stop != StopReason::Tolerance;
  if (key == "seconds" && !timesTell(a, b)) return false;
  const double less = column.of(column.better == Better::Lower ? a : b).value + column.of(a).error + column.of(b).error;
  const double more = column.of(column.better == Better::Lower ? b : a).value;
  // A method that uses no gradients has not saved any.
  return less < more && less <= column.clearShare * more && !(column.isCost && less == 0);
}

std::vector<bool> bestAmong(const ScoreColumn& column, const std::vector<Score>& scores) {
  std::vector<bool> best;
  for (const Score& score : scores) {
    best.push_back(
        std::ranges::any_of(scores, [&](const Score& other) { return isClearlyBetter(column, score, other); }) &&
        std::ranges::none_of(scores, [&](const Score& other) { return isClearlyBetter(column, other, score); }));
  }
  return best;
}

}  // namespace smop
