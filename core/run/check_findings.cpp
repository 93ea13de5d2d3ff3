#include "core/run/check_findings.h"

#include <algorithm>
#include <cmath>

#include "core/problem/feasibility.h"

namespace smop {
namespace {

constexpr double kErrorsOfDoubt = 3;
// A smaller miss is not worth a sentence, however sure it is.
constexpr double kShareOfLimit = 0.002;
constexpr double kShareOfRange = 0.01;
constexpr double kShareOfProbability = 0.25;

/// Where a function is worse on the fresh terms than it should be.
struct Miss {
  Index count = 0;
  Index worst = 0;  ///< A column of the check.
  double excess = 0;
  double allowed = 0;
};

class Examiner {
 public:
  Examiner(const RunResult& result, const MethodResult& method, const formula::StatedProblem& problem)
      : info_(result.problem),
        options_(result.spec.problem.termOptions()),
        front_(method.front),
        check_(method.check),
        problem_(problem) {}

  Strings findings() {
    constexpr std::size_t kMostSentences = 2;
    for (Index k = 0; k < std::ssize(problem_.constraints); ++k) examineConstraint(k);
    for (Index i = 0; i < info_.objectiveCount(); ++i) examineObjective(i);
    if (const Index others = std::ssize(sentences_) - Index{kMostSentences}; others > 0) {
      sentences_.resize(kMostSentences);
      sentences_.push_back("There " + std::string(others == 1 ? "is " : "are ") +
                           countText(others, "more such finding") + ".");
    }
    if (!sentences_.empty()) sentences_.front().insert(0, "On " + check_.termsText() + ", ");
    for (std::size_t k = 1; k < sentences_.size(); ++k)
      sentences_[k][0] = static_cast<char>(std::toupper(sentences_[k][0]));
    if (neededDraws_ > 0) sentences_.push_back(advice());
    return sentences_;
  }

 private:
  /// `excessAt` gives how much worse a column of the check is, and how much would not matter.
  Miss missOf(Index function, double errorFactor, const std::function<std::pair<double, double>(Index)>& excessAt) {
    Miss miss;
    Index undefined = 0;
    for (Index c = 0; c < check_.values.cols(); ++c) {
      const auto [excess, slight] = excessAt(c);
      const double allowed = std::max(kErrorsOfDoubt * errorFactor * check_.errors(function, c), slight);
      if (!std::isfinite(check_.values(function, c))) ++undefined;
      if (!(excess > allowed) || std::isinf(excess)) continue;
      ++miss.count;
      if (excess > miss.excess) miss = {miss.count, c, excess, allowed};
    }
    if (undefined > 0)
      sentences_.push_back(nameOf(function) + " is undefined or infinite" + whereText(undefined) + ".");
    const formula::Tape& tape = problem_.functions()[function]->tape;
    const bool isDrawn =
        !tape.randoms.empty() || options_.noiseWidth > 0 || std::ranges::count(sourcesOf(tape), formula::kDrawn) > 0;
    // One run of Sobol's points is at least as even as the check's, so with as many it errs no more than the check.
    if (miss.count > 0 && isDrawn) {
      const double ratio = kErrorsOfDoubt * check_.errors(function, miss.worst) / miss.allowed;
      neededDraws_ = std::max({neededDraws_, 1.0, ratio * ratio * static_cast<double>(check_.draws)});
    }
    return miss;
  }

  std::string nameOf(Index function) const {
    const Index q = info_.objectiveCount();
    return function < q ? "the objective " + inQuotes(info_.objectiveNames[function])
                        : "the constraint " + inQuotes(info_.design.constraintNames[function - q]);
  }

  std::string whereText(Index count) const {
    const Index all = std::ssize(check_.points);
    return all == 1
               ? ""
               : " at " + countText(count) + " of " + countText(all, all < front_.size() ? "checked point" : "point");
  }

  std::string withError(double value, Index function, Index column) const {
    return roundedText(value, 3) + " ± " + roundedText(check_.errors(function, column), 2);
  }

  void examineConstraint(Index k) {
    const formula::Constraint& constraint = problem_.constraints[k];
    const Index function = info_.objectiveCount() + k;
    const formula::Limit limit = constraint.limit.value_or(formula::Limit());
    const Miss miss = missOf(function, 1, [&](Index c) {
      const double value = check_.values(function, c);
      const double unit = constraintNear(info_.design.constraints, front_.unitsAt(check_.points[c]), k).unit;
      const double scale = constraint.chance  ? constraint.chance->scale * constraint.chance->limit
                           : limit.value != 0 ? std::abs(limit.value)
                                              : unit;
      return std::pair(constraint.isEquality ? std::abs(value) : value, kShareOfLimit * scale);
    });
    if (miss.count == 0) return;
    const double value = check_.values(function, miss.worst);
    sentences_.push_back(nameOf(function) + " fails" + whereText(miss.count) + ": " +
                         (constraint.limit
                              ? "it reaches " +
                                    withError(limit.value + (limit.isUpper ? value : -value), function, miss.worst) +
                                    ", against a limit of " + roundedText(limit.value)
                              : "by up to " + withError(miss.excess, function, miss.worst)) +
                         ".");
  }

