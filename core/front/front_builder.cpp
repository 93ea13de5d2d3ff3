#include "core/front/front_builder.h"

#include "core/base/errors.h"
#include "core/base/random.h"
#include "core/front/exact_front.h"
#include "core/front/guess.h"
#include "core/problem/feasibility.h"
#include "core/solver/batch.h"
#include "core/solver/stationarity.h"

namespace smop {

FrontBuilder::FrontBuilder(Evaluator evaluator, const FrontOptions& options)
    : evaluator_(std::move(evaluator)), options_(options) {
  constexpr double kShareForExactValues = 0.25;
  if (evaluator_.shape().isSmoothed) account().reserve(kShareForExactValues);
  if (!evaluator_.shape().discrete.empty()) progress_.caveats.coverage = Coverage::BestFound;
}

std::vector<IterationRecord> FrontBuilder::watchFollowedRun() {
  if (!progress_.followed || progress_.followed->size() < 2 || hasArrived_) return {};
  const Trajectory& trajectory = *progress_.followed;
  std::vector<Vector> xs;
  for (Index k = stepsWatched_; k < std::ssize(trajectory); ++k) xs.push_back(trajectory[k].x);
  std::vector<IterationRecord> records;
  try {
    for (const Evaluation& full : evaluator_.observe(xs)) {
      const Index k = stepsWatched_++;
      records.push_back({k, omegaOf(evaluator_.shape(), trajectory[k].x, full, evaluator_.execution()), full.values,
                         trajectory[std::max<Index>(k, 1)].step, trajectory[k].work});

      const bool isOnAllTerms = records.back().step.sizes[0] == evaluator_.shape().termCounts[0];
      hasArrived_ =
          k > 0 && isOnAllTerms && records.back().omega < omegaOfArrival() && isFeasible(evaluator_.shape(), full);
      if (hasArrived_) break;
    }
  } catch (const Cancelled&) {
    progress_.followed.reset();  // The round itself is complete, and has to be recorded.
  }
  return records;
}

RoundRecord FrontBuilder::advance() {
  std::optional<StopReason>& stop = progress_.stop;
  try {
    account().onTheClock([this] { playRound(); });
  } catch (const LimitReached& limit) {
    stop = reasonOf(limit);
  }
  if (const auto objective = progress_.log.takeDivergence()) progress_.fail(StopReason::Unbounded, *objective);
  if (!stop && !isSearching() && progress_.points.empty() && !progress_.estimate) stop = StopReason::Undefined;
  if (!stop && !isSearching() && std::ssize(progress_.points) >= options_.points) stop = StopReason::Points;
  if (!stop && progress_.rounds + 1 >= options_.maxRounds) stop = StopReason::Rounds;
  if (!stop) stop = limitReached(account());
  const Phase phase = account().phase();
  const Sizes terms = termsInUse();
  if (stop) finish();
  return record(phase, terms);
}

std::optional<RoundRecord> FrontBuilder::conclude() {
  if (isFinished_) return std::nullopt;
  const std::size_t size = progress_.points.size();
  const bool wasProvisional = progress_.estimate != nullptr;
  const Sizes terms = termsInUse();
  progress_.stop = StopReason::Request;
  finish();
  if (!wasProvisional && progress_.points.size() == size && account().work().fev == fevRecorded_) return std::nullopt;
  return record(account().phase(), terms);
}

void FrontBuilder::finish() {
  // A stop has to feel immediate. The first figure is the aim, and the second the deadline for slow problems.
  constexpr double kSecondsToSettle = 0.05;
  constexpr double kOvertime = 0.5;
  const auto isLate = [this] { return progress_.stop == StopReason::Request || account().hasSpentTime(); };
  if (isLate()) {
    account().inOvertime(kOvertime, [this] { settle(kSecondsToSettle); });
  } else {
    account().onTheClock([this] { settle(kInfinity); });
  }
  if (evaluator_.shape().isSmoothed) {
    account().reserve(0);
    const Index found = std::ssize(progress_.points);
    const auto makeExact = [this] {
      account().enter(options_.procedure == Procedure::Refined ? Phase::Fill : Phase::Select);
      progress_.points = exactFront(std::move(progress_.points), evaluator_);
    };
    isLate() ? account().inOvertime(kOvertime, makeExact) : account().onTheClock(makeExact);
    progress_.caveats.wasSmoothed = true;
    progress_.caveats.droppedWhenExact = found - std::ssize(progress_.points);
  }
  isFinished_ = true;
}

RoundRecord FrontBuilder::record(Phase phase, const Sizes& terms) {
  fevRecorded_ = account().work().fev;
  RoundRecord record;
  record.round = ++progress_.rounds;
  record.values = std::make_shared<Matrix>(valuesOf(progress_.points));
  record.estimate = progress_.estimate;
  record.points = std::ssize(progress_.points);
  record.work = account().work();
  record.phase = phase;
  record.fevByPhase = account().fevByPhase();
  record.followed = watchFollowedRun();
  progress_.log.summarise(record, terms);
  return record;
}

bool FrontBuilder::dropEveryOtherPoint() {
  FrontPoints& points = progress_.points;
  const std::size_t before = points.size();
  for (std::size_t p = 1; 2 * p <= before && before > 2; ++p)
    points[p] = std::move(points[std::min(2 * p, before - 1)]);
  points.resize(std::min(before, before / 2 + 1));
  return points.size() < before;
}

Front FrontBuilder::takeFront() {
  const Index size = std::ssize(progress_.points);
  const Index constraints = std::ssize(evaluator_.shape().constraints);
  Front front{Matrix(evaluator_.count(), size),
              Matrix(evaluator_.dimension(), size),
              Vector(size),
              Matrix(constraints, size),
              Matrix(constraints, size),
              Vector(size)};
  const std::vector<double> omegas =
      omegasOfNonStationary(progress_.points, options_.tolerance, evaluator_.shape().isSmoothed);
  front.caveats = progress_.caveats;
  front.caveats.nonStationary = std::ssize(omegas);
  front.caveats.theirMedianOmega = omegas.empty() ? 0 : quantile(omegas, 0.5);
  for (Index p = 0; p < size; ++p) {
    const FrontPoint point = std::move(progress_.points[p]);
    front.values.col(p) = point.values;
    front.points.col(p) = point.x;
    front.omegas[p] = point.omega;
    front.fitted[p] = point.isFitted ? 1 : 0;
    if (constraints == 0) continue;
    front.constraints.col(p) = point.constraints;
    front.units.col(p) = point.units;
  }
  progress_.points.clear();
  return front;
}

std::vector<double> omegasOfNonStationary(const FrontPoints& points, double tolerance, bool isSmoothed) {
  // Values are off by about the square of this.
  const double shareOfSlope = isSmoothed ? std::sqrt(kFitAccuracyWhenSmoothed) : 1e-3;
  std::vector<double> slopes;
  for (const FrontPoint& point : points) slopes.push_back(point.slope);
  // At an end one gradient vanishes, so the front's usual slope stands in for it.
  const double usual = medianAndRange(slopes).middle;
  std::vector<double> omegas;
  for (const FrontPoint& point : points) {
    const double allowed = (point.values.size() > 2 ? kSurfaceStrictness : 1) * tolerance;
    if (point.omega > std::max(allowed, shareOfSlope * std::max(point.slope, usual))) omegas.push_back(point.omega);
  }
  return omegas;
}

std::vector<Vector> randomStarts(const Shape& shape, std::uint64_t seed, Index count, Index first) {
  std::vector<Vector> starts;
  for (Index p = first; p < first + count; ++p) {
    Random random(seed, Stream::Starts, p);
    starts.push_back(randomPoint(shape, random, p % 2 == 1));
  }
  return starts;
}

}  // namespace smop
