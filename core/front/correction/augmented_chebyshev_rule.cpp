#include <algorithm>
#include <cmath>

#include "core/front/correction/corrector.h"
#include "core/problem/feasibility.h"

namespace smop {
namespace {

constexpr double kUsualShareOfOthers = 1e-5;

/// Where nothing binds, a small ω with no small multiplier settles it, without a Hessian or a subproblem.
bool isProperlyCritical(const FrontPoint& point, const Vector& lengths, const ScaledFront& front, double tolerance) {
  constexpr double kLeastMultiplier = 0.01;
  if (point.activeSet != 0) return false;
  const Stationarity measure = stationarity(lengths.asDiagonal() * point.gradients * front.unitScale().asDiagonal());
  return measure.omega <= tolerance && measure.weights.minCoeff() >= kLeastMultiplier;
}

class AugmentedChebyshevRule final : public CorrectionRule {
 public:
  Vector scaleOf(const ScaledFront& front) const override { return front.unitScale(); }

  /// The variables' own scales, shrunk to the front's extent in them, so that idle room in the bounds changes nothing.
  Vector lengthsOf(const ScaledFront& front, const Shape& shape) const override {
    const Vector& middle = front.points[front.size() / 2].x;
    const Vector scales = variableScales(shape, middle);
    double reach = 0;
    for (const FrontPoint& point : front.points)
      reach = std::max(reach, (point.x - middle).cwiseQuotient(scales).cwiseAbs().maxCoeff());
    return reach * scales;
  }

  /// Within bounds the starts show how much each objective varies.
  Matrix scalesAt(const FrontPoints& starts) const override {
    Matrix scales = valuesOf(starts);
    for (auto row : scales.rowwise()) {
      const Band band = medianAndQuartiles({row.begin(), row.end()});
      // Most starts may lie on a plateau, and the few below it then show more than the quartiles do.
      const double spread = std::max(band.high - band.low, (band.middle - row.minCoeff()) / 10);
      row.setConstant(std::isnormal(spread) ? 1 / spread : 1);
    }
    return scales;
  }

  Scalarisation chebyshev(const Vector& reference, const Vector& scale) const override {
    return Scalarisation::chebyshev(reference, scale).augmented(kUsualShareOfOthers);
  }

  /// It goes all the way to its aim. A guess that is near enough aims at where it is, and mostly stays there.
  Descent descentFrom(const Guess& guess, FrontPoint evaluated, const ScaledFront& front,
                      const Corrector& corrector) const override {
    constexpr double kLeastRadius = 0.02;
    constexpr double kShareOfTradeOff = 0.01;
    constexpr double kLeastShareOfOthers = 1e-8;
    const bool isPlaced = guess.aim.size() == 0 || (std::isfinite(guess.leeway) &&
                                                    front.offsetBetween(evaluated.values, guess.aim) <= guess.leeway);
    // A share above the front's own trade-off would make the descent slide away, and a smaller one needs more digits.
    const double share = std::clamp(kShareOfTradeOff * guess.tradeOff, kLeastShareOfOthers, kUsualShareOfOthers);
    // A node is judged by its ω, which may be several times the step's criticality.
    constexpr double kCriticalityOverOmega = 0.1;
    const double strictness = std::min(guess.strictness * (guess.mayBecomeNode ? kCriticalityOverOmega : 1),
                                       std::sqrt(share / kUsualShareOfOthers));
    Scalarisation scalarisation =
        Scalarisation::chebyshev(isPlaced ? evaluated.values : guess.aim, front.unitScale()).augmented(share);
    const Vector lengths = variableScales(corrector.shape(), evaluated.x);
    const double reach = guess.radius / lengths.minCoeff();
    const bool isFinished = (isPlaced || !std::isfinite(guess.leeway)) &&
                            isProperlyCritical(evaluated, lengths, front, strictness * corrector.tolerance());
    Descent descent = corrector.descentFrom(std::move(evaluated), std::move(scalarisation), strictness);
    descent.radius *= std::clamp(reach, kLeastRadius, 1.0);
    descent.usesAllTerms = true;
    if (isFinished) descent.stop = StopReason::Tolerance;
    return descent;
  }

  /// Neighbours on the front may be far apart in x, with a plateau or another basin between them. So this sets out
  /// from each of them.
  void retryMisses(std::span<const Guess> guesses, FrontPoints& points, const ScaledFront& front,
                   Corrector& corrector) const override {
    const auto excess = [&](const FrontPoint& point, const Guess& guess) {
      return corrector.admits(point) ? (point.values - guess.aim).cwiseProduct(front.unitScale()).maxCoeff()
                                     : kInfinity;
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
    FrontPoints retried = corrector.correct(retries, front);
    for (std::size_t r = 0; r < retried.size(); ++r) {
      if (excess(retried[r], retries[r]) < excess(points[origins[r]], retries[r]))
        points[origins[r]] = std::move(retried[r]);
    }
  }
};

}  // namespace

std::shared_ptr<const CorrectionRule> makeAugmentedChebyshevRule() {
  return std::make_shared<AugmentedChebyshevRule>();
}

}  // namespace smop
