#include "core/solver/descent.h"

#include <algorithm>

namespace smop {

void evaluateWhereUnknown(const SolverContext& context, std::span<Descent* const> descents, Need need) {
  std::vector<Query> queries;
  std::vector<Descent*> unknown;
  for (Descent* descent : descents) {
    const Sizes& sizes = descent->step.sizes;
    bool isKnown =
        !descent->cache.sizes.empty() && (need == Need::Values || descent->cache.evaluation.gradients.size() > 0);
    for (std::size_t i = 0; isKnown && i < sizes.size(); ++i)
      isKnown = sizes[i] == descent->cache.sizes[i] ||
                (sizes[i] < descent->cache.sizes[i] && !descent->scalarisation.uses(static_cast<Index>(i)));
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

Sizes fullSizes(const Shape& shape, const Scalarisation& scalarisation, Index ofOthers) {
  Sizes sizes = shape.termCounts;
  for (Index i = 0; i < std::ssize(sizes); ++i) {
    if (!scalarisation.uses(i)) sizes[i] = std::min(sizes[i], ofOthers);
  }
  return sizes;
}

}  // namespace smop
