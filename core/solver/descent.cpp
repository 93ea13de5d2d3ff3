#include "core/solver/descent.h"

#include "core/solver/sampling.h"

namespace smop {

void evaluateWhereUnknown(const SolverContext& context, std::span<Descent* const> descents, Need need) {
  std::vector<Query> queries;
  std::vector<Descent*> unknown;
  for (Descent* descent : descents) {
    const Sizes& sizes = descent->step.sizes;
    bool isKnown =
        !descent->cache.sizes.empty() && (need == Need::Values || descent->cache.evaluation.gradients.size() > 0);
    for (std::size_t i = 0; isKnown && i < sizes.size(); ++i)
      isKnown = sizes[i] == 0 || sizes[i] == descent->cache.sizes[i];
    if (isKnown) continue;
    queries.push_back({&descent->x, sizes});
    unknown.push_back(descent);
  }
  std::vector<Evaluation> results = context.evaluator.evaluate(queries, need);
  for (std::size_t k = 0; k < unknown.size(); ++k) {
    unknown[k]->cache.evaluation = std::move(results[k]);
    unknown[k]->cache.sizes = unknown[k]->step.sizes;
  }
}

void chooseSamples(const SolverContext& context, Descent& descent) {
  const SamplingOptions& options = context.options.sampling;
  const bool isSecondOrder = context.options.trustRegion.order == ModelOrder::Second;
  Sizes sizes = fullSizes(context.evaluator, descent.scalarisation);
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    if (sizes[i] == 0 || (descent.usesAllTerms && isSecondOrder)) continue;
    const SampleHistory history{descent.iteration > 0 ? descent.step.sizes[i] : 0, descent.lastOmega};
    sizes[i] = isSecondOrder ? secondOrderSampleSize(context.method, options, sizes[i], descent.iteration,
                                                     descent.radius, descent.x.size(), history)
                             : sampleSize(context.method, options, sizes[i], descent.iteration, descent.radius);
  }
  if (sizes != descent.step.sizes) {
    descent.cache.curvature.reset();
    descent.cache.model.reset();
  }
  descent.step = {.radius = descent.radius, .sizes = std::move(sizes)};
}

Sizes fullSizes(const Evaluator& evaluator, const Scalarisation& scalarisation) {
  Sizes sizes = evaluator.shape().termCounts;
  for (Index i = 0; i < evaluator.count(); ++i) {
    if (!scalarisation.uses(i) && !evaluator.shape().isConstrained()) sizes[i] = 0;
  }
  return sizes;
}

}  // namespace smop
