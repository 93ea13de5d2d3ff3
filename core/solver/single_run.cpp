#include "core/solver/single_run.h"

#include <array>

#include "core/problem/exact_points.h"
#include "core/problem/feasibility.h"
#include "core/solver/batch.h"
#include "core/solver/stationarity.h"

namespace smop {

SingleRun::SingleRun(const SolverContext& context, const SingleRunOptions& options)
    : context_(context),
      options_(options),

      descent_{.x = confined(context.evaluator.shape(), Vector::Constant(context.evaluator.dimension(), options.start)),
               .scalarisation = Scalarisation::largestOf(context.evaluator.count()),
               .radius = context.options.trustRegion.radius,
               .isTraced = true} {}

void SingleRun::observe() {
  const bool isKnown =
      descent_.cache.sizes == context_.evaluator.shape().termCounts && descent_.cache.evaluation.gradients.size() > 0;
  const Evaluation full =
      isKnown ? descent_.cache.evaluation : context_.evaluator.observe(std::span(&descent_.x, 1)).front();
  const Shape& shape = context_.evaluator.shape();
  latest_ = {descent_.x, full.values, omegaOf(shape, descent_.x, full, context_.execution()), full.constraints,
             full.units};
  if (isFeasible(shape, full)) solution_ = latest_;
}

void SingleRun::onTheClock(const std::function<void()>& task) {
  try {
    context_.evaluator.account().onTheClock(task);
  } catch (const LimitReached& limit) {
    stop_ = reasonOf(limit);
  }
}

IterationRecord SingleRun::advance() {
  if (latest_.x.size() == 0) observe();

  IterationRecord record{descent_.iteration, latest_.omega, latest_.values, {}, {}};
  descent_.step.accepted = false;
  onTheClock([this] { context_.method->iterate(context_, std::array{&descent_}); });
  record.step = descent_.step;
  record.step.sizes.resize(context_.evaluator.count());  // An iteration that was cut short may have drawn no sample.

  // The last row of a converged run is the point that met the tolerance, so that row's step is not taken.
  const Shape& shape = context_.evaluator.shape();
  if (record.omega <= options_.tolerance && record.values.allFinite() && isFeasible(shape, latest_)) {
    stop_ = StopReason::Tolerance;
  } else if (!stop_) {
    if (descent_.step.accepted) observe();
    onTheClock([this] { stop_ = reasonToStop(); });
  }
  if (stop_) makeSolutionExact();
  record.work = context_.evaluator.account().work();
  if (stop_ && !isFailure(*stop_) && solution_.x.size() == 0) {
    if (stop_ != StopReason::Evaluations && stop_ != StopReason::Time) stop_ = StopReason::Infeasible;
    culprit_ = context_.evaluator.count() + violationOf(shape, latest_.constraints, latest_.units).constraint;
  }
  return record;
}

// Like the plotted ω, this is for the report, and is not counted.
void SingleRun::makeSolutionExact() {
  if (!context_.evaluator.shape().isSmoothed || solution_.x.size() == 0 || std::exchange(isExact_, true)) return;
  Account uncounted(context_.execution().unstoppable());
  const ExactPoint smooth{solution_.x, solution_.values, solution_.constraints, solution_.units};
  std::optional<ExactPoint> exact;
  makeExact(std::span(&smooth, 1), context_.evaluator.chargedTo(uncounted), std::span(&exact, 1));
  solution_ = exact ? Solution{exact->x, exact->values, solution_.omega, exact->constraints, exact->units} : Solution();
}

std::optional<StopReason> SingleRun::reasonToStop() {
  if (descent_.stop == StopReason::Unbounded) culprit_ = descent_.unbounded;
  if (descent_.stop) return descent_.stop;
  culprit_ = watch_.unboundedObjective(context_.evaluator, descent_.x,
                                       {latest_.values, {}, latest_.constraints, {}, latest_.units});
  if (culprit_) return StopReason::Unbounded;
  if (descent_.iteration >= options_.maxIterations) return StopReason::Iterations;
  return limitReached(context_.evaluator.account());
}

}  // namespace smop
