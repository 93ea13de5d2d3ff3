#include "core/front/front_builder.h"

#include <algorithm>

#include "core/base/random.h"
#include "core/base/stopwatch.h"
#include "core/solver/batch.h"

namespace smop {

FrontBuilder::FrontBuilder(SolverContext context, const FrontOptions& options, const Budget& budget)
    : context_(std::move(context)), options_(options), budget_(budget) {}

RoundRecord FrontBuilder::advance() {
  omegas_.clear();
  verdicts_.clear();
  const Stopwatch stopwatch;
  playRound();
  work_.seconds += stopwatch.seconds();
  ++round_;

  if (!stop_ && points_.empty()) stop_ = StopReason::Undefined;
  if (!stop_ && std::ssize(points_) >= options_.points) stop_ = StopReason::Points;
  if (!stop_ && round_ >= options_.maxRounds) stop_ = StopReason::Rounds;
  if (!stop_) stop_ = exceeded(budget_, work_);

  const auto overIterations = [this](const auto& measure) {
    std::vector<double> values;
    for (const Verdict& verdict : verdicts_) values.push_back(measure(verdict));
    return medianAndRange(values);
  };
  RoundRecord record;
  record.round = round_;
  record.values = std::make_shared<Matrix>(valuesOf(points_));
  record.points = std::ssize(points_);
  record.omega = medianAndRange(omegas_);
  for (Index i = 0; i < context_.objectives.count(); ++i) {
    const auto all = static_cast<double>(context_.objectives.shape().termCounts[i]);
    const Band band =
        overIterations([i](const Verdict& v) { return v.sizes[i] > 0 ? static_cast<double>(v.sizes[i]) : kUndefined; });
    // A round whose starts were all critical made no iteration, and checked them on all terms.
    record.sizes.push_back(std::isnan(band.middle) ? Band{all, all, all} : band);
  }
  record.radius = overIterations([](const Verdict& verdict) { return verdict.radius; });
  record.accepted = std::ranges::count(verdicts_, true, &Verdict::accepted);
  record.rejected = std::ssize(verdicts_) - record.accepted;
  record.work = work_;
  return record;
}

Front FrontBuilder::takeFront() {
  const Index size = std::ssize(points_);
  Front front{Matrix(context_.objectives.count(), size), Matrix(context_.objectives.dimension(), size), Vector(size)};
  for (Index p = 0; p < size; ++p) {
    const FrontPoint point = std::move(points_[p]);
    front.values.col(p) = point.values;
    front.points.col(p) = point.x;
    front.omegas[p] = point.omega;
  }
  points_.clear();
  return front;
}

std::vector<Vector> FrontBuilder::randomStarts(Index count) const {
  const Box box = context_.objectives.shape().startBox;
  std::vector<Vector> starts(count, Vector(context_.objectives.dimension()));
  for (Index p = 0; p < count; ++p) {
    Random random(context_.seed, Stream::Starts, p);
    for (double& coordinate : starts[p]) coordinate = random.uniform(box.low, box.high);
  }
  return starts;
}

void FrontBuilder::run(std::span<Walk> walks, Index iterations) {
  for (Walk& walk : walks) walk.stream = walksMade_++;
  runWalks(context_, walks, iterations, work_, [this](const Verdict& verdict) { verdicts_.push_back(verdict); });
  if (std::ranges::any_of(walks, [](const Walk& walk) { return walk.stop == StopReason::Unbounded; })) {
    stop_ = StopReason::Unbounded;
  }
}

}  // namespace smop
