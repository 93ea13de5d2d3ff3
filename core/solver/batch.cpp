#include "core/solver/batch.h"

#include <algorithm>

#include "core/solver/divergence.h"
#include "core/solver/smg.h"
#include "core/solver/steps/box_step.h"
#include "core/solver/steps/curvature.h"
#include "core/solver/trust_region.h"

namespace smop {
namespace {

/// How many walks fit in about 128 MB of gradients and Hessians.
Index walksAtOnce(const SolverContext& context, std::span<const Walk> walks) {
  // Walks that borrow their Hessians hold none, unless that fails them. This many fill the kernels' widest panel.
  constexpr Index kLeastBorrowers = 32;
  const bool borrow =
      context.pool != nullptr && std::ranges::all_of(walks, [](const Walk& walk) { return walk.goal.mix.rows() == 1; });
  const TrustRegionOptions& options = context.options.trustRegion;
  const Index n = context.objectives.dimension();
  const bool stored = options.order == ModelOrder::Second && Curvature::storesHessians(options.curvature, n);
  return std::clamp<Index>(16'000'000 / ((context.objectives.count() + 1) * n * (stored ? n + 4 : 4)),
                           borrow ? kLeastBorrowers : 2, 4096);
}

void runTogether(const SolverContext& context, std::span<Walk> walks, Index iterations, Work& work,
                 const std::function<void(const Walk&)>& onIteration) {
  std::vector<DivergenceWatch> watches(walks.size());
  std::vector<Walk*> active;
  for (Walk& walk : walks) active.push_back(&walk);
  for (Index k = 0; k < iterations; ++k) {
    std::erase_if(active, [](const Walk* walk) { return walk->stop.has_value(); });
    if (active.empty()) break;
    work += iterate(context, active);
    for (Walk* walk : active) {
      if (onIteration && walk->iteration > k) onIteration(*walk);
      if (const auto objective = watches[walk - walks.data()].unboundedObjective(
              context.objectives, walk->x, walk->cache.evaluation, context.execution)) {
        walk->stop = StopReason::Unbounded;
        walk->unbounded = *objective;
      }
    }
  }
  for (Walk& walk : walks) walk.cache.forgetCurvature();
}

}  // namespace

Work iterate(const SolverContext& context, std::span<Walk* const> walks) {
  if (context.objectives.shape().isConstrained()) return iterateWithinConstraints(context, walks);
  return context.method == Method::Smg ? iterateSmg(context, walks) : iterateTrustRegion(context, walks);
}

void runWalks(const SolverContext& context, std::span<Walk> walks, Index iterations, Work& work,
              const std::function<void(const Walk&)>& onIteration) {
  const Index most = walksAtOnce(context, walks);
  for (Index first = 0; first < std::ssize(walks); first += most) {
    runTogether(context, walks.subspan(first, std::min(most, std::ssize(walks) - first)), iterations, work,
                onIteration);
  }
}

std::optional<StopReason> exceeded(const Budget& budget, const Work& work) {
  if (budget.fev > 0 && work.fev >= budget.fev) return StopReason::Evaluations;
  if (budget.seconds > 0 && work.seconds >= budget.seconds) return StopReason::Time;
  return std::nullopt;
}

}  // namespace smop
