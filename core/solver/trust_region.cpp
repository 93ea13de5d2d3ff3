#include "core/solver/trust_region.h"

#include <algorithm>

#include "core/solver/steps/curvature_pool.h"

namespace smop {

struct TrustRegion::Trial {
  Descent* descent = nullptr;
  bool isOnAllTerms = false;
  Proposal proposal = {};
  Evaluation evaluation = {};
};

void TrustRegion::iterate(const SolverContext& context, std::span<Descent* const> descents) const {
  std::vector<Trial> trials;
  for (Descent* descent : descents) trials.push_back({descent, chooseSample(context, *descent)});
  evaluateWhereUnknown(context, descents, Need::Gradients);
  if (context.pool != nullptr) context.pool->lend(context, descents);

  const Execution execution = parts_.isSecondOrder ? context.execution() : context.execution().serial();
  execution.forEach(std::ssize(trials), [&](Index k) {
    Descent& descent = *trials[k].descent;
    if (!descent.cache.model) descent.cache.model = parts_.makeModel(context, descent);
    trials[k].proposal = descent.cache.model->propose(context, descent, trials[k].isOnAllTerms);
  });
  if (context.pool != nullptr) context.pool->collect(descents);
  std::vector<Trial*> open;
  for (Trial& trial : trials) open.push_back(&trial);
  evaluateTrials(context, open);

  std::erase_if(open, [&](const Trial* trial) {
    return trial->descent->step.rho >= context.options.trustRegion.eta || trial->proposal.isNegligible;
  });
  execution.forEach(std::ssize(open), [&](Index k) {
    Descent& descent = *open[k]->descent;
    descent.cache.model->revise(context, descent, open[k]->evaluation, open[k]->proposal);
  });
  evaluateTrials(context, open);

  for (Trial& trial : trials) {
    Descent& descent = *trial.descent;
    if (!descent.stop) {
      const Index terms = context.evaluator.termsIn(descent.step.sizes);
      context.evaluator.account().count(Accounting::AsPublished, {2 * terms, terms});
      acceptOrReject(context.options.trustRegion, trial);
    }
    if (descent.stop) descent.cache.forgetModel();
  }
}

/// Starts the iteration's record, and returns whether the sample has all terms.
bool TrustRegion::chooseSample(const SolverContext& context, Descent& descent) const {
  const Sizes all = fullSizes(context.evaluator.shape(), descent.scalarisation, parts_.termsOfUnusedObjectives);
  Sizes sizes = all;
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    if (all[i] == 0) continue;
    sizes[i] =
        parts_.sampleSize({all[i], descent.iteration, descent.radius, descent.iteration > 0 ? descent.step.sizes[i] : 0,
                           descent.lastCriticality, descent.usesAllTerms});
    if (descent.scalarisation.uses(static_cast<Index>(i)))
      sizes[i] = context.evaluator.sampleSize(static_cast<Index>(i), sizes);
  }
  if (sizes != descent.step.sizes) descent.cache.model.reset();
  descent.step = {.radius = descent.radius, .sizes = std::move(sizes)};
  return descent.step.sizes == all;
}

/// Sets ρ for the trials that have a point, and drops the others from the list.
void TrustRegion::evaluateTrials(const SolverContext& context, std::vector<Trial*>& trials) {
  std::erase_if(trials, [](const Trial* trial) { return trial->proposal.x.size() == 0; });
  if (trials.empty()) return;
  std::vector<Query> queries;
  for (const Trial* trial : trials) queries.push_back({&trial->proposal.x, trial->descent->step.sizes});
  // Gradients come almost free with the values, and the next iteration needs them unless its sample differs.
  std::vector<Evaluation> results = context.evaluator.evaluate(queries, Need::Gradients);
  for (std::size_t k = 0; k < trials.size(); ++k) {
    Descent& descent = *trials[k]->descent;
    const Proposal& proposal = trials[k]->proposal;
    const Evaluation& here = descent.cache.evaluation;
    const Evaluation& there = trials[k]->evaluation = std::move(results[k]);
    descent.step.rho = kUndefined;
    if (!there.isFinite()) continue;
    const double decrease = descent.cache.model->merit(descent, here) - descent.cache.model->merit(descent, there);
    descent.step.rho = (decrease + proposal.allowance) / (proposal.decrease + proposal.allowance);
    if (descent.cache.borrowed) {
      descent.cache.borrowed->learn(proposal.x - descent.x,
                                    descent.scalarisation.gradients(there.gradients - here.gradients));
    }
  }
}

void TrustRegion::acceptOrReject(const TrustRegionOptions& options, Trial& trial) const {
  Descent& descent = *trial.descent;
  Proposal& proposal = trial.proposal;
  const bool isExact = parts_.isSecondOrder && trial.isOnAllTerms;
  const bool isTelling = !parts_.testsCriticality || proposal.criticality > options.theta * descent.radius ||
                         (isExact && proposal.isNegligible);
  descent.step.accepted = descent.step.rho >= options.eta && isTelling;
  // One step that is too small to measure still settles the last digits. A second would not.
  const bool hasStalled = descent.step.accepted ? proposal.isNegligible && descent.lastCriticality == 0
                                                : proposal.isNegligible || descent.radius <= options.minRadius;
  if (isExact && hasStalled) descent.stop = StopReason::Stalled;
  if (descent.step.accepted) {
    descent.x = std::move(proposal.x);
    descent.cache.evaluation = std::move(trial.evaluation);
    descent.cache.sizes = descent.step.sizes;
    descent.cache.model->leavePoint();
    descent.radius = std::min(options.maxRadius, descent.radius / options.gamma);
  } else {
    descent.radius = std::max(options.minRadius, proposal.radiusIfRejected);
  }
  descent.lastCriticality = proposal.isNegligible ? 0 : proposal.criticality;
  descent.lastStepLength = proposal.length;
  ++descent.iteration;
}

}  // namespace smop
