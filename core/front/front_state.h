#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "core/front/correction/corrector.h"
#include "core/front/front_builder.h"
#include "core/front/geometry/gap_planner.h"

namespace smop {

class FrontState;

/// One step of the refined procedure. A round is the work of the first stage that has any.
class Stage {
 public:
  Stage() = default;
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;
  virtual ~Stage() = default;

  virtual Phase phase() const = 0;
  /// Whether it looks for other fronts than the one that is known. Such stages get only part of a budget.
  virtual bool explores() const { return false; }
  /// Whether it has work left even if the front has as many points as are wanted.
  virtual bool isPending(const FrontState& /*state*/) const { return false; }
  /// Returns whether there was anything to do.
  virtual bool advance(FrontState& state) = 0;
};

using Stages = std::vector<std::unique_ptr<Stage>>;

/// The parts of one run of the refined procedure. core/methods/plan.cpp chooses them.
struct FrontPlan {
  FrontOptions options;
  SolverContext onAllTerms;
  std::optional<SolverContext> onSample;  ///< Where given, the front is first found on this.
  double toleranceOnSample = 0;
  /// For a new start on all terms, as smaller samples would mislead the descents like the one that has just failed.
  std::shared_ptr<const DescentMethod> withoutSampling;
  std::shared_ptr<const CorrectionRule> correction;
  bool usesFits = false;
  std::function<std::unique_ptr<GapPlanner>(bool looksConvex)> makePlanner;
  std::function<Stages(bool isOnSample)> makeStages;
};

/// How far the global search has come.
struct SearchProgress {
  bool isNeeded = false;  ///< The problem is not known to be convex, and no limit has ended the search.
  Index passesLeft = 0;   ///< If none of them makes a discovery.
  Index passes = 0;
  Index sizeAtClose = 0;  ///< Of the front, when the passes last ran out.

  /// Counts a pass. The longer discoveries have kept coming, the more passes without one it takes to end the search.
  void countPass(bool hasDiscovered, Index quietPasses);
  /// Whether the first run of passes is still going.
  bool isOpen() const { return sizeAtClose == 0 && passesLeft > 0; }
};

/// What the stages share: the front so far, on a sample or on all terms, and the means to add to it.
class FrontState {
 public:
  FrontState(FrontPlan plan, FrontProgress& reached);

  const FrontPlan& plan() const { return plan_; }
  const FrontOptions& options() const { return plan_.options; }
  bool isOnSample() const { return isOnSample_; }
  /// With the term counts of the sample, while it is on that.
  const Shape& shape() const { return corrector_->shape(); }
  Corrector& corrector() { return *corrector_; }
  GapPlanner& planner() { return *planner_; }

  /// Sorted by f1.
  FrontPoints& front() { return isOnSample_ ? sampled_ : progress.points; }
  /// The global search needs a front of some size to judge by, however few points are wanted in the end.
  Index wanted() const;
  ScaledFront scaled() { return {front(), wanted()}; }

  /// Merges the feasible points into the front. By default only copies are too near to stay.
  void add(FrontPoints found);
  void add(FrontPoints found, double separation);
  /// Corrects the planner's guesses and adds the points. Returns whether there were any guesses.
  /// Coarse points keep their derivatives, for the fits and the preview.
  bool tryGuesses(std::vector<Guess> guesses, bool isCoarse);
  /// Forgets the holes and the guesses tried.
  void restartPlanner() { planner_ = plan_.makePlanner(looksConvex); }

  /// Ends the search before its time, and says so in the caveats.
  void cutSearch(StopReason limit);

  /// Returns the sample's front. The front on all terms is empty yet.
  FrontPoints leaveSample();
  /// What is unbounded, undefined or infeasible on a sample need not be so on all terms.
  void restartOnAllTerms();

  FrontProgress& progress;
  SearchProgress search;
  Salvage salvage;
  bool looksConvex = false;
  Vector largestSpans;    ///< See Significance.
  FrontPoints runnersUp;  ///< Local minimisers that came next after the best on a sample, which may rank them wrongly.

 private:
  void useContext(SolverContext context, double tolerance);
  void dropBeyondLastEnd(FrontPoints& found);

  FrontPlan plan_;
  bool isOnSample_;
  std::unique_ptr<Corrector> corrector_;
  std::unique_ptr<GapPlanner> planner_;
  FrontPoints sampled_;
};

}  // namespace smop
