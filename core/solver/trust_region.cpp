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
};

bool isSecondOrder(const SolverContext& context) { return context.options.trustRegion.order == ModelOrder::Second; }

/// The theory needs Hessians bounded, not exact. A descent that takes long has a poor sample of them, so that grows.
Sizes hessianSizes(const SolverContext& context, const Descent& descent) {
  constexpr Index kIterationsPerDoubling = 3;  // Most corrections need no more.
  const Index doublings = descent.iteration / kIterationsPerDoubling;
  const double growth = std::exp2(static_cast<double>(doublings));
  Sizes sizes = descent.step.sizes;
  for (std::size_t i = 0; i < context.hessianSample.size(); ++i) {
    sizes[i] = static_cast<Index>(
        std::min(static_cast<double>(sizes[i]), growth * static_cast<double>(context.hessianSample[i])));
  }
  return sizes;
}

/// Hessians from an earlier point serve for as long as each step cuts ω by a good factor.
void refreshCurvature(const SolverContext& context, Descent& descent) {
  constexpr double kGoodProgress = 0.2;
  if (descent.cache.curvature && descent.cache.curvatureIsStale &&
      !(descent.cache.curvature->isStored() && descent.step.omegaModel < kGoodProgress * descent.lastOmega)) {
    descent.cache.curvature.reset();
  }
  if (descent.cache.curvature) return;
  descent.cache.curvature =
      std::make_shared<Curvature>(context.evaluator, descent.scalarisation, descent.x, hessianSizes(context, descent),
                                  context.options.trustRegion.curvature);
  descent.cache.curvatureIsStale = false;
}

ModelStep secondOrderStep(const SolverContext& context, Descent& descent, const Vector& values,
                          const Matrix& gradients) {
  if (descent.cache.borrowed) {
    if (auto step = descent.cache.borrowed->step(gradients.col(0), descent.radius)) return std::move(*step);
  }
  refreshCurvature(context, descent);
  return descent.cache.curvature->step(values, gradients, descent.radius, context.execution());
}

Trial proposeStep(const SolverContext& context, Descent& descent) {
  Trial trial;
  trial.onAllTerms = descent.step.sizes == fullSizes(context.evaluator, descent.scalarisation);
  Vector values = descent.scalarisation.values(descent.cache.evaluation.values);
  const Matrix gradients = descent.scalarisation.gradients(descent.cache.evaluation.gradients);
  const Stationarity measure = stationarity(gradients);
  descent.step.omegaModel = measure.omega;
  if (!values.allFinite() || !std::isfinite(measure.omega)) {
    descent.stop = StopReason::Undefined;
  } else if (trial.onAllTerms && measure.omega < descent.tolerance) {
    descent.stop = StopReason::Tolerance;
  }
  if (descent.stop) return trial;

  values.array() -= values.maxCoeff();
  ModelStep step;
  if (measure.omega > 0 && isSecondOrder(context)) {
    step = secondOrderStep(context, descent, values, gradients);
  } else if (measure.omega > 0) {
    step.step = -descent.radius * measure.shortest / measure.omega;
    step.decrease = -(values + gradients.transpose() * step.step).maxCoeff();
  }
  if (step.decrease > 0) trial.x = descent.x + step.step;
  trial.modelDecrease = step.decrease;
  trial.lostInRounding =
      !(step.decrease >
        4 * kEpsilon * (descent.scalarisation.weights * descent.cache.evaluation.values.cwiseAbs()).maxCoeff());
  const Index terms = totalTerms(descent.step.sizes);
  context.evaluator.account().count(Accounting::AsPublished, {2 * terms, terms});
  return trial;
}

void judgeStep(const SolverContext& context, Descent& descent, Trial& trial, Evaluation* atTrial) {
  const TrustRegionOptions& options = context.options.trustRegion;
  StepRecord& step = descent.step;
  if (atTrial != nullptr && atTrial->values.allFinite() && atTrial->gradients.allFinite()) {
    const double decrease = descent.scalarisation.values(descent.cache.evaluation.values).maxCoeff() -
                            descent.scalarisation.values(atTrial->values).maxCoeff();
    if (descent.cache.borrowed)
      descent.cache.borrowed->learn(trial.x - descent.x, descent.scalarisation.gradients(
                                                             atTrial->gradients - descent.cache.evaluation.gradients));
    step.rho = decrease / trial.modelDecrease;
    step.accepted =
        step.rho >= options.eta && (context.method == Method::Dmop || step.omegaModel > options.theta * descent.radius);
  }
  if (step.accepted) {
    descent.x = std::move(trial.x);
    descent.cache.evaluation = std::move(*atTrial);
    descent.cache.sizes = step.sizes;
    descent.cache.curvatureIsStale = true;
    descent.radius = std::min(options.maxRadius, descent.radius / options.gamma);
  } else {
    const bool nothingLeftToTry = trial.lostInRounding || descent.radius <= options.minRadius;
    if (isSecondOrder(context) && trial.onAllTerms && nothingLeftToTry) descent.stop = StopReason::Stalled;
    descent.radius = std::max(options.minRadius, options.gamma * descent.radius);
  }
  descent.lastOmega = step.omegaModel;
  ++descent.iteration;
}

}  // namespace

void iterateTrustRegion(const SolverContext& context, std::span<Descent* const> descents) {
  for (Descent* descent : descents) chooseSamples(context, *descent);
  evaluateWhereUnknown(context, descents, Need::Gradients);
  if (context.pool != nullptr) context.pool->lend(context, descents);

  std::vector<Trial> trials(descents.size());
  // A first-order step is too little work to hand to another thread.
  const Execution stepping = isSecondOrder(context) ? context.execution() : context.execution().serial();
  stepping.forEach(std::ssize(descents), [&](Index k) { trials[k] = proposeStep(context, *descents[k]); });

  std::vector<Query> queries;
  for (std::size_t k = 0; k < descents.size(); ++k) {
    if (trials[k].x.size() > 0) queries.push_back({&trials[k].x, descents[k]->step.sizes});
  }
  // Gradients come almost free with the values, and the next iteration needs them unless its sample differs.
  std::vector<Evaluation> atTrials = context.evaluator.evaluate(queries, Need::Gradients);

  auto next = atTrials.begin();
  for (std::size_t k = 0; k < descents.size(); ++k) {
    if (!descents[k]->stop) judgeStep(context, *descents[k], trials[k], trials[k].x.size() > 0 ? &*next++ : nullptr);
    if (descents[k]->stop) descents[k]->cache.forgetCurvature();
  }
}

}  // namespace smop
