#include "core/front/refined_procedure.h"

#include <algorithm>
#include <cmath>

#include "core/base/random.h"
#include "core/base/stopwatch.h"
#include "core/front/archive.h"
#include "core/front/geometry/gap_planner.h"
#include "core/front/geometry/provisional_curve.h"
#include "core/front/stages/ends.h"
#include "core/front/stages/global_search.h"
#include "core/front/stages/stretch_fitter.h"
#include "core/problem/feasibility.h"
#include "core/solver/sampling.h"
#include "core/solver/steps/curvature_pool.h"

namespace smop {
namespace {

/// The default radii suit a start box up to this wide, and grow with a wider one.
constexpr double kUsualBoxWidth = 10;
/// A larger share of the terms would make searching on it first dearer than searching on all.
constexpr double kLargestSearchShare = 0.5;
/// Likewise for making the first step of each correction on the sample.
constexpr double kLargestAnticipatingShare = 0.1;
/// Summed over the scaled objectives and in units of 1 / points, half a curve's spacing. The first points lie at
/// random, so they must be two spacings apart to leave the front even.
constexpr double kSeparationOfStarts = 4;
constexpr double kSeparationOfCopies = 0.2;
/// The global search needs a front of some size to judge by, however few points are wanted in the end.
constexpr Index kLeastPointsInSearch = 200;
/// With no more terms than this for an objective, the global search is cheap enough to return as the front grows.
constexpr Index kFewTerms = 8;

/// A sample's gradients are about 0.01 from the true ones, so its nodes need not be solved below that. But only a
/// convex curve can be outlined so roughly: on others, points that are not critical would hide holes.
constexpr double kToleranceOnSample = 0.01 / kNodeStrictness;

Sizes searchSample(const SolverContext& context) {
  Sizes sizes = context.evaluator.shape().termCounts;
  if (context.evaluator.shape().flattensOut || (context.method != Method::Smop && context.method != Method::SmopS))
    return sizes;
  for (Index& size : sizes) size = searchSampleSize(context.options.sampling, size, context.evaluator.dimension());
  return sizes;
}

/// SMOP and SMOP-S take the steps up to the outline on a sample, and then move to all terms. DMOP takes the same
/// steps with all terms for its sample.
class RefinedProcedure final : public FrontBuilder {
 public:
  RefinedProcedure(const SolverContext& context, const FrontOptions& options)
      : FrontBuilder(context, options),
        sample_(context.evaluator.onSample(searchSample(context))),
        whole_(context.evaluator),
        pool_(sample_.shape().termCounts) {
    const Box box = context.evaluator.shape().startBox;
    const double stretch = whole_.shape().isConstrained() ? 1 : std::max(1.0, (box.high - box.low) / kUsualBoxWidth);
    context_.options.trustRegion.radius *= stretch;
    context_.options.trustRegion.maxRadius *= stretch;
    const bool isSecondOrder = context.options.trustRegion.order == ModelOrder::Second;
    beginOn(isSecondOrder && sampleShare() <= kLargestSearchShare ? sample_ : whole_);
  }

 private:
  /// A round takes the first step that has something to do.
  void playRound() override {
    const bool wasBusy = findEnds() || polishEnds() || outline() || searchGlobally() || sketch() || moveToAllTerms() ||
                         fitStretches() || fillGaps() || fillStretches();
    if (!wasBusy && !stop_) stop_ = StopReason::NoGapsLeft;
    // What is unbounded or undefined on a sample need not be so on all terms.
    if (isOnSample() && (log_.takeDivergence() || sampled_.empty())) searchAgainOnAllTerms();
  }

