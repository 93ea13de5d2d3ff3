#include "core/solver/smg.h"

#include <cmath>

#include "core/base/random.h"
#include "core/solver/sampling.h"
#include "core/solver/stationarity.h"

namespace smop {
namespace {

void countAsPublished(const SolverContext& context, const Work& work) {
  context.evaluator.account().count(Accounting::AsPublished, work);
}

struct Search {
  Descent* descent = nullptr;
  Vector direction;
  Vector slopes;  ///< Of the scalarisation's entries along the direction, by the batch.
  Sizes batches;
  Vector trial;
};

Sizes batchSizes(const SolverContext& context, const Descent& descent) {
  Sizes sizes = fullSizes(context.evaluator.shape(), descent.scalarisation);
  for (Index& size : sizes) size = smgBatchSize(context.options.smg, size, descent.iteration);
  return sizes;
}

Search directionFromFreshBatches(const SolverContext& context, Descent& descent) {
  const Sizes terms = fullSizes(context.evaluator.shape(), descent.scalarisation);
  Random random(Random(context.seed, Stream::Batches, descent.stream).bits(), Stream::Batches, descent.iteration);
  Search search;
  search.descent = &descent;
  search.batches = batchSizes(context, descent);
  Matrix gradients = Matrix::Zero(descent.x.size(), std::ssize(terms));
  for (Index i = 0; i < std::ssize(terms); ++i) {
    std::vector<Index> batch(search.batches[i]);
    for (Index& term : batch) term = random.below(terms[i]);
    if (!batch.empty()) gradients.col(i) = context.evaluator.batchGradient(i, descent.x, batch);
  }
  gradients = descent.scalarisation.gradients(gradients);
  const Stationarity measure = stationarity(gradients);
  search.direction = -measure.shortest;
  search.slopes = gradients.transpose() * search.direction;
  descent.step = {.omegaModel = measure.omega, .sizes = terms};
  if (!std::isfinite(measure.omega)) descent.stop = StopReason::Undefined;
  return search;
}

/// Tries one step length for every search, and leaves in `open` those that it does not satisfy.
void tryLength(const SolverContext& context, std::vector<Search*>& open, double length) {
  std::vector<Query> queries;
  for (Search* search : open) {
    search->trial = search->descent->x + length * search->direction;
    queries.push_back({&search->trial, search->descent->step.sizes});
    countAsPublished(context, {totalTerms(queries.back().sizes)});
  }
  std::vector<Evaluation> results = context.evaluator.evaluate(queries, Need::Values);
  for (std::size_t k = 0; k < open.size(); ++k) {
    Descent& descent = *open[k]->descent;
    const Vector change = descent.scalarisation.weights * (results[k].values - descent.cache.evaluation.values);
    const Vector demanded = context.options.smg.sufficientDecrease * length * open[k]->slopes;
    descent.step.radius = length;
    descent.step.accepted = change.allFinite() && (change.array() <= demanded.array()).all();
    if (!descent.step.accepted) continue;
    descent.x = std::move(open[k]->trial);
    descent.cache.evaluation = std::move(results[k]);
    descent.cache.sizes = descent.step.sizes;
  }
  std::erase_if(open, [](const Search* search) { return search->descent->step.accepted; });
}

void backtrack(const SolverContext& context, std::vector<Search*> open) {
  std::vector<Descent*> descents;
  for (const Search* search : open) {
    descents.push_back(search->descent);
    countAsPublished(context, {totalTerms(search->descent->step.sizes)});
  }
  evaluateWhereUnknown(context, descents, Need::Values);
  const SmgOptions& options = context.options.smg;
  for (double length = options.firstTrial; length >= options.minStep && !open.empty(); length /= 2) {
    tryLength(context, open, length);
  }
}

void followSchedule(const SolverContext& context, const Search& search) {
  const SmgOptions& options = context.options.smg;
  Descent& descent = *search.descent;
  const Index halvings = descent.iteration / options.halvingPeriod;
  descent.step.radius = std::ldexp(options.step, -static_cast<int>(halvings));
  descent.step.accepted = true;
  descent.x += descent.step.radius * search.direction;
  descent.cache.sizes.clear();
  // No values are needed, so the batch stands for the cost; otherwise a plot against FEV would show none.
  countAsPublished(context, {totalTerms(search.batches)});
}

}  // namespace

void StochasticMultiGradient::iterate(const SolverContext& context, std::span<Descent* const> descents) const {
  Index terms = 0;
  for (const Descent* descent : descents) terms += totalTerms(batchSizes(context, *descent));
  context.evaluator.account().require(terms);
  std::vector<Search> searches(descents.size());
  context.execution().forEach(std::ssize(descents),
                              [&](Index k) { searches[k] = directionFromFreshBatches(context, *descents[k]); });
  std::vector<Search*> open;
  for (Search& search : searches) {
    countAsPublished(context, {.gradients = totalTerms(search.batches)});
    if (search.descent->step.omegaModel > 0) open.push_back(&search);
  }
  if (context.options.smg.rule == SmgRule::Backtracking) {
    backtrack(context, open);
  } else {
    for (const Search* search : open) followSchedule(context, *search);
  }
  for (Search& search : searches) {
    search.descent->step.sizes = std::move(search.batches);
    ++search.descent->iteration;
  }
}

}  // namespace smop
