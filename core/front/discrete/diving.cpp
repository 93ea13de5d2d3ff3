#include "core/front/discrete/diving.h"

#include <algorithm>

#include "core/base/statistics.h"
#include "core/front/front_builder.h"
#include "core/problem/feasibility.h"
#include "core/solver/batch.h"

namespace smop {
namespace {

/// Rounding changes more than this leaves undone.
constexpr double kToleranceOfDive = 1e-3;
constexpr Index kIterationsOfDive = 30;
constexpr double kShareOfOthersInDive = 1e-3;

Descent solvedWith(const std::vector<DiscreteVariable>& held, SolverContext context, Vector x,
                   const Scalarisation& scalarisation) {
  context.evaluator = context.evaluator.withDiscrete(held);
  context.pool = nullptr;
  Descent descent{.x = confined(context.evaluator.shape(), std::move(x)),
                  .scalarisation = scalarisation,
                  .radius = context.options.trustRegion.radius,
                  .tolerance = kToleranceOfDive,
                  .usesAllTerms = true};
  runDescents(context, std::span(&descent, 1), kIterationsOfDive);
  return descent;
}

Vector dive(const SolverContext& context, Vector x, const Scalarisation& scalarisation) {
  constexpr int kMostSolves = 12;
  constexpr double kOnValue = 1e-6;
  const Shape& shape = context.evaluator.shape();
  std::vector<DiscreteVariable> open = shape.discrete;
  std::vector<DiscreteVariable> held;
  for (int solves = 0; solves < kMostSolves && !open.empty(); ++solves) {
    x = solvedWith(held, context, std::move(x), scalarisation).x;
    const auto distance = [&](const DiscreteVariable& variable) {
      return std::abs(x[variable.number] - variable.nearest(x[variable.number]));
    };
    // Those that are on a value stay free, as they may yet have to give way.
    const auto onValues = std::ranges::stable_partition(open, [&](const auto& v) { return distance(v) > kOnValue; });
    const Index between = onValues.begin() - open.begin();
    if (between == 0) break;
    std::ranges::stable_sort(open.begin(), open.begin() + between, {}, distance);
    const auto end = open.begin() + (between + 2) / 3;
    held.insert(held.end(), open.begin(), end);
    open.erase(open.begin(), end);
  }
  return confined(shape, std::move(x));
}

/// Factors under which the objectives vary alike among random points.
Vector scaleAmong(const std::vector<Vector>& xs, const Evaluator& evaluator) {
  const std::vector<Evaluation> results = evaluator.evaluateFully(xs, Need::Values);
  Vector scale(evaluator.count());
  for (Index i = 0; i < scale.size(); ++i) {
    std::vector<double> values;
    for (const Evaluation& at : results) values.push_back(at.values[i]);
    const Band band = medianAndQuartiles(values);
    scale[i] = std::isnormal(band.high - band.low) ? 1 / (band.high - band.low) : 1;
  }
  return scale;
}

}  // namespace

Dives diveFromRelaxation(const SolverContext& context, Index count) {
  constexpr Index kPointsForScale = 16;
  const Shape& shape = context.evaluator.shape();
  const Index q = context.evaluator.count();
  const std::vector<Vector> starts = randomStarts(shape, context.seed, kPointsForScale);
  Vector scale = scaleAmong(starts, context.evaluator);
  Vector middle = Vector::Zero(shape.dimension);
  for (const Vector& start : starts) middle += start / kPointsForScale;

  std::vector<Descent> ends(q);
  context.execution().forEach(q, [&](Index i) {
    const Vector weights = scale.array() * (Vector::Unit(q, i).array() + kShareOfOthersInDive);
    ends[i] = solvedWith({}, context, middle, Scalarisation::weightedSum(weights));
  });
  Dives dives;
  Matrix xs(shape.dimension, q);
  Matrix values(q, q);
  for (Index i = 0; i < q; ++i) {
    // A pole between two whole numbers is harmless, so only a variable that has left its range shows anything.
    if (ends[i].stop == StopReason::Unbounded && remoteness(shape, ends[i].x) > 1) dives.unbounded = ends[i].unbounded;
    if (ends[i].stop == StopReason::Unbounded || !ends[i].cache.evaluation.values.allFinite()) return dives;
    xs.col(i) = ends[i].x;
    values.col(i) = ends[i].cache.evaluation.values;
  }
  const Vector spans = values.rowwise().maxCoeff() - values.rowwise().minCoeff();
  scale = (spans.array() * scale.array() > kToleranceOfDive).select(spans.cwiseInverse(), scale);

  dives.points.resize(q + count);
  context.execution().forEach(q + count, [&](Index k) {
    if (k < q) {
      dives.points[k] = dive(context, ends[k].x, ends[k].scalarisation);
      return;
    }
    Random random(context.seed, Stream::Partners, k);
    Vector shares(q);
    for (double& share : shares) share = -std::log(1 - random.uniform());
    if (q == 2) shares << static_cast<double>(k - 1), static_cast<double>(q + count - k);
    shares /= shares.sum();
    dives.points[k] =
        dive(context, xs * shares, Scalarisation::chebyshev(values * shares, scale).augmented(kShareOfOthersInDive));
  });
  return dives;
}

}  // namespace smop
