#include "core/front/correction/corrector.h"

#include <algorithm>
#include <cmath>

#include "core/base/errors.h"
#include "core/problem/feasibility.h"
#include "core/solver/stationarity.h"

namespace smop {
namespace {

std::uint64_t activeSetHash(const Shape& shape, const Vector& x, const Evaluation& at) {
  std::uint64_t hash = 0;
  const auto note = [&](bool binding) { hash = hash * 0x9e3779b97f4a7c15U + (binding ? 1 : 0); };
  for (Index j = 0; j < shape.lower.size(); ++j) {
    note(isOnBound(x[j], shape.lower[j], shape.upper[j]));
    note(isOnBound(x[j], shape.upper[j], shape.lower[j]));
  }
  for (Index k = 0; k < at.constraints.size(); ++k)
    note(binds(constraintNear(shape.constraints, at.units, k), at.constraints[k]));
  for (const DiscreteVariable& variable : shape.discrete) {
    note(true);
    hash += std::hash<double>()(x[variable.number]);
  }
  for (const Kinks& kinks : at.kinks) {
    for (const Kink& kink : kinks)
      note(std::ranges::count_if(kink.pieces, [&](const Kink::Piece& piece) { return piece.isActiveAt(x); }) > 1);
  }
  return hash;
}

FrontPoint withoutDerivatives(FrontPoint& point) {
  Matrix gradients = std::exchange(point.gradients, {});
  Matrix normals = std::exchange(point.normals, {});
  std::vector<Kinks> kinks = std::exchange(point.kinks, {});
  FrontPoint copy = point;
  point.kinks = std::move(kinks);
  point.gradients = std::move(gradients);
  point.normals = std::move(normals);
  return copy;
}

}  // namespace

Corrector::Corrector(SolverContext context, std::shared_ptr<const CorrectionRule> rule, const FrontOptions& options,
                     RoundLog& log, Salvage& salvage)
    : context_(std::move(context)), rule_(std::move(rule)), options_(options), log_(log), salvage_(salvage) {}

bool Corrector::admits(const FrontPoint& point) const { return point.values.allFinite() && isFeasible(shape(), point); }

Scalarisation scalarisationOfEnd(const Shape& shape, Index objective, double scale) {
  Vector weights = Vector::Unit(std::ssize(shape.termCounts), objective);
  if (objective + 1 < weights.size() || shape.tieBreak == 0) return Scalarisation::weightedSum(scale * weights);
  // The tolerance is then one on the first objective, which decides where this end lies.
  weights /= shape.tieBreak;
  weights[0] = 1;
  return Scalarisation::weightedSum(weights);
}

Support Corrector::supportOf(const Scalarisation& scalarisation) const {
  const Index last = context_.evaluator.count() - 1;
  if (shape().tieBreak > 0 && scalarisation.weights.rows() == 1 &&
      scalarisation.weights == scalarisationOfEnd(shape(), last, 1).weights)
    return Support().set(last);
  Support support;
  for (Index i = 0; i <= last; ++i) support[i] = scalarisation.uses(i);
  return support;
}

FrontPoint Corrector::pointOf(Vector x, Evaluation at) {
  FrontPoint point{.x = std::move(x), .values = at.values, .id = log_.newPointId()};

  point.activeSet = activeSetHash(shape(), point.x, at);
  if (at.gradients.size() > 0)
    point.sensitivities = at.gradients.cwiseAbs().transpose() * variableScales(shape(), point.x);
  point.gradients = std::move(at.gradients);
  point.constraints = std::move(at.constraints);
  point.units = std::move(at.units);
  point.normals = std::move(at.normals);
  point.kinks = std::move(at.kinks);
  return point;
}

void Corrector::measure(FrontPoints& points) const {
  context_.execution().forEachRun(std::ssize(points), [&](Index first, Index end) {
    for (FrontPoint& point : std::span(points).subspan(first, end - first)) {
      context_.execution().throwIfStopped();
      if (point.gradients.size() > 0 && std::isnan(point.omega) && admits(point))
        measureStationarity(point, shape(), evaluationOf(point), context_.execution());
    }
  });
}

void Corrector::measureOrKeep(FrontPoints& points) {
  try {
    measure(points);
  } catch (const Cancelled&) {
    std::ranges::move(points, std::back_inserter(salvage_.evaluated));
    throw;
  }
}

FrontPoints Corrector::evaluateWithoutOmega(std::vector<Vector> xs) {
  for (Vector& x : xs) x = confined(shape(), std::move(x));
  std::vector<Evaluation> results;
  try {
    results = context_.evaluator.evaluateFully(xs, Need::Gradients);
  } catch (const Cancelled&) {
    for (Vector& x : xs) salvage_.pending.push_back({std::move(x), {}});
    throw;
  }
  FrontPoints points;
  for (std::size_t k = 0; k < xs.size(); ++k) points.push_back(pointOf(std::move(xs[k]), std::move(results[k])));
  return points;
}

FrontPoints Corrector::evaluate(std::vector<Vector> xs) {
  FrontPoints points = evaluateWithoutOmega(std::move(xs));
  measureOrKeep(points);
  return points;
}

FrontPoints Corrector::evaluate(std::span<const Guess> guesses) {
  std::vector<Vector> xs;
  for (const Guess& guess : guesses) xs.push_back(guess.x);
  FrontPoints points = evaluate(std::move(xs));
  for (std::size_t k = 0; k < points.size(); ++k) points[k].support = guesses[k].support;
  return points;
}

Descent Corrector::descentFrom(FrontPoint evaluated, Scalarisation scalarisation, double strictness) const {
  Descent descent{.x = std::exchange(evaluated.x, {}),
                  .scalarisation = std::move(scalarisation),
                  .radius = context_.options.trustRegion.radius,
                  .tolerance = strictness * options_.tolerance,
                  .trajectory = evaluated.trajectory};
  descent.cache = {evaluationOf(std::move(evaluated)), shape().termCounts};
  return descent;
}

FrontPoints Corrector::correct(std::span<const Guess> guesses, const ScaledFront& front) {
  constexpr Index kMostNumbers = 8'000'000;  // In the derivatives of the points that are corrected together.
  const Index most = std::max<Index>(2, kMostNumbers / (evaluator().dimension() * evaluator().functionCount()));
  FrontPoints points;
  for (std::span rest = guesses; !rest.empty();) {
    const std::span some = rest.first(std::min(most, std::ssize(rest)));
    std::vector<Vector> xs;
    for (const Guess& guess : some) xs.push_back(guess.x);
    for (std::size_t k = 0; FrontPoint & point : correct(some, evaluateWithoutOmega(std::move(xs)), front)) {
      if (!some[k++].mayBecomeNode) point.normals = Matrix();
      point.kinks.clear();
      points.push_back(std::move(point));
    }
    rest = rest.subspan(some.size());
  }
  return points;
}

FrontPoints Corrector::correct(std::span<const Guess> guesses, FrontPoints evaluated, const ScaledFront& front) {
  std::vector<Descent> descents;
  for (std::size_t k = 0; k < guesses.size(); ++k) {
    descents.push_back(rule_->descentFrom(guesses[k], std::move(evaluated[k]), front, *this));
    descents.back().isPredicted = guesses[k].isInterpolated();
  }
  FrontPoints points = finish(std::move(descents));
  rule_->retryMisses(guesses, points, front, *this);
  return points;
}

void Corrector::keep(std::span<Descent> interrupted) {
  for (Descent& descent : interrupted) {
    Evaluation& at = descent.cache.evaluation;
    if (descent.cache.sizes == shape().termCounts && at.gradients.size() > 0) {
      salvage_.evaluated.push_back(pointOf(std::move(descent.x), std::move(at)));
    } else {
      salvage_.pending.push_back(
          {.x = std::move(descent.x), .values = std::move(at.values), .support = supportOf(descent.scalarisation)});
    }
  }
}

void Corrector::run(std::span<Descent> descents) {
  try {
    log_.run(context_, descents, options_.correctorIterations);
  } catch (const Cancelled&) {
    keep(descents);
    throw;
  }
}

FrontPoints Corrector::finish(std::vector<Descent> descents) {
  // A descent that has not ended far outside the start box, or that still takes the longest steps allowed, needs more
  // room and time. Four widenings reach a million times farther.
  constexpr double kWidening = 32;
  constexpr int kMostWidenings = 4;
  double& longest = context_.options.trustRegion.maxRadius;
  const auto isAtLongest = [&](const Descent& descent) {
    return !descent.stop && descent.step.accepted && descent.lastStepLength >= longest / 2;
  };
  const auto isHeldBack = [&](const Descent& descent) {
    return isAtLongest(descent) || (!descent.stop && remoteness(shape(), descent.x) > kWidening);
  };
  const auto diverges = [](const Descent& descent) { return descent.stop == StopReason::Unbounded; };
  run(descents);
  for (int k = 0;
       k < kMostWidenings && std::ranges::any_of(descents, isHeldBack) && std::ranges::none_of(descents, diverges);
       ++k) {
    if (std::ranges::any_of(descents, isAtLongest)) longest *= kWidening;
    run(descents);
  }

  std::vector<Descent*> all;
  for (Descent& descent : descents) {
    descent.step.sizes = context_.evaluator.shape().termCounts;
    all.push_back(&descent);
  }
  try {
    evaluateWhereUnknown(context_, all, Need::Gradients);
  } catch (const Cancelled&) {
    keep(descents);
    throw;
  }
  FrontPoints points;
  for (Descent& descent : descents) {
    FrontPoint& point = points.emplace_back(pointOf(std::move(descent.x), std::move(descent.cache.evaluation)));

    point.support = supportOf(descent.scalarisation);
    point.trajectory = std::move(descent.trajectory);
  }
  measureOrKeep(points);
  for (FrontPoint& point : points) {
    if (!admits(point)) continue;
    log_.noteOmega(point.omega);
    salvage_.evaluated.push_back(withoutDerivatives(point));
  }
  return points;
}

}  // namespace smop
