#include "core/solver/single_run.h"

#include <array>

#include "core/base/stopwatch.h"
#include "core/problem/feasibility.h"
#include "core/solver/batch.h"
#include "core/solver/stationarity.h"

namespace smop {

SingleRun::SingleRun(const SolverContext& context, const SingleRunOptions& options, const Budget& budget)
    : context_(context),
      options_(options),
      budget_(budget),
      walk_{.x = confined(context.objectives.shape(), Vector::Constant(context.objectives.dimension(), options.start)),
            .goal = Goal::largestOf(context.objectives.count()),
            .radius = context.options.trustRegion.radius} {}

void SingleRun::observe() {
  const bool isKnown =
      walk_.cache.sizes == context_.objectives.shape().termCounts && walk_.cache.evaluation.gradients.size() > 0;
  const Evaluation full = isKnown ? walk_.cache.evaluation
                                  : context_.objectives.evaluateFully(walk_.x, Need::Gradients, context_.execution);
  const Shape& shape = context_.objectives.shape();
  latest_ = {walk_.x, full.values, omegaOf(shape, walk_.x, full), full.constraints, full.units};
  if (isFeasible(shape, full)) solution_ = latest_;
}

IterationRecord SingleRun::advance() {
  if (latest_.x.size() == 0) observe();
  const Index k = walk_.iteration;
  const Stopwatch stopwatch;
  work_ += iterate(context_, std::array{&walk_});
  work_.seconds += stopwatch.seconds();
  IterationRecord record{k, latest_.omega, latest_.values, walk_.verdict, work_};

  // The last row of a converged run is the point that met the tolerance, so that row's step is not taken.
  const Shape& shape = context_.objectives.shape();
  if (record.omega <= options_.tolerance && record.values.allFinite() && isFeasible(shape, latest_)) {
    stop_ = StopReason::Tolerance;
    return record;
  }
  if (walk_.verdict.accepted) observe();
  stop_ = reasonToStop();
  if (stop_ && !isFailure(*stop_) && solution_.x.size() == 0) {
    stop_ = StopReason::Infeasible;
    culprit_ = context_.objectives.count() + violationOf(shape, latest_.constraints, latest_.units).constraint;
  }
  return record;
}

std::optional<StopReason> SingleRun::reasonToStop() {
  if (walk_.stop == StopReason::Unbounded) culprit_ = walk_.unbounded;
  if (walk_.stop) return walk_.stop;
  culprit_ = watch_.unboundedObjective(
      context_.objectives, walk_.x, {latest_.values, {}, latest_.constraints, {}, latest_.units}, context_.execution);
  if (culprit_) return StopReason::Unbounded;
  if (walk_.iteration >= options_.maxIterations) return StopReason::Iterations;
  return exceeded(budget_, work_);
}

}  // namespace smop
