#include "core/solver/batch.h"

#include <algorithm>

#include "core/solver/divergence.h"
#include "core/solver/steps/curvature.h"

namespace smop {
namespace {

/// How many descents fit in about 128 MB of gradients and Hessians.
Index descentsAtOnce(const SolverContext& context, std::span<const Descent> descents) {
  // Descents that borrow their Hessians hold none, unless that fails them. This many fill the kernels' widest panel.
  constexpr Index kLeastBorrowers = 32;
  const bool borrow = context.pool != nullptr && std::ranges::all_of(descents, [](const Descent& descent) {
                        return descent.scalarisation.weights.rows() == 1;
                      });
  const TrustRegionOptions& options = context.options.trustRegion;
  const Index n = context.evaluator.dimension();
  const bool stored = options.order == ModelOrder::Second && Curvature::storesHessians(options.curvature, n);
  return std::clamp<Index>(16'000'000 / ((context.evaluator.count() + 1) * n * (stored ? n + 4 : 4)),
                           borrow ? kLeastBorrowers : 2, 4096);
}

void runTogether(const SolverContext& context, std::span<Descent> descents, Index iterations,
                 const std::function<void(const Descent&)>& onIteration) {
  std::vector<DivergenceWatch> watches(descents.size());
  std::vector<Descent*> active;
  for (Descent& descent : descents) active.push_back(&descent);
  for (Index k = 0; k < iterations; ++k) {
    std::erase_if(active, [](const Descent* descent) { return descent->stop.has_value(); });
    if (active.empty()) break;
    context.method->iterate(context, active);
    for (Descent* descent : active) {
      if (onIteration && descent->iteration > k) onIteration(*descent);
      if (const auto objective = watches[descent - descents.data()].unboundedObjective(
              context.evaluator, descent->x, descent->cache.evaluation, descent->stop ? 0 : descent->lastCriticality)) {
        descent->stop = StopReason::Unbounded;
        descent->unbounded = *objective;
      }
    }
  }
  for (Descent& descent : descents) descent.cache.forgetModel();
}

}  // namespace

void runDescents(const SolverContext& context, std::span<Descent> descents, Index iterations,
                 const std::function<void(const Descent&)>& onIteration) {
  const Index most = descentsAtOnce(context, descents);
  for (Index first = 0; first < std::ssize(descents); first += most) {
    runTogether(context, descents.subspan(first, std::min(most, std::ssize(descents) - first)), iterations,
                onIteration);
  }
}

std::optional<StopReason> limitReached(const Account& account) {
  if (account.hasSpentFev()) return StopReason::Evaluations;
  if (account.hasSpentTime()) return StopReason::Time;
  return std::nullopt;
}

}  // namespace smop
