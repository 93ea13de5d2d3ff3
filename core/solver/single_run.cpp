#include "core/solver/single_run.h"

#include <array>

#include "core/base/stopwatch.h"
#include "core/solver/batch.h"
#include "core/solver/stationarity.h"

namespace smop {

SingleRun::SingleRun(const SolverContext& context, const SingleRunOptions& options, const Budget& budget)
    : context_(context),
      options_(options),
      budget_(budget),
      walk_{.x = Vector::Constant(context.objectives.dimension(), options.start),
            .goal = Goal::largestOf(context.objectives.count()),
            .radius = context.options.trustRegion.radius} {}

void SingleRun::observe() {
  const bool isKnown =
      walk_.cache.sizes == context_.objectives.shape().termCounts && walk_.cache.evaluation.gradients.size() > 0;
  const Evaluation full = isKnown ? walk_.cache.evaluation
                                  : context_.objectives.evaluateFully(walk_.x, Need::Gradients, context_.execution);
  solution_ = {walk_.x, full.values, stationarity(full.gradients).omega};
}

IterationRecord SingleRun::advance() {
  if (solution_.x.size() == 0) observe();
  const Index k = walk_.iteration;
  const Stopwatch stopwatch;
  work_ += iterate(context_, std::array{&walk_});
  work_.seconds += stopwatch.seconds();
  IterationRecord record{k, solution_.omega, solution_.values, walk_.verdict, work_};

  // The last row of a converged run is the point that met the tolerance, so that row's step is not taken.
  if (record.omega <= options_.tolerance && record.values.allFinite()) {
    stop_ = StopReason::Tolerance;
    return record;
  }
  if (walk_.verdict.accepted) observe();
  if (walk_.stop) {
    stop_ = walk_.stop;
  } else if (watch_.isUnbounded(context_.objectives, walk_.x, solution_.values, context_.execution)) {
    stop_ = StopReason::Unbounded;
  } else if (walk_.iteration >= options_.maxIterations) {
    stop_ = StopReason::Iterations;
  } else {
    stop_ = exceeded(budget_, work_);
  }
  return record;
}

}  // namespace smop