  void examineObjective(Index i) {
    const formula::Tape& tape = problem_.objectives[i].tape;
    const bool isProbability =
        !tape.blocks.empty() && tape.blocks.back().statistic.kind == formula::Statistic::Kind::Probability;
    const double range = front_.values.row(i).maxCoeff() - front_.values.row(i).minCoeff();
    // The rows that a method saw are a sample too, and cannot be made more.
    const double errorFactor = check_.heldOutRows > 0 ? 1 / std::sqrt(1 - options_.holdOut) : 1;
    const auto ownAt = [&](Index c) { return front_.values(i, check_.points[c]); };
    const Miss miss = missOf(i, errorFactor, [&](Index c) {
      const double slight = kShareOfRange * (range > 0 ? range : std::abs(ownAt(c)));
      return std::pair(check_.values(i, c) - ownAt(c),
                       isProbability ? std::min(slight, kShareOfProbability * std::abs(ownAt(c))) : slight);
    });
    if (miss.count == 0) return;
    const double sign = info_.design.signOf(i);
    sentences_.push_back(nameOf(i) + " is worse than it looks" + whereText(miss.count) + ": " +
                         withError(sign * check_.values(i, miss.worst), i, miss.worst) + " where the " +
                         (front_.size() > 1 ? "front" : "result") + " has " + roundedText(sign * ownAt(miss.worst), 3) +
                         ".");
  }

  std::string advice() const {
    constexpr double kRun = 4096;
    constexpr double kLeastGrowth = 4;
    const auto drawn = static_cast<double>(drawCount(problem_, options_));
    const auto most = static_cast<double>(mostDraws(problem_, options_));
    const bool isSobol = usesSobol(problem_, options_);
    const double wanted = kRun * std::ceil(std::max(neededDraws_, (isSobol ? kLeastGrowth : 1) * drawn) / kRun);
    if (isSobol && drawn >= most) return "No more can be drawn, so leave a margin.";
    return "--samples " + std::to_string(std::llround(std::min(wanted, most))) +
           (isSobol ? "" : " with --draws sobol") + (wanted > most ? " would help." : " should mend that.");
  }

  const ProblemInfo& info_;
  formula::TermOptions options_;
  const Front& front_;
  const Check& check_;
  const formula::StatedProblem& problem_;
  Strings sentences_;
  double neededDraws_ = 0;
};

/// A random constraint holds on average, which is easily taken for always.
std::string describeAveraged(const MethodResult& method, const formula::StatedProblem& problem,
                             const formula::FreshTrial& trial, const Execution& execution) {
  constexpr double kNoticeableShare = 0.01;
  constexpr Index kPointsTried = 5;
  const std::vector<Index>& points = method.check.points;
  double largest = kNoticeableShare;
  std::string sentence;
  for (Index k = 0; k < std::ssize(problem.outcomes); ++k) {
    const std::string& name = problem.outcomes[k].averagedIn;
    for (Index tried = 0; tried < kPointsTried && !name.empty(); ++tried) {
      const Index point = points[tried * (std::ssize(points) - 1) / (kPointsTried - 1)];
      const double share = trial.chanceOfFailure(k, method.front.points.col(point), execution);
      if (!(share > largest)) continue;
      largest = share;
      sentence = "The constraint " + inQuotes(name) + " limits only a mean: up to " + percentText(share) +
                 " of single " + (trial.sourceOf(k) == formula::kDrawn ? "draws" : "rows") +
                 " break it. prob(...) would limit that share.";
    }
  }
  return sentence;
}

}  // namespace

Strings findingsOn(const RunResult& result, const MethodResult& method, const formula::StatedProblem& problem,
                   const formula::FreshTrial& trial, const Execution& execution) {
  constexpr Index kFewRows = 10;
  if (const Index rows = method.check.heldOutRows; rows > 0 && rows < kFewRows)
    return {"With only " + countText(rows, "held-out row") + ", the check cannot tell whether it holds."};
  Strings findings = Examiner(result, method, problem).findings();
  if (std::string averaged = describeAveraged(method, problem, trial, execution); !averaged.empty())
    findings.push_back(std::move(averaged));
  return findings;
}

}  // namespace smop
