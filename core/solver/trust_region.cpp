#include "core/solver/trust_region.h"

#include <algorithm>
#include <cmath>

#include "core/solver/stationarity.h"
#include "core/solver/steps/curvature.h"
#include "core/solver/steps/curvature_pool.h"

namespace smop {
namespace {

struct Trial {
  Vector x;  ///< Empty when the model promises no decrease.
  double modelDecrease = 0;
  bool onAllTerms = false;
  bool lostInRounding = false;
  Work work;
};

bool isSecondOrder(const SolverContext& context) { return context.options.trustRegion.order == ModelOrder::Second; }

/// The theory needs Hessians bounded, not exact. A walk that takes long has a poor sample of them, so that grows.
Sizes hessianSizes(const SolverContext& context, const Walk& walk) {
  constexpr Index kIterationsPerDoubling = 3;  // Most corrections need no more.
  const Index doublings = walk.iteration / kIterationsPerDoubling;
  const double growth = std::exp2(static_cast<double>(doublings));
  Sizes sizes = walk.verdict.sizes;
  for (std::size_t i = 0; i < context.hessianSample.size(); ++i) {
    sizes[i] = static_cast<Index>(
        std::min(static_cast<double>(sizes[i]), growth * static_cast<double>(context.hessianSample[i])));
  }
  return sizes;
}

/// Hessians from an earlier point serve for as long as each step cuts ω by a good factor.
void refreshCurvature(const SolverContext& context, Walk& walk) {
  constexpr double kGoodProgress = 0.2;
  if (walk.cache.curvature && walk.cache.curvatureIsStale &&
      !(walk.cache.curvature->isStored() && walk.verdict.omegaModel < kGoodProgress * walk.lastOmega)) {
    walk.cache.curvature.reset();
  }
  if (walk.cache.curvature) return;
  walk.cache.curvature = std::make_shared<Curvature>(context.objectives, walk.goal, walk.x, hessianSizes(context, walk),
                                                     context.options.trustRegion.curvature, context.execution);
  walk.cache.curvatureIsStale = false;
}

ModelStep secondOrderStep(const SolverContext& context, Walk& walk, const Vector& values, const Matrix& gradients,
                          Work& work) {
  if (walk.cache.borrowed) {
    if (auto step = walk.cache.borrowed->step(gradients.col(0), walk.radius)) return std::move(*step);
  }
  refreshCurvature(context, walk);
  ModelStep step = walk.cache.curvature->step(values, gradients, walk.radius, context.execution);
  work.hessians = walk.cache.curvature->takeWork();
  return step;
}

Trial proposeStep(const SolverContext& context, Walk& walk) {
  Trial trial;
  trial.onAllTerms = walk.verdict.sizes == fullSizes(context.objectives, walk.goal);
  Vector values = walk.goal.values(walk.cache.evaluation.values);
  const Matrix gradients = walk.goal.gradients(walk.cache.evaluation.gradients);
  const Stationarity measure = stationarity(gradients);
  walk.verdict.omegaModel = measure.omega;
  if (!values.allFinite() || !std::isfinite(measure.omega)) {
    walk.stop = StopReason::Undefined;
  } else if (trial.onAllTerms && measure.omega < walk.tolerance) {
    walk.stop = StopReason::Tolerance;
  }
  if (walk.stop) return trial;

  values.array() -= values.maxCoeff();
  ModelStep step;
  if (measure.omega > 0 && isSecondOrder(context)) {
    step = secondOrderStep(context, walk, values, gradients, trial.work);
  } else if (measure.omega > 0) {
    step.step = -walk.radius * measure.shortest / measure.omega;
    step.decrease = -(values + gradients.transpose() * step.step).maxCoeff();
  }
  if (step.decrease > 0) trial.x = walk.x + step.step;
  trial.modelDecrease = step.decrease;
  trial.lostInRounding =
      !(step.decrease > 4 * kEpsilon * (walk.goal.mix * walk.cache.evaluation.values.cwiseAbs()).maxCoeff());
  trial.work.gradients = totalTerms(walk.verdict.sizes);
  trial.work.fev = 2 * trial.work.gradients;
  return trial;
}

void judgeStep(const SolverContext& context, Walk& walk, Trial& trial, Evaluation* atTrial) {
  const TrustRegionOptions& options = context.options.trustRegion;
  Verdict& verdict = walk.verdict;
  if (atTrial != nullptr && atTrial->values.allFinite() && atTrial->gradients.allFinite()) {
    const double decrease =
        walk.goal.values(walk.cache.evaluation.values).maxCoeff() - walk.goal.values(atTrial->values).maxCoeff();
    if (walk.cache.borrowed)
      walk.cache.borrowed->learn(trial.x - walk.x,
                                 walk.goal.gradients(atTrial->gradients - walk.cache.evaluation.gradients));
    verdict.rho = decrease / trial.modelDecrease;
    verdict.accepted = verdict.rho >= options.eta &&
                       (context.method == Method::Dmop || verdict.omegaModel > options.theta * walk.radius);
  }
  if (verdict.accepted) {
    walk.x = std::move(trial.x);
    walk.cache.evaluation = std::move(*atTrial);
    walk.cache.sizes = verdict.sizes;
    walk.cache.curvatureIsStale = true;
    walk.radius = std::min(options.maxRadius, walk.radius / options.gamma);
  } else {
    const bool nothingLeftToTry = trial.lostInRounding || walk.radius <= options.minRadius;
    if (isSecondOrder(context) && trial.onAllTerms && nothingLeftToTry) walk.stop = StopReason::Stalled;
    walk.radius = std::max(options.minRadius, options.gamma * walk.radius);
  }
  walk.lastOmega = verdict.omegaModel;
  ++walk.iteration;
}

}  // namespace

Work iterateTrustRegion(const SolverContext& context, std::span<Walk* const> walks) {
  for (Walk* walk : walks) chooseSamples(context, *walk);
  evaluateWhereUnknown(context, walks, Need::Gradients);
  if (context.pool != nullptr) context.pool->lend(context, walks);

  std::vector<Trial> trials(walks.size());
  // A first-order step is too little work to hand to another thread.
  const Execution stepping = isSecondOrder(context) ? context.execution : Execution(1, context.execution.stopToken());
  stepping.forEach(std::ssize(walks), [&](Index k) { trials[k] = proposeStep(context, *walks[k]); });

  std::vector<Query> queries;
  for (std::size_t k = 0; k < walks.size(); ++k) {
    if (trials[k].x.size() > 0) queries.push_back({&trials[k].x, walks[k]->verdict.sizes});
  }
  // Gradients come almost free with the values, and the next iteration needs them unless its sample differs.
  std::vector<Evaluation> atTrials = context.objectives.evaluate(queries, Need::Gradients, context.execution);

  Work work;
  auto next = atTrials.begin();
  for (std::size_t k = 0; k < walks.size(); ++k) {
    work += trials[k].work;
    if (!walks[k]->stop) judgeStep(context, *walks[k], trials[k], trials[k].x.size() > 0 ? &*next++ : nullptr);
    if (walks[k]->stop) walks[k]->cache.forgetCurvature();
  }
  return work;
}

}  // namespace smop
