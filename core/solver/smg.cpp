#include "core/solver/smg.h"

#include <cmath>

#include "core/base/random.h"
#include "core/solver/sampling.h"
#include "core/solver/stationarity.h"

namespace smop {
namespace {

struct Search {
  Walk* walk = nullptr;
  Vector direction;
  Vector slopes;  ///< Of the goal's entries along the direction, by the batch.
  Sizes batches;
  Vector trial;
};

Search directionFromFreshBatches(const SolverContext& context, Walk& walk) {
  const Sizes terms = fullSizes(context.objectives, walk.goal);
  Random random(Random(context.seed, Stream::Batches, walk.stream).bits(), Stream::Batches, walk.iteration);
  Search search;
  search.walk = &walk;
  Matrix gradients = Matrix::Zero(walk.x.size(), std::ssize(terms));
  for (Index i = 0; i < std::ssize(terms); ++i) {
    std::vector<Index> batch(smgBatchSize(context.options.smg, terms[i], walk.iteration));
    for (Index& term : batch) term = random.below(terms[i]);
    if (!batch.empty()) gradients.col(i) = context.objectives.batchGradient(i, walk.x, batch);
    search.batches.push_back(std::ssize(batch));
  }
  gradients = walk.goal.gradients(gradients);
  const Stationarity measure = stationarity(gradients);
  search.direction = -measure.shortest;
  search.slopes = gradients.transpose() * search.direction;
  walk.verdict = {.omegaModel = measure.omega, .sizes = terms};
  if (!std::isfinite(measure.omega)) walk.stop = StopReason::Undefined;
  return search;
}

/// Tries one step length for every search, and leaves in `open` those that it does not satisfy.
void tryLength(const SolverContext& context, std::vector<Search*>& open, double length, Work& work) {
  std::vector<Query> queries;
  for (Search* search : open) {
    search->trial = search->walk->x + length * search->direction;
    queries.push_back({&search->trial, search->walk->verdict.sizes});
    work.fev += totalTerms(queries.back().sizes);
  }
  std::vector<Evaluation> results = context.objectives.evaluate(queries, Need::Values, context.execution);
  for (std::size_t k = 0; k < open.size(); ++k) {
    Walk& walk = *open[k]->walk;
    const Vector change = walk.goal.mix * (results[k].values - walk.cache.evaluation.values);
    const Vector demanded = context.options.smg.sufficientDecrease * length * open[k]->slopes;
    walk.verdict.radius = length;
    walk.verdict.accepted = change.allFinite() && (change.array() <= demanded.array()).all();
    if (!walk.verdict.accepted) continue;
    walk.x = std::move(open[k]->trial);
    walk.cache.evaluation = std::move(results[k]);
    walk.cache.sizes = walk.verdict.sizes;
  }
  std::erase_if(open, [](const Search* search) { return search->walk->verdict.accepted; });
}

void backtrack(const SolverContext& context, std::vector<Search*> open, Work& work) {
  std::vector<Walk*> walks;
  for (const Search* search : open) {
    walks.push_back(search->walk);
    work.fev += totalTerms(search->walk->verdict.sizes);
  }
  evaluateWhereUnknown(context, walks, Need::Values);
  const SmgOptions& options = context.options.smg;
  for (double length = options.firstTrial; length >= options.minStep && !open.empty(); length /= 2) {
    tryLength(context, open, length, work);
  }
}

void followSchedule(const SmgOptions& options, const Search& search, Work& work) {
  Walk& walk = *search.walk;
  const Index halvings = walk.iteration / options.halvingPeriod;
  walk.verdict.radius = std::ldexp(options.step, -static_cast<int>(halvings));
  walk.verdict.accepted = true;
  walk.x += walk.verdict.radius * search.direction;
  walk.cache.sizes.clear();
  // No values are needed, so the batch stands for the cost; otherwise a plot against FEV would show none.
  work.fev += totalTerms(search.batches);
}

}  // namespace

Work iterateSmg(const SolverContext& context, std::span<Walk* const> walks) {
  std::vector<Search> searches(walks.size());
  context.execution.forEach(std::ssize(walks),
                            [&](Index k) { searches[k] = directionFromFreshBatches(context, *walks[k]); });
  Work work;
  std::vector<Search*> open;
  for (Search& search : searches) {
    work.gradients += totalTerms(search.batches);
    if (search.walk->verdict.omegaModel > 0) open.push_back(&search);
  }
  if (context.options.smg.rule == SmgRule::Backtracking) {
    backtrack(context, open, work);
  } else {
    for (const Search* search : open) followSchedule(context.options.smg, *search, work);
  }
  for (Search& search : searches) {
    search.walk->verdict.sizes = std::move(search.batches);
    ++search.walk->iteration;
  }
  return work;
}

}  // namespace smop
