#include "core/fairness/pooled_model.h"

#include "core/solver/batch.h"
#include "core/solver/stationarity.h"

namespace smop {

Solution pooledModel(const Objectives& objectives, bool isFirstObjective, const Execution& execution) {
  const Sizes& counts = objectives.shape().termCounts;
  Vector shares(objectives.count());
  std::ranges::copy(counts, shares.begin());
  if (isFirstObjective) shares = Vector::Unit(shares.size(), 0);
  Walk walk{
      .x = Vector::Zero(objectives.dimension()), .goal = Goal::weightedSum(shares / shares.sum()), .tolerance = 1e-9};
  Work work;
  runWalks({objectives, Method::Dmop, SolverOptions::secondOrder(), 0, execution}, std::span(&walk, 1), 200, work);
  const Evaluation full = objectives.evaluateFully(walk.x, Need::Gradients, execution);
  return {walk.x, full.values, stationarity(full.gradients).omega};
}

}  // namespace smop
