#include "core/front/front_state.h"

#include <algorithm>
#include <cmath>

#include "core/front/archive.h"

namespace smop {

void SearchProgress::countPass(bool hasDiscovered, Index quietPasses) {
  constexpr Index kPassesPerExtraWait = 4;
  ++passes;
  passesLeft = !hasDiscovered     ? std::max<Index>(0, passesLeft - 1)
               : sizeAtClose == 0 ? quietPasses + passes / kPassesPerExtraWait
                                  : 1;
}

FrontState::FrontState(FrontPlan plan, FrontProgress& reached)
    : progress(reached), plan_(std::move(plan)), isOnSample_(plan_.onSample.has_value()) {
  useContext(plan_.onSample.value_or(plan_.onAllTerms), isOnSample_ ? plan_.toleranceOnSample : options().tolerance);
  restartPlanner();
  if (!shape().convex) search = {.isNeeded = true, .passesLeft = 1};  // Until the starts have shown more.
}

void FrontState::useContext(SolverContext context, double tolerance) {
  FrontOptions chosen = options();
  chosen.tolerance = tolerance;
  corrector_ = std::make_unique<Corrector>(std::move(context), plan_.correction, chosen, progress.log, salvage);
}

Index FrontState::wanted() const {
  constexpr Index kLeastPointsInSearch = 200;
  return search.isOpen() ? std::max(options().points, kLeastPointsInSearch) : options().points;
}

void FrontState::add(FrontPoints found) { add(std::move(found), separationOfCopies(options().points)); }

void FrontState::add(FrontPoints found, double separation) {
  std::erase_if(found, [this](const FrontPoint& point) { return !corrector_->admits(point); });
  if (shape().tieBreak > 0) dropBeyondLastEnd(found);
  for (FrontPoint& point : found) {
    const bool needsNormals = plan_.usesFits || std::isnan(point.omega);
    if (!needsNormals || point.gradients.size() == 0) point.normals = Matrix();
    if (!std::isnan(point.omega)) point.kinks.clear();
  }
  front() = mergeDistinct(std::move(front()), std::move(found), separation, wanted(), {largestSpans});
  if (isOnSample_) progress.estimate = std::make_shared<Matrix>(valuesOf(sampled_));
}

bool FrontState::tryGuesses(std::vector<Guess> guesses, bool isCoarse) {
  if (guesses.empty()) return false;
  for (Guess& guess : guesses) guess.mayBecomeNode = isCoarse && plan_.usesFits && !isOnSample_;
  const ScaledFront sofar = scaled();
  FrontPoints found = corrector_->correct(guesses, sofar);
  if (!isCoarse) {
    for (FrontPoint& point : found) point.gradients = Matrix();
  }
  add(std::move(found), planner_->separation(sofar));
  return true;
}

/// Past that end the last objective is nearly flat, so a correction can stray there, and the front would follow.
void FrontState::dropBeyondLastEnd(FrontPoints& found) {
  const double share = shape().tieBreak;
  std::pair<double, double> end{kInfinity, kInfinity};
  for (const FrontPoints* points : {&front(), &found}) {
    for (const FrontPoint& point : *points)
      end = std::min(end, {point.values.tail(1)[0] + share * point.values[0], point.values[0]});
  }
  std::erase_if(found,
                [&](const FrontPoint& point) { return point.support.count() > 1 && point.values[0] > end.second; });
}

void FrontState::cutSearch(StopReason limit) {
  if (search.isNeeded && !progress.caveats.searchCutBy) progress.caveats.searchCutBy = limit;
  search = {};
  front() = thinned(std::move(front()), options().points);
}

FrontPoints FrontState::leaveSample() {
  SolverContext context = plan_.onAllTerms;
  context.options = corrector_->context().options;  // The radii may have grown.
  useContext(std::move(context), options().tolerance);
  isOnSample_ = false;
  salvage = {};
  return std::exchange(sampled_, {});
}

void FrontState::restartOnAllTerms() {
  if (progress.rounds == 0) progress.followed.reset();
  progress.estimate.reset();
  sampled_.clear();
  salvage = {};
  isOnSample_ = false;
  SolverContext context = plan_.onAllTerms;
  context.method = plan_.withoutSampling;
  useContext(std::move(context), options().tolerance);
}

}  // namespace smop
