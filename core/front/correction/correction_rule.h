#pragma once

#include <memory>
#include <span>

#include "core/front/guess.h"

namespace smop {

class Corrector;

/// Says what a descent minimises in order to turn a guess into a point of the front, and in which units.
class CorrectionRule {
 public:
  CorrectionRule() = default;
  CorrectionRule(const CorrectionRule&) = delete;
  CorrectionRule& operator=(const CorrectionRule&) = delete;
  virtual ~CorrectionRule() = default;

  /// The factors on the objectives under which tolerances are meant.
  virtual Vector scaleOf(const ScaledFront& front) const = 0;
  /// The lengths in x under which a tolerance on ω is meant.
  virtual Vector lengthsOf(const ScaledFront& front, const Shape& shape) const = 0;
  /// The factors on the objectives before there is a front; a column for each start.
  virtual Matrix scalesAt(const FrontPoints& starts) const = 0;
  /// The largest of the scaled objectives above the reference point, in the form that suits the rule.
  virtual Scalarisation chebyshev(const Vector& reference, const Vector& scale) const = 0;
  virtual double endStrictness() const { return kEndStrictness; }

  virtual Descent descentFrom(const Guess& guess, FrontPoint evaluated, const ScaledFront& front,
                              const Corrector& corrector) const = 0;
  /// Tries again for the points that have ended too far from their guesses' aims.
  virtual void retryMisses(std::span<const Guess> /*guesses*/, FrontPoints& /*points*/, const ScaledFront& /*front*/,
                           Corrector& /*corrector*/) const {}
};

// Miettinen, "Nonlinear Multiobjective Optimization", 1999, part II, chapter 3, has all three scalarisations.

/// The Chebyshev scalarisation max_i s_i (f_i - z_i), where z is the aim. It reaches concave fronts too.
std::shared_ptr<const CorrectionRule> makeChebyshevRule();

/// Every point of a convex curve minimises a weighted sum. That is smooth, so rough Hessians serve, where the largest
/// of two functions needs good ones. But it does not say where on the curve a descent will end.
std::shared_ptr<const CorrectionRule> makeWeightedSumRule();

/// The augmented Chebyshev scalarisation, which adds a small share of all objectives to each. An objective is often
/// flat on a bound, and a point that minimises just that one could be improved in the others.
std::shared_ptr<const CorrectionRule> makeAugmentedChebyshevRule();

}  // namespace smop
