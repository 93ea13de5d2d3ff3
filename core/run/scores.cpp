#include "core/run/scores.h"

#include <algorithm>
#include <cmath>

namespace smop {
namespace {

Metric costOf(const Score& score, double value) {
  return score.isImported ? Metric{.whyUndefined = "not known for an imported front"} : Metric{value};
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
       [](const Score& s) { return costOf(s, s.work.seconds); }, Better::Lower},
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
       [](const Score& s) { return s.omega; }, Better::Lower},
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
         [](const Score& s) { return s.front.purity; }, Better::Higher},
        {"gamma", "Γ",
         "The largest hole: the widest gap between neighbours in any objective. Lower is better, but a front in pieces "
         "has a real gap.",
         [](const Score& s) { return s.front.gamma; }, Better::Lower},
        {"delta", "Δ", "How unevenly the points are spread. 0 is even; near 2, most points coincide.",
         [](const Score& s) { return s.front.delta; }, Better::Lower},
        {"hypervolume", "Hypervolume",
         "The volume dominated below (1.1, 1.1), with the known or pooled front scaled to [0, 1]. Higher is better. An "
         "estimate beyond three objectives.",
         [](const Score& s) { return s.front.hypervolume; }, Better::Higher},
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

Score costScore(const MethodResult& method, Index steps, const ProblemInfo& problem) {
  Score score{.name = method.name, .isImported = !method.method};
  score.isCopy = !method.sameAs.empty();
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

const char* referenceName(const Matrix& knownFront) { return knownFront.size() > 0 ? "known" : "pooled"; }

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
                                     : notationText(metric.value, needsExponents));
    }
  }
  return texts;
}

std::vector<bool> bestAmong(const std::vector<double>& values, Better better) {
  std::vector<double> costs;
  for (const double value : values) {
    const double shown = parseNumber(roundedText(value)).value_or(kUndefined);
    costs.push_back(better == Better::Higher ? -shown : shown);
  }
  const Band range = medianAndRange(costs);
  std::vector<bool> best;
  for (const double cost : costs) best.push_back(better != Better::Neither && cost == range.low && cost < range.high);
  return best;
}

std::vector<bool> bestAmong(const ScoreColumn& column, const std::vector<Score>& scores) {
  std::vector<double> values;
  for (const Score& score : scores)
    values.push_back(column.of(score).isDefined() ? column.of(score).value : kUndefined);
  constexpr double kNoiseInTime = 0.1;
  const Band range = medianAndRange(values);
  const bool isNoise = column.key == std::string_view("seconds") && range.high < (1 + kNoiseInTime) * range.low;
  return bestAmong(values, isNoise ? Better::Neither : column.better);
}

}  // namespace smop
