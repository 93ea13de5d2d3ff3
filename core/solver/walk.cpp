#include "core/solver/walk.h"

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

Sizes fullSizes(const Objectives& objectives, const Goal& goal) {
  Sizes sizes = objectives.shape().termCounts;
  for (Index i = 0; i < objectives.count(); ++i) {
    if (!goal.uses(i)) sizes[i] = 0;
  }
  return sizes;
}

}  // namespace smop