  bool findEnds() {
    if (!front().empty()) return false;
    auto [ends, largestSpans, lookConvex] = descendFromStarts(corrector());
    largestSpans_ = std::move(largestSpans);
    reportIfInfeasible(ends);
    std::erase_if(ends, [this](const FrontPoint& point) { return !corrector().admits(point); });
    if (isOnSample()) runnersUp_ = runnersUp(ends);
    if (!followed_) followed_ = trajectoryToFirstEnd(ends);
    isConvex_ = lookConvex;
    search_ = {context_.seed, isConvex_ || ends.empty() ? 0 : options_.globalPasses,
               !StretchFitter::suits(corrector().context(), options_) &&
                   std::ranges::max(whole_.shape().termCounts) <= kFewTerms};
    startPlanning();
    const double pointsAcross =
        std::pow(static_cast<double>(wanted()), 1 / std::max(1.0, static_cast<double>(whole_.count() - 1)));
    add(std::move(ends), kSeparationOfStarts / pointsAcross);
    for (FrontPoint& point : front()) point.trajectory = &point == &front().front() ? followed_ : nullptr;
    return true;
  }

  void reportIfInfeasible(const FrontPoints& ends) {
    const Shape& shape = whole_.shape();
    if (isOnSample() || ends.empty()) return;
    Violation least{kInfinity};
    for (const FrontPoint& point : ends) {
      const Violation violation = violationOf(shape, point.constraints, point.units);
      if (violation.excess <= least.excess) least = violation;
    }
    if (least.excess > kFeasibilityTolerance) fail(StopReason::Infeasible, whole_.count() + least.constraint);
  }

  bool polishEnds() {
    FrontPoints ends = polisher_.polish(scaled(), corrector());
    return !ends.empty() && add(std::move(ends));
  }

  bool outline() {
    if (front().size() < 2) return false;
    if (tryGuesses(planner_->outline(scaled(), context_.execution()), whole_.count() == 2)) return true;
    // A convex front has no holes to look for, and is outlined by the first nodes of its stretch.
    return isOnSample() && sampled_.size() == 2 && fitStretches();
  }

  /// It leaves at least half of any budget for filling the front.
  bool searchGlobally() {
    if (!search_.isDue(std::ssize(front()))) return false;
    const bool wasOpen = search_.isOpen();
    if (hasSpentHalf()) {
      search_ = {};
    } else {
      GlobalSearch::Finds finds = search_.pass(scaled(), *planner_, corrector());
      add(std::move(finds.points), finds.separation);
      if (search_.endPass(front()) && wasOpen) startPlanning();
    }
    if (wasOpen && !search_.isOpen()) front() = thinned(std::move(front()), options_.points);
    return true;
  }

  bool isSearching() const override { return search_.isOpen(); }

  /// A round of its own, so that the sketch is on screen while the next one works on all terms.
  bool sketch() {
    if (!isOnSample() || whole_.count() != 2 || sampled_.size() < 2 || std::exchange(isSketched_, true)) return false;
    estimate_ = std::make_shared<Matrix>(provisionalCurve(scaled(), planner_->holes(scaled())));
    return true;
  }

  bool fitStretches() {
    if (!StretchFitter::suits(context_, options_) || front().size() < 2) return false;
    const ScaledFront sofar = scaled();
    auto found = fitter_.probe(sofar, planner_->holes(sofar), corrector(),
                               !isOnSample() && sampleShare() <= kLargestAnticipatingShare ? &sample_ : nullptr);
    return found && add(std::move(*found));
  }

  bool moveToAllTerms() {
    if (!isOnSample()) return false;
    const FrontPoints skeleton =
        whole_.count() == 2 ? takePoints(sampled_, skeletonOf(scaled(), planner_->holes(scaled()))) : sampled_;
    const ScaledFront before(skeleton, options_.points);
    Sizes hessianSample = sample_.shape().termCounts;
    for (Index i = 0; i < whole_.count(); ++i)
      hessianSample[i] = sharedHessianSampleSize(hessianSample[i], whole_.shape().termCounts[i], whole_.dimension());
    pool_.enlargeSample(std::move(hessianSample));
    Corrector onAllTerms = correctorOn(whole_, corrector().context().options);
    FrontPoints moved = onAllTerms.carryOver(before);
    planner_->carryOver(before, moved);
    addWinners(moved, onAllTerms);

    corrector_ = std::make_unique<Corrector>(std::move(onAllTerms));
    fitter_ = {};
    polisher_ = {};
    sampled_.clear();
    add(std::move(moved));
    if (points_.empty()) searchAgainOnAllTerms();
    return true;
  }

