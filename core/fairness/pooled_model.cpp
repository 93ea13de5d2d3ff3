#include "core/fairness/pooled_model.h"

#include "core/methods/plan.h"
#include "core/solver/batch.h"
#include "core/solver/stationarity.h"

namespace smop {

Solution pooledModel(const Objectives& objectives, const Vector& shares, const Execution& execution) {
  Descent descent{.x = Vector::Zero(objectives.dimension()),
                  .scalarisation = Scalarisation::weightedSum(shares),
                  .tolerance = 1e-9};
  Account account(execution);
  runDescents(planDescents({Method::named("dmop"), {objectives, account}, SolverOptions::secondOrder()}),
              std::span(&descent, 1), 200);
  const Evaluation full = objectives.evaluateFully(descent.x, Need::Gradients, execution);
  return {descent.x, full.values, stationarity(full.gradients).omega};
}

}  // namespace smop
