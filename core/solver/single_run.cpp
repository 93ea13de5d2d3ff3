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
      descent_{
          .x = confined(context.objectives.shape(), Vector::Constant(context.objectives.dimension(), options.start)),
          .scalarisation = Scalarisation::largestOf(context.objectives.count()),
          .radius = context.options.trustRegion.radius} {}

void SingleRun::observe() {
  const bool isKnown =
      descent_.cache.sizes == context_.objectives.shape().termCounts && descent_.cache.evaluation.gradients.size() > 0;
  const Evaluation full = isKnown ? descent_.cache.evaluation
                                  : context_.objectives.evaluateFully(descent_.x, Need::Gradients, context_.execution);
  const Shape& shape = context_.objectives.shape();
  latest_ = {descent_.x, full.values, omegaOf(shape, descent_.x, full), full.constraints, full.units};
  if (isFeasible(shape, full)) solution_ = latest_;
}

IterationRecord SingleRun::advance() {
  if (latest_.x.size() == 0) observe();
  const Index k = descent_.iteration;
  const Stopwatch stopwatch;
  work_ += iterate(context_, std::array{&descent_});
  work_.seconds += stopwatch.seconds();
  IterationRecord record{k, latest_.omega, latest_.values, descent_.step, work_};

  // The last row of a converged run is the point that met the tolerance, so that row's step is not taken.
  const Shape& shape = context_.objectives.shape();
  if (record.omega <= options_.tolerance && record.values.allFinite() && isFeasible(shape, latest_)) {
    stop_ = StopReason::Tolerance;
    return record;
  }
  if (descent_.step.accepted) observe();
  stop_ = reasonToStop();
  if (stop_ && !isFailure(*stop_) && solution_.x.size() == 0) {
    stop_ = StopReason::Infeasible;
    culprit_ = context_.objectives.count() + violationOf(shape, latest_.constraints, latest_.units).constraint;
  }
  return record;
}

std::optional<StopReason> SingleRun::reasonToStop() {
  if (descent_.stop == StopReason::Unbounded) culprit_ = descent_.unbounded;
  if (descent_.stop) return descent_.stop;
  culprit_ =
      watch_.unboundedObjective(context_.objectives, descent_.x,
                                {latest_.values, {}, latest_.constraints, {}, latest_.units}, context_.execution);
  if (culprit_) return StopReason::Unbounded;
  if (descent_.iteration >= options_.maxIterations) return StopReason::Iterations;
  return exceeded(budget_, work_);
}

}  // namespace smop