  /// Evaluates the points of the gaps that no fit covers.
  bool fillGaps() {
    if (points_.size() < 2) return false;
    const ScaledFront sofar = scaled();
    const std::vector<bool> fitted = fitter_.fittedGaps(sofar);
    if (std::ranges::count(fitted, true) == 0) estimate_.reset();
    return tryGuesses(planner_->fill(sofar, fitted, context_.execution()), false);
  }

  bool fillStretches() {
    if (points_.empty()) return false;
    auto filling = fitter_.fill(scaled(), corrector().context());
    if (!filling) return false;
    for (FrontPoint& point : filling->added) {
      point.id = ++lastId_;
      log_.noteOmega(point.omega);
    }
    points_ = takePoints(std::move(points_), filling->kept);
    return add(std::move(filling->added));
  }

  bool tryGuesses(const std::vector<Guess>& guesses, bool mayBecomeNodes) {
    if (guesses.empty()) return false;
    const ScaledFront sofar = scaled();
    const double separation = planner_->separation(sofar);
    FrontPoints found = corrector().correct(guesses, corrector().evaluate(guesses), sofar);
    if (!mayBecomeNodes) {
      for (FrontPoint& point : found) point.gradients = Matrix();
    }
    return add(std::move(found), separation);
  }

  bool add(FrontPoints found) {
    return add(std::move(found), kSeparationOfCopies / static_cast<double>(options_.points));
  }

  bool add(FrontPoints found, double separation) {
    std::erase_if(found, [this](const FrontPoint& point) { return !corrector().admits(point); });
    if (whole_.shape().tieBreak > 0) dropBeyondLastEnd(found);
    for (FrontPoint& point : found) point.normals = Matrix();
    front() = mergeDistinct(std::move(front()), std::move(found), separation, wanted(), largestSpans_);
    if (isOnSample()) estimate_ = std::make_shared<Matrix>(valuesOf(sampled_));
    return true;
  }

  /// Past that end the last objective is nearly flat, so a correction can stray there, and the front would follow.
  void dropBeyondLastEnd(FrontPoints& found) {
    const double share = whole_.shape().tieBreak;
    std::pair<double, double> end{kInfinity, kInfinity};
    for (const FrontPoints* points : {&front(), &found}) {
      for (const FrontPoint& point : *points)
        end = std::min(end, {point.values.tail(1)[0] + share * point.values[0], point.values[0]});
    }
    std::erase_if(found,
                  [&](const FrontPoint& point) { return point.support.count() > 1 && point.values[0] > end.second; });
  }

  /// Adds the runners-up that turn out better than the ends.
  void addWinners(FrontPoints& moved, Corrector& onAllTerms) {
    std::vector<Guess> guesses;
    for (const FrontPoint& point : runnersUp_) guesses.push_back({point.x, {}, point.support});
    for (FrontPoint& rival : onAllTerms.evaluate(guesses)) {
      const auto wins = [&](Index i) {
        return rival.support[i] &&
               std::ranges::none_of(moved, [&](const FrontPoint& point) { return point.values[i] <= rival.values[i]; });
      };
      if (std::ranges::any_of(indices(whole_.count()), wins)) moved.push_back(std::move(rival));
    }
  }

  void searchAgainOnAllTerms() {
    if (round_ == 0) followed_.reset();
    sampled_.clear();
    estimate_.reset();
    context_.method = Method::Dmop;  // Smaller samples would mislead its descents in the same way.
    beginOn(whole_);
    findEnds();
  }

