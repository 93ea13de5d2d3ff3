#include "core/front/corrector.h"

#include <algorithm>
#include <cmath>

#include "core/solver/curvature_pool.h"
#include "core/solver/stationarity.h"

namespace smop {
namespace {

/// The weights under which the two slopes along the tangent cancel, so that the weighted sum's minimiser is the
/// nearest point of the curve. Empty if the objectives do not conflict along it.
Vector weightsAcross(const Vector& tangent, const Matrix& gradients) {
  if (tangent.size() == 0) return {};
  const Vector slopes = gradients.transpose() * tangent;
  if (slopes[0] * slopes[1] < 0) return slopes.reverse().cwiseAbs();
  const Vector weights = stationarity(gradients).weights;
  return weights.minCoeff() > 0 ? weights : Vector();
}

}  // namespace

Corrector::Corrector(SolverContext context, const FrontOptions& options, RoundLog& log, Index& lastId)
    : context_(std::move(context)), options_(options), log_(log), lastId_(lastId) {}

FrontPoints Corrector::evaluate(std::vector<Vector> xs) {
  std::vector<Evaluation> results = context_.objectives.evaluateFully(xs, Need::Gradients, context_.execution);
  FrontPoints points;
  for (std::size_t k = 0; k < xs.size(); ++k) {
    const double omega = stationarity(results[k].gradients).omega;
    points.push_back(
        {std::move(xs[k]), std::move(results[k].values), omega, ++lastId_, {}, std::move(results[k].gradients)});
  }
  return points;
}

FrontPoints Corrector::evaluate(std::span<const Guess> guesses) {
  std::vector<Vector> xs;
  for (const Guess& guess : guesses) xs.push_back(guess.x);
  FrontPoints points = evaluate(std::move(xs));
  for (std::size_t k = 0; k < points.size(); ++k) points[k].support = guesses[k].support;
  return points;
}

// Every point of a convex front minimises a weighted sum. That is smooth, so rough Hessians serve, where the largest
// of two functions needs good ones. But it does not say where on the front the walk will end.
bool Corrector::usesWeightedSums() const {
  const Shape& shape = context_.objectives.shape();
  return shape.convex && !shape.flattensOut && context_.objectives.count() == 2 &&
         context_.options.trustRegion.order == ModelOrder::Second;
}

Walk Corrector::walkFrom(FrontPoint evaluated, Goal goal, double strictness) const {
  return {
      .x = std::move(evaluated.x),
      .goal = std::move(goal),
      .radius = context_.options.trustRegion.radius,
      .tolerance = strictness * options_.tolerance,
      .cache = {{std::move(evaluated.values), std::move(evaluated.gradients)}, context_.objectives.shape().termCounts},
      .trail = std::move(evaluated.trail)};
}

Walk Corrector::walkFromGuess(const Guess& guess, FrontPoint evaluated, const Vector& scale,
                              const Vector& weights) const {
  Vector supported = scale;
  for (Index i = 0; i < scale.size(); ++i) supported[i] *= static_cast<double>(guess.support[i]);
  Goal goal = Goal::below(guess.aim.size() > 0 ? guess.aim : evaluated.values, supported);
  const bool isCritical =
      stationarity(goal.gradients(evaluated.gradients)).omega <= guess.strictness * options_.tolerance;
  if (weights.size() > 0) goal = Goal::weightedSum(weights / weights.cwiseQuotient(scale).sum());
  Walk walk = walkFrom(std::move(evaluated), std::move(goal), guess.strictness * guess.overshoot);
  const TrustRegionOptions& region = context_.options.trustRegion;
  walk.radius = std::clamp(guess.radius, region.minRadius, region.maxRadius);
  walk.usesAllTerms = true;
  if (isCritical) walk.stop = StopReason::Tolerance;
  return walk;
}

FrontPoints Corrector::correct(std::span<const Guess> guesses, FrontPoints evaluated, const ScaledFront& front) {
  const Vector scale = front.equalisingScale();
  std::vector<Walk> walks;
  for (std::size_t k = 0; k < guesses.size(); ++k) {
    const Vector weights = usesWeightedSums() ? weightsAcross(guesses[k].tangent, evaluated[k].gradients) : Vector();
    walks.push_back(walkFromGuess(guesses[k], std::move(evaluated[k]), scale, weights));
  }
  FrontPoints points = finish(std::move(walks));
  if (!usesWeightedSums()) return points;

  // Those that end too far from their aim are steered to it.
  std::vector<std::size_t> strays;
  walks.clear();
  for (std::size_t k = 0; k < guesses.size(); ++k) {
    const Guess& guess = guesses[k];
    if (guess.aim.size() == 0) continue;
    if (std::abs(front.positionOf(points[k].values) - front.positionOf(guess.aim)) <= guess.leeway) continue;
    strays.push_back(k);
    walks.push_back(walkFromGuess(guess, std::move(points[k]), scale, {}));
    walks.back().stop.reset();
  }
  FrontPoints steered = finish(std::move(walks));
  for (std::size_t k = 0; k < strays.size(); ++k) points[strays[k]] = std::move(steered[k]);
  return points;
}

void Corrector::anticipate(Guess& guess, const Matrix& gradients) const {
  const Vector weights = weightsAcross(guess.tangent, gradients);
  if (weights.size() == 0) return;
  const Vector step = context_.pool->newtonStep(guess.x, weights, gradients * weights);
  if (step.norm() <= guess.radius) guess.x += step;
}

FrontPoints Corrector::carryOver(const ScaledFront& sampled) {
  FrontPoints starts = sampled.points;
  // A rough end may have lost to its neighbour on the sample. Seeking it now shares the others' passes over the terms.
  for (Index i = 0; i < context_.objectives.count() && context_.objectives.shape().convex; ++i) {
    if (std::ranges::count(starts, Support().set(i), &FrontPoint::support) > 0) continue;
    FrontPoint end = std::ranges::min(sampled.points, {}, [i](const FrontPoint& point) { return point.values[i]; });
    end.support = Support().set(i);
    end.trail = nullptr;
    starts.push_back(std::move(end));
  }
  const double innerStrictness = context_.objectives.count() == 2 ? kNodeStrictness : kSurfaceStrictness;
  std::vector<Guess> guesses;
  for (const FrontPoint& point : starts) {
    const double strictness = point.support.count() == 1 ? endStrictness() : innerStrictness;
    guesses.push_back({point.x, {}, point.support, context_.options.trustRegion.radius, strictness});
  }
  FrontPoints evaluated = evaluate(guesses);
  const Vector scale = sampled.equalisingScale();
  std::vector<Walk> walks;
  for (Index k = 0; k < std::ssize(starts); ++k) {
    const FrontPoint& point = starts[k];
    evaluated[k].trail = point.trail;
    const bool keepsWeights = usesWeightedSums() && point.support.count() > 1 && point.gradients.size() > 0;
    walks.push_back(walkFromGuess(guesses[k], std::move(evaluated[k]), scale,
                                  keepsWeights ? stationarity(point.gradients).weights : Vector()));
  }
  FrontPoints points = finish(std::move(walks));
  for (Index k = 0; k < sampled.size(); ++k) points[k].id = sampled.points[k].id;
  return points;
}

void Corrector::run(std::span<Walk> walks) { log_.run(context_, walks, options_.correctorIterations); }

FrontPoints Corrector::finish(std::vector<Walk> walks) {
  // A walk that still takes the longest steps allowed is far from its end, so the problem is larger than its box.
  // Four widenings reach a million times farther.
  constexpr double kWidening = 32;
  constexpr int kMostWidenings = 4;
  double& longest = context_.options.trustRegion.maxRadius;
  const auto isHeldBack = [&](const Walk& walk) {
    return !walk.stop && walk.verdict.accepted && walk.verdict.radius >= longest;
  };
  const auto diverges = [](const Walk& walk) { return walk.stop == StopReason::Unbounded; };
  run(walks);
  for (int k = 0; k < kMostWidenings && std::ranges::any_of(walks, isHeldBack) && std::ranges::none_of(walks, diverges);
       ++k) {
    longest *= kWidening;
    run(walks);
  }

  std::vector<Walk*> all;
  for (Walk& walk : walks) {
    walk.verdict.sizes = context_.objectives.shape().termCounts;
    all.push_back(&walk);
  }
  evaluateWhereUnknown(context_, all, Need::Gradients);
  FrontPoints points;
  for (Walk& walk : walks) {
    Evaluation& known = walk.cache.evaluation;
    const double omega = stationarity(known.gradients).omega;
    log_.noteOmega(omega);
    Support support;
    for (Index i = 0; i < context_.objectives.count(); ++i) support[i] = walk.goal.uses(i);
    points.push_back({std::move(walk.x), std::move(known.values), omega, ++lastId_, support, std::move(known.gradients),
                      std::move(walk.trail)});
  }
  return points;
}

}  // namespace smop
