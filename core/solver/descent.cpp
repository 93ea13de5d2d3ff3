#include "core/solver/descent.h"

#include "core/solver/sampling.h"

namespace smop {

void evaluateWhereUnknown(const SolverContext& context, std::span<Walk* const> walks, Need need) {
  std::vector<Query> queries;
  std::vector<Walk*> unknown;
  for (Walk* walk : walks) {
    const Sizes& sizes = walk->verdict.sizes;
    bool isKnown = !walk->cache.sizes.empty() && (need == Need::Values || walk->cache.evaluation.gradients.size() > 0);
    for (std::size_t i = 0; isKnown && i < sizes.size(); ++i)
      isKnown = sizes[i] == 0 || sizes[i] == walk->cache.sizes[i];
    if (isKnown) continue;
    queries.push_back({&walk->x, sizes});
    unknown.push_back(walk);
  }
  std::vector<Evaluation> results = context.objectives.evaluate(queries, need, context.execution);
  for (std::size_t k = 0; k < unknown.size(); ++k) {
    unknown[k]->cache.evaluation = std::move(results[k]);
    unknown[k]->cache.sizes = unknown[k]->verdict.sizes;
  }
}

void chooseSamples(const SolverContext& context, Walk& walk) {
  const SamplingOptions& options = context.options.sampling;
  const bool isSecondOrder = context.options.trustRegion.order == ModelOrder::Second;
  Sizes sizes = fullSizes(context.objectives, walk.goal);
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    if (sizes[i] == 0 || (walk.usesAllTerms && isSecondOrder)) continue;
    const SampleHistory history{walk.iteration > 0 ? walk.verdict.sizes[i] : 0, walk.lastOmega};
    sizes[i] = isSecondOrder ? secondOrderSampleSize(context.method, options, sizes[i], walk.iteration, walk.radius,
                                                     walk.x.size(), history)
                             : sampleSize(context.method, options, sizes[i], walk.iteration, walk.radius);
  }
  if (sizes != walk.verdict.sizes) {
    walk.cache.curvature.reset();
    walk.cache.model.reset();
  }
  walk.verdict = {.radius = walk.radius, .sizes = std::move(sizes)};
}

Sizes fullSizes(const Objectives& objectives, const Goal& goal) {
  Sizes sizes = objectives.shape().termCounts;
  for (Index i = 0; i < objectives.count(); ++i) {
    if (!goal.uses(i) && !objectives.shape().isConstrained()) sizes[i] = 0;
  }
  return sizes;
}

}  // namespace smop