  /// The ends come first, and then ever closer points between them. A batch takes about three times as long as all
  /// before it.
  void settle(double seconds) override {
    constexpr Index kGrowth = 4;
    const Stopwatch stopwatch;
    estimate_.reset();
    if (!isOnSample()) return;
    account().ignoreStop();
    SolverContext context{whole_, context_.method, context_.options, context_.seed};
    corrector_ = std::make_unique<Corrector>(std::move(context), options_, log_, lastId_);
    const Index last = std::ssize(sampled_) - 1;
    std::vector<bool> taken(sampled_.size());
    for (Index parts = 1;
         std::ranges::count(taken, false) > 0 && (parts == 1 || kGrowth * stopwatch.seconds() < seconds);
         parts *= kGrowth) {
      std::vector<Guess> guesses;
      for (Index part = 0; part <= parts; ++part) {
        const Index p = last * part / parts;
        if (!taken[p]) guesses.push_back({sampled_[p].x, {}, sampled_[p].support, context_.options.trustRegion.radius});
        taken[p] = true;
      }
      FrontPoints evaluated = corrector().evaluate(guesses);
      // What meets a constraint on a sample need not meet it on all terms.
      add(whole_.shape().constraints.empty()
              ? std::move(evaluated)
              : corrector().correct(guesses, std::move(evaluated), {sampled_, options_.points}));
    }
    for (const FrontPoint& point : points_) log_.noteOmega(point.omega);
  }

  const Sizes& termsInUse() const override { return (isOnSample() ? sample_ : whole_).shape().termCounts; }

  void beginOn(const Evaluator& evaluator) {
    corrector_ = std::make_unique<Corrector>(correctorOn(evaluator, context_.options));
    fitter_ = {};
    polisher_ = {};
  }

  void startPlanning() {
    planner_ = whole_.count() == 2 ? makeCurvePlanner(!whole_.shape().convex)
                                   : makeSurfacePlanner(context_.seed, isConvex_ && !whole_.shape().isConstrained());
  }

  Corrector correctorOn(const Evaluator& evaluator, const SolverOptions& options) {
    FrontOptions front = options_;
    if (&evaluator == &sample_ && whole_.shape().convex && whole_.count() == 2) front.tolerance = kToleranceOnSample;
    return {{evaluator, context_.method, options, context_.seed, sample_.shape().termCounts,
             CurvaturePool::serves(evaluator, options) ? &pool_ : nullptr},
            front,
            log_,
            lastId_};
  }

  double sampleShare() const {
    return static_cast<double>(totalTerms(sample_.shape().termCounts)) /
           static_cast<double>(totalTerms(whole_.shape().termCounts));
  }

  bool isOnSample() const { return corrector_ && &corrector_->shape() == &sample_.shape(); }
  Corrector& corrector() { return *corrector_; }
  FrontPoints& front() { return isOnSample() ? sampled_ : points_; }
  Index wanted() const { return search_.isOpen() ? std::max(options_.points, kLeastPointsInSearch) : options_.points; }
  ScaledFront scaled() { return {front(), wanted()}; }

  Evaluator sample_;
  Evaluator whole_;
  CurvaturePool pool_;
  std::unique_ptr<Corrector> corrector_;
  std::unique_ptr<GapPlanner> planner_;
  StretchFitter fitter_;
  EndPolisher polisher_;
  GlobalSearch search_;
  FrontPoints sampled_;  ///< The sample's front.
  FrontPoints runnersUp_;
  Vector largestSpans_;
  bool isConvex_ = false;  ///< As far as the first ends could tell.
  bool isSketched_ = false;
  Index lastId_ = 0;
};

}  // namespace

std::unique_ptr<FrontBuilder> makeRefinedProcedure(const SolverContext& context, const FrontOptions& options) {
  return std::make_unique<RefinedProcedure>(context, options);
}

}  // namespace smop
