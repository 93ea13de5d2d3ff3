#include <algorithm>
#include <cmath>

#include "core/front/correction/corrector.h"
#include "core/solver/stationarity.h"

namespace smop {
namespace {

class ChebyshevRule : public CorrectionRule {
 public:
  Vector scaleOf(const ScaledFront& front) const override { return front.equalisingScale(); }

  Vector lengthsOf(const ScaledFront& /*front*/, const Shape& shape) const override {
    return Vector::Ones(shape.dimension);
  }

  /// The gradients stand in for the spans, so that a start on a plateau is not taken as critical.
  Matrix scalesAt(const FrontPoints& starts) const override {
    constexpr double kFlat = 1e-12;  // Less is rounding.
    Matrix scales = valuesOf(starts);
    for (Index p = 0; p < scales.cols(); ++p)
      scales.col(p) = starts[p].gradients.colwise().norm().cwiseMax(kFlat).cwiseInverse().cwiseMax(1);
    return scales;
  }

  Scalarisation chebyshev(const Vector& reference, const Vector& scale) const override {
    return Scalarisation::chebyshev(reference, scale);
  }

  /// It minimises just the objectives of the guess's support, and does not start if the guess is critical for those.
  Descent descentFrom(const Guess& guess, FrontPoint evaluated, const ScaledFront& front,
                      const Corrector& corrector) const override {
    Vector scale = scaleOf(front);
    const Index last = scale.size() - 1;
    for (Index i = 0; i <= last; ++i) scale[i] *= static_cast<double>(guess.support[i]);
    Scalarisation scalarisation = corrector.shape().tieBreak > 0 && guess.support == Support().set(last)
                                      ? scalarisationOfEnd(corrector.shape(), last, 1)
                                      : chebyshev(guess.aim.size() > 0 ? guess.aim : evaluated.values, scale);
    const bool isCritical =
        stationarity(scalarisation.gradients(evaluated.gradients)).omega <= guess.strictness * corrector.tolerance();
    Descent descent = corrector.descentFrom(std::move(evaluated), std::move(scalarisation), guess.strictness);
    const TrustRegionOptions& region = corrector.context().options.trustRegion;
    descent.radius = std::clamp(guess.radius, region.minRadius, region.maxRadius);
    descent.usesAllTerms = true;
    if (isCritical) descent.stop = StopReason::Tolerance;
    return descent;
  }
};

/// The weights under which two slopes along the tangent cancel, so that the weighted sum's minimiser is the nearest
/// point of the curve. Empty if the objectives do not conflict along it.
Vector weightsAcross(const Vector& tangent, const Matrix& gradients) {
  if (tangent.size() == 0) return {};
  const Vector slopes = gradients.transpose() * tangent;
  if (slopes[0] * slopes[1] < 0) return slopes.reverse().cwiseAbs();
  const Vector weights = stationarity(gradients).weights;
  return weights.minCoeff() > 0 ? weights : Vector();
}

class WeightedSumRule final : public ChebyshevRule {
 public:
  /// A strictly convex objective is nowhere flat, so its end is a node like any other.
  double endStrictness() const override { return kNodeStrictness; }

  Descent descentFrom(const Guess& guess, FrontPoint evaluated, const ScaledFront& front,
                      const Corrector& corrector) const override {
    const Vector weights = guess.weights.size() > 0 ? guess.weights : weightsAcross(guess.tangent, evaluated.gradients);
    Descent descent = ChebyshevRule::descentFrom(guess, std::move(evaluated), front, corrector);
    if (weights.size() > 0)
      descent.scalarisation = Scalarisation::weightedSum(weights / weights.cwiseQuotient(scaleOf(front)).sum());
    return descent;
  }

  /// Chebyshev's scalarisation steers them to their aims.
  void retryMisses(std::span<const Guess> guesses, FrontPoints& points, const ScaledFront& front,
                   Corrector& corrector) const override {
    std::vector<std::size_t> strays;
    std::vector<Descent> descents;
    for (std::size_t k = 0; k < guesses.size(); ++k) {
      const Guess& guess = guesses[k];
      if (guess.aim.size() == 0 || front.offsetBetween(points[k].values, guess.aim) <= guess.leeway) continue;
      strays.push_back(k);
      descents.push_back(ChebyshevRule::descentFrom(guess, std::move(points[k]), front, corrector));
      descents.back().stop.reset();
    }
    FrontPoints steered = corrector.finish(std::move(descents));
    for (std::size_t k = 0; k < strays.size(); ++k) points[strays[k]] = std::move(steered[k]);
  }
};

}  // namespace

std::shared_ptr<const CorrectionRule> makeChebyshevRule() { return std::make_shared<ChebyshevRule>(); }
std::shared_ptr<const CorrectionRule> makeWeightedSumRule() { return std::make_shared<WeightedSumRule>(); }

}  // namespace smop
