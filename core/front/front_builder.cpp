#include "core/front/front_builder.h"

#include "core/base/errors.h"
#include "core/base/random.h"
#include "core/front/archive.h"
#include "core/front/guess.h"
#include "core/problem/feasibility.h"
#include "core/solver/batch.h"
#include "core/solver/stationarity.h"

namespace smop {

FrontBuilder::FrontBuilder(SolverContext context, const FrontOptions& options)
    : context_(std::move(context)), options_(options) {}

void FrontBuilder::followOneRun() { log_.keepTrajectories(); }

std::vector<IterationRecord> FrontBuilder::watchFollowedRun() {
  if (!followed_ || followed_->size() < 2 || hasArrived_) return {};
  const Trajectory& trajectory = *followed_;
  std::vector<Vector> xs;
  for (Index k = stepsWatched_; k < std::ssize(trajectory); ++k) xs.push_back(trajectory[k].x);
  std::vector<IterationRecord> records;
  try {
    for (const Evaluation& full : context_.evaluator.observe(xs)) {
      const Index k = stepsWatched_++;
      records.push_back({k, omegaOf(context_.evaluator.shape(), trajectory[k].x, full), full.values,
                         trajectory[std::max<Index>(k, 1)].step, trajectory[k].work});
      // What comes after arriving would only show rounding.
      const bool isOnAllTerms = records.back().step.sizes[0] == context_.evaluator.shape().termCounts[0];
      hasArrived_ = k > 0 && isOnAllTerms && options_.procedure == Procedure::Refined &&
                    records.back().omega < kEndStrictness * options_.tolerance &&
                    isFeasible(context_.evaluator.shape(), full);
      if (hasArrived_) break;
    }
  } catch (const Cancelled&) {
    followed_.reset();  // The round itself is complete, and has to be recorded.
  }
  return records;
}

bool FrontBuilder::hasSpentHalf() const {
  return 2 * round_ >= options_.maxRounds || limitReached(account(), 0.5).has_value();
}

RoundRecord FrontBuilder::advance() {
  account().onTheClock([this] { playRound(); });
  ++round_;

  if (const auto objective = log_.takeDivergence()) fail(StopReason::Unbounded, *objective);
  if (!stop_ && points_.empty() && !estimate_) stop_ = StopReason::Undefined;
  if (!stop_ && !isSearching() && std::ssize(points_) >= options_.points) stop_ = StopReason::Points;
  if (!stop_ && round_ >= options_.maxRounds) stop_ = StopReason::Rounds;
  if (!stop_) stop_ = limitReached(account());
  if (stop_ && estimate_) account().onTheClock([this] { settle(kInfinity); });
  if (stop_) dropSurplus();
  return record();
}

std::optional<RoundRecord> FrontBuilder::conclude() {
  constexpr double kSecondsAfterStop = 0.05;  // Stop has to feel immediate.
  if (!estimate_ && (!isSearching() || std::ssize(points_) <= options_.points)) return std::nullopt;
  account().onTheClock([this] { settle(kSecondsAfterStop); });
  dropSurplus();
  ++round_;
  return record();
}

void FrontBuilder::dropSurplus() {
  if (isSearching()) points_ = thinned(std::move(points_), options_.points);
}

RoundRecord FrontBuilder::record() {
  RoundRecord record;
  record.round = round_;
  record.values = std::make_shared<Matrix>(valuesOf(points_));
  record.estimate = estimate_;
  record.points = std::ssize(points_);
  record.work = account().work();
  record.followed = watchFollowedRun();
  log_.summarise(record, termsInUse());
  return record;
}

Front FrontBuilder::takeFront() {
  const Index size = std::ssize(points_);
  const Index constraints = std::ssize(context_.evaluator.shape().constraints);
  Front front{Matrix(context_.evaluator.count(), size), Matrix(context_.evaluator.dimension(), size), Vector(size),
              Matrix(constraints, size), Matrix(constraints, size)};
  for (Index p = 0; p < size; ++p) {
    const FrontPoint point = std::move(points_[p]);
    front.values.col(p) = point.values;
    front.points.col(p) = point.x;
    front.omegas[p] = point.omega;
    if (constraints == 0) continue;
    front.constraints.col(p) = point.constraints;
    front.units.col(p) = point.units;
  }
  points_.clear();
  return front;
}

std::vector<Vector> randomStarts(const SolverContext& context, Index count, Index first) {
  std::vector<Vector> starts;
  for (Index p = first; p < first + count; ++p) {
    Random random(context.seed, Stream::Starts, p);
    starts.push_back(randomPoint(context.evaluator.shape(), random, p % 2 == 1));
  }
  return starts;
}

}  // namespace smop
