#include "core/fairness/pooled_model.h"

#include "core/methods/plan.h"
#include "core/solver/batch.h"
#include "core/solver/stationarity.h"

namespace smop {

Solution pooledModel(const Objectives& objectives, bool isFirstObjective, const Execution& execution) {
  const Sizes& counts = objectives.shape().termCounts;
  Vector shares(objectives.count());
  std::ranges::copy(counts, shares.begin());
  if (isFirstObjective) shares = Vector::Unit(shares.size(), 0);
  Descent descent{.x = Vector::Zero(objectives.dimension()),
                  .scalarisation = Scalarisation::weightedSum(shares / shares.sum()),
                  .tolerance = 1e-9};
  Account account(execution);
  runDescents(planDescents({Method::named("dmop"), {objectives, account}, SolverOptions::secondOrder()}),
              std::span(&descent, 1), 200);
  const Evaluation full = objectives.evaluateFully(descent.x, Need::Gradients, execution);
  return {descent.x, full.values, stationarity(full.gradients).omega};
}

}  // namespace smop
