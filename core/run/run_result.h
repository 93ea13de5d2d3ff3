#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/data/dataset.h"
#include "core/fairness/measures.h"
#include "core/run/check.h"
#include "core/run/design.h"
#include "core/run/run_spec.h"

namespace smop {

/// What a model needs besides its coefficients.
struct FeatureMap {
  Encoding encoding;
  Scaling scaling;
};

/// What is shown of a problem, kept so that results can be viewed without the data.
struct ProblemInfo {
  Index dimension = 0;
  Sizes termCounts = {};
  Strings objectiveNames = {};
  Matrix knownFront = {};
  std::shared_ptr<const FeatureMap> features = nullptr;  ///< For data sets.
  Index heldOutRows = 0;
  Strings notices = {};
  std::vector<FileStamp> files = {};
  Design design = {};
  Strings groupNames = {};
  Sizes groupSizes = {};
  TradeOff tradeOff = TradeOff::Groups;
  GapSmoothing smoothing = {};
  std::string gapNotice = {};  ///< Once assessed, if the gap does not close or was never open. It is not stored.
  bool isBalanced = false;

  Index objectiveCount() const { return std::ssize(objectiveNames); }
  /// Without any, ω is undefined.
  bool hasContinuousVariables() const { return std::ssize(design.discrete) < dimension; }
  bool isRegression() const { return features && features->encoding.isRegression; }
  std::vector<Measure> measures() const { return allMeasures(groupNames, isRegression(), isBalanced); }
  /// "f₁", "cost", "profit (maximised)", or "f₁: loss + ridge, sex = Male".
  std::string axisLabel(Index objective) const;
  /// The objective's own name; empty if it is only numbered, or is a group's loss.
  std::string givenName(Index objective) const;
  /// Names the objective that is unbounded, or the constraint that is not met.
  std::string failureOf(StopReason reason, Index function) const;
};

/// What methods are compared at equal amounts of.
enum class Clock : std::uint8_t { Steps, Fev, Seconds };
double readingOf(Clock clock, Index steps, const Work& work);

struct MethodResult {
  std::string name;
  std::optional<Method> method = std::nullopt;  ///< None for an imported front and the pooled model.
  std::vector<IterationRecord> trace = {};
  std::vector<RoundRecord> rounds = {};
  Front front = {};  ///< Of a single run, its last point.
  std::optional<StopReason> stop = std::nullopt;
  std::vector<Outcome> training = {};  ///< For each point of the front, once assessed.
  std::vector<Outcome> heldOut = {};
  /// One of a front's runs: ω and f at each iterate on all terms, the iteration that led there, and the method's cost.
  std::vector<IterationRecord> followed = {};
  std::string failure = {};  ///< From ProblemInfo::failureOf, where a function is to blame.
  /// The name of the method whose run this repeats, where the two are one method. Otherwise empty.
  std::string sameAs = {};
  Check check = {};

  Index steps() const { return std::ssize(trace) + std::ssize(rounds); }
  Work work() const { return workAfter(steps()); }
  Work workAfter(Index stepsMade) const;
  /// How many iterations or rounds were complete when the clock read this.
  Index stepsBy(Clock clock, double reading) const;
  std::string key() const { return method ? (*method)->key : name; }

  /// How far its values may be from the true ones, in units of the extent.
  double accuracy() const;

  /// Why it stopped, as the rest of a sentence that begins with its name.
  std::string outcome() const;
  /// The front's caveats and what its check found, as sentences.
  Strings remarks() const;

  /// Keeps the rounds' fronts within kHistoryBytes, by forgetting every other one when they outgrow it.
  void addRound(RoundRecord round);
  static constexpr std::size_t kHistoryBytes = std::size_t{32} << 20U;
};

struct RunResult {
  RunSpec spec;
  ProblemInfo problem = {};
  std::vector<MethodResult> methods = {};
  std::optional<MethodResult> pooled = std::nullopt;  ///< The baseline, once assessed.

  bool isImported() const { return !methods.empty() && !methods.front().method; }
  bool wasStopped() const;
};

}  // namespace smop
