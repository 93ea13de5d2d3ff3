#include "core/front/corrector.h"

#include <algorithm>
#include <cmath>

#include "core/problem/feasibility.h"
#include "core/solver/stationarity.h"
#include "core/solver/steps/curvature_pool.h"

namespace smop {
namespace {

std::uint64_t bindingHash(const Shape& shape, const Vector& x, const Evaluation& at) {
  std::uint64_t hash = 0;
  const auto note = [&](bool binding) { hash = hash * 0x9e3779b97f4a7c15U + (binding ? 1 : 0); };
  for (Index j = 0; j < shape.lower.size(); ++j) {
    note(isOnBound(x[j], shape.lower[j], shape.upper[j]));
    note(isOnBound(x[j], shape.upper[j], shape.lower[j]));
  }
  for (Index k = 0; k < at.constraints.size(); ++k)
    note(binds(constraintNear(shape.constraints, at.units, k), at.constraints[k]));
  return hash;
}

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

bool Corrector::admits(const FrontPoint& point) const { return point.values.allFinite() && isFeasible(shape(), point); }

Scalarisation Corrector::chebyshev(const Vector& level, const Vector& scale, double share) const {
  const Scalarisation scalarisation = Scalarisation::chebyshev(level, scale);
  return shape().isConstrained() ? scalarisation.augmented(share) : scalarisation;
}

Scalarisation Corrector::scalarisationOfEnd(Index objective, double scale) const {
  Vector weights = Vector::Unit(context_.evaluator.count(), objective);
  if (objective + 1 < weights.size() || shape().tieBreak == 0) return Scalarisation::weightedSum(scale * weights);
  // The tolerance is then one on the first objective, which decides where this end lies.
  weights /= shape().tieBreak;
  weights[0] = 1;
  return Scalarisation::weightedSum(weights);
}

Support Corrector::supportOf(const Scalarisation& scalarisation) const {
  const Index last = context_.evaluator.count() - 1;
  if (shape().tieBreak > 0 && scalarisation.weights.rows() == 1 &&
      scalarisation.weights == scalarisationOfEnd(last, 1).weights)
    return Support().set(last);
  Support support;
  for (Index i = 0; i <= last; ++i) support[i] = scalarisation.uses(i);
  return support;
}

FrontPoint Corrector::pointOf(Vector x, Evaluation at) {
  const double omega = omegaOf(shape(), x, at);
  const std::uint64_t binding = bindingHash(shape(), x, at);
  return {.x = std::move(x),
          .values = std::move(at.values),
          .omega = omega,
          .id = ++lastId_,
          .gradients = std::move(at.gradients),
          .constraints = std::move(at.constraints),
          .units = std::move(at.units),
          .binding = binding,
          .normals = std::move(at.normals)};
}

FrontPoints Corrector::evaluate(std::vector<Vector> xs) {
  for (Vector& x : xs) x = confined(shape(), std::move(x));
  std::vector<Evaluation> results = context_.evaluator.evaluateFully(xs, Need::Gradients);
  FrontPoints points;
  for (std::size_t k = 0; k < xs.size(); ++k) points.push_back(pointOf(std::move(xs[k]), std::move(results[k])));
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
// of two functions needs good ones. But it does not say where on the front the descent will end.
bool Corrector::usesWeightedSums() const {
  return shape().convex && !shape().flattensOut && context_.evaluator.count() == 2 &&
         context_.options.trustRegion.order == ModelOrder::Second;
}

Descent Corrector::descentFrom(FrontPoint evaluated, Scalarisation scalarisation, double strictness) const {
  return {.x = std::move(evaluated.x),
          .scalarisation = std::move(scalarisation),
          .radius = context_.options.trustRegion.radius,
          .tolerance = strictness * options_.tolerance,
          .cache = {{std::move(evaluated.values), std::move(evaluated.gradients), std::move(evaluated.constraints),
                     std::move(evaluated.normals), std::move(evaluated.units)},
                    context_.evaluator.shape().termCounts},
          .trajectory = std::move(evaluated.trajectory)};
}

Descent Corrector::descentFromGuess(const Guess& guess, FrontPoint evaluated, const Vector& scale,
                                    const Vector& weights) const {
  Vector supported = scale;
  for (Index i = 0; i < scale.size(); ++i) supported[i] *= static_cast<double>(guess.support[i]);
  Scalarisation scalarisation =
      Scalarisation::chebyshev(guess.aim.size() > 0 ? guess.aim : evaluated.values, supported);
  if (const Index last = scale.size() - 1; shape().tieBreak > 0 && guess.support == Support().set(last))
    scalarisation = scalarisationOfEnd(last, 1);
  const bool isCritical =
      stationarity(scalarisation.gradients(evaluated.gradients)).omega <= guess.strictness * options_.tolerance;
  if (weights.size() > 0) scalarisation = Scalarisation::weightedSum(weights / weights.cwiseQuotient(scale).sum());
  Descent descent = descentFrom(std::move(evaluated), std::move(scalarisation), guess.strictness * guess.overshoot);
  const TrustRegionOptions& region = context_.options.trustRegion;
  descent.radius = std::clamp(guess.radius, region.minRadius, region.maxRadius);
  descent.usesAllTerms = true;
  if (isCritical) descent.stop = StopReason::Tolerance;
  return descent;
}

// Such a descent goes all the way to its aim. A guess that is near enough aims at where it is, and mostly stays there.
Descent Corrector::constrainedDescent(const Guess& guess, FrontPoint evaluated, const ScaledFront& front) const {
  constexpr double kLeastRadius = 0.02;
  constexpr double kShareOfTradeOff = 0.01;
  constexpr double kLeastShareOfOthers = 1e-8;
  const bool isPlaced = guess.aim.size() == 0 || (std::isfinite(guess.leeway) &&
                                                  front.offsetBetween(evaluated.values, guess.aim) <= guess.leeway);
  // A share above the front's own trade-off would make the descent slide away, and a smaller one needs more digits.
  const double share = std::clamp(kShareOfTradeOff * guess.tradeOff, kLeastShareOfOthers, kUsualShareOfOthers);
  const double strictness = std::min(guess.strictness, std::sqrt(share / kUsualShareOfOthers));
  Scalarisation scalarisation = chebyshev(isPlaced ? evaluated.values : guess.aim, front.unitScale(), share);
  const double reach = guess.radius / variableScales(shape(), evaluated.x).minCoeff();
  Descent descent = descentFrom(std::move(evaluated), std::move(scalarisation), strictness);
  descent.radius *= std::clamp(reach, kLeastRadius, 1.0);
  descent.usesAllTerms = true;
  return descent;
}

FrontPoints Corrector::correct(std::span<const Guess> guesses, FrontPoints evaluated, const ScaledFront& front) {
  const Vector scale = front.equalisingScale();
  std::vector<Descent> descents;
  for (std::size_t k = 0; k < guesses.size(); ++k) {
    if (shape().isConstrained()) {
      descents.push_back(constrainedDescent(guesses[k], std::move(evaluated[k]), front));
      continue;
    }
    const Vector weights = usesWeightedSums() ? weightsAcross(guesses[k].tangent, evaluated[k].gradients) : Vector();
    descents.push_back(descentFromGuess(guesses[k], std::move(evaluated[k]), scale, weights));
  }
  FrontPoints points = finish(std::move(descents));
  if (shape().isConstrained()) retryFromNeighbours(guesses, points, front);
  if (!usesWeightedSums()) return points;

  // Those that end too far from their aim are steered to it.
  std::vector<std::size_t> strays;
  descents.clear();
  for (std::size_t k = 0; k < guesses.size(); ++k) {
    const Guess& guess = guesses[k];
    if (guess.aim.size() == 0) continue;
    if (std::abs(front.positionOf(points[k].values) - front.positionOf(guess.aim)) <= guess.leeway) continue;
    strays.push_back(k);
    descents.push_back(descentFromGuess(guess, std::move(points[k]), scale, {}));
    descents.back().stop.reset();
  }
  FrontPoints steered = finish(std::move(descents));
  for (std::size_t k = 0; k < strays.size(); ++k) points[strays[k]] = std::move(steered[k]);
  return points;
}

// Neighbours on the front may be far apart in x, with a plateau or another basin between them.
void Corrector::retryFromNeighbours(std::span<const Guess> guesses, FrontPoints& points, const ScaledFront& front) {
  const auto excess = [&](const FrontPoint& point, const Guess& guess) {
    return admits(point) ? (point.values - guess.aim).cwiseProduct(front.unitScale()).maxCoeff() : kInfinity;
  };
  std::vector<Guess> retries;
  std::vector<std::size_t> origins;
  for (std::size_t k = 0; k < guesses.size(); ++k) {
    const Guess& guess = guesses[k];
    const auto isNoWorse = [&](Index p) { return excess(front.points[p], guess) <= excess(points[k], guess); };
    const bool hasMissed =
        !guess.neighbours.empty() && (front.offsetBetween(points[k].values, guess.aim) > 2 * guess.leeway ||
                                      std::ranges::all_of(guess.neighbours, isNoWorse));
    for (const Index p : hasMissed ? guess.neighbours : std::vector<Index>()) {
      retries.push_back(guess);
      retries.back().x = front.points[p].x;
      retries.back().neighbours.clear();
      origins.push_back(k);
    }
  }
  if (retries.empty()) return;
  FrontPoints retried = correct(retries, evaluate(retries), front);
  for (std::size_t r = 0; r < retried.size(); ++r) {
    if (excess(retried[r], retries[r]) < excess(points[origins[r]], retries[r]))
      points[origins[r]] = std::move(retried[r]);
  }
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
  for (Index i = 0; i < context_.evaluator.count() && context_.evaluator.shape().convex; ++i) {
    if (std::ranges::count(starts, Support().set(i), &FrontPoint::support) > 0) continue;
    FrontPoint end = std::ranges::min(sampled.points, {}, [i](const FrontPoint& point) { return point.values[i]; });
    end.support = Support().set(i);
    end.trajectory = nullptr;
    starts.push_back(std::move(end));
  }
  const double innerStrictness = context_.evaluator.count() == 2 ? kNodeStrictness : kSurfaceStrictness;
  std::vector<Guess> guesses;
  for (const FrontPoint& point : starts) {
    const double strictness = point.support.count() == 1 ? endStrictness() : innerStrictness;
    guesses.push_back({point.x, {}, point.support, context_.options.trustRegion.radius, strictness});
  }
  FrontPoints evaluated = evaluate(guesses);
  const Vector scale = sampled.equalisingScale();
  std::vector<Descent> descents;
  for (Index k = 0; k < std::ssize(starts); ++k) {
    const FrontPoint& point = starts[k];
    evaluated[k].trajectory = point.trajectory;
    if (shape().isConstrained()) {
      descents.push_back(constrainedDescent(guesses[k], std::move(evaluated[k]), sampled));
      continue;
    }
    const bool keepsWeights = usesWeightedSums() && point.support.count() > 1 && point.gradients.size() > 0;
    descents.push_back(descentFromGuess(guesses[k], std::move(evaluated[k]), scale,
                                        keepsWeights ? stationarity(point.gradients).weights : Vector()));
  }
  FrontPoints points = finish(std::move(descents));
  for (Index k = 0; k < sampled.size(); ++k) points[k].id = sampled.points[k].id;
  return points;
}

void Corrector::run(std::span<Descent> descents) { log_.run(context_, descents, options_.correctorIterations); }

FrontPoints Corrector::finish(std::vector<Descent> descents) {
  // A descent that still takes the longest steps allowed is far from its end, so the problem is larger than its box.
  // Four widenings reach a million times farther. Within constraints steps grow by themselves, and need only time.
  constexpr double kWidening = 32;
  constexpr int kMostWidenings = 4;
  double& longest = context_.options.trustRegion.maxRadius;
  const auto isHeldBack = [&](const Descent& descent) {
    if (shape().isConstrained()) return !descent.stop && remoteness(shape(), descent.x) > kWidening;
    return !descent.stop && descent.step.accepted && descent.step.radius >= longest;
  };
  const auto diverges = [](const Descent& descent) { return descent.stop == StopReason::Unbounded; };
  run(descents);
  for (int k = 0;
       k < kMostWidenings && std::ranges::any_of(descents, isHeldBack) && std::ranges::none_of(descents, diverges);
       ++k) {
    if (!shape().isConstrained()) longest *= kWidening;
    run(descents);
  }

  std::vector<Descent*> all;
  for (Descent& descent : descents) {
    descent.step.sizes = context_.evaluator.shape().termCounts;
    all.push_back(&descent);
  }
  evaluateWhereUnknown(context_, all, Need::Gradients);
  FrontPoints points;
  for (Descent& descent : descents) {
    FrontPoint& point = points.emplace_back(pointOf(std::move(descent.x), std::move(descent.cache.evaluation)));
    if (isFeasible(shape(), point)) log_.noteOmega(point.omega);
    point.support = supportOf(descent.scalarisation);
    point.trajectory = std::move(descent.trajectory);
  }
  return points;
}

}  // namespace smop
