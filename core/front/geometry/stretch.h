#pragma once

#include <optional>
#include <vector>

#include "core/front/front.h"
#include "core/front/geometry/active_constraints.h"
#include "core/front/geometry/interpolation.h"
#include "core/front/guess.h"

namespace smop {

/// The kernels evaluate this many points for the price of one, so a stretch starts with as many nodes.
inline constexpr Index kFirstNodes = 8;

/// A stretch is a part of a two-objective front with one active set, on which x is one polynomial of a place in [0, 1],
/// through some of the front's points, its nodes. Smooth functions are then smooth in the place too, so a few
/// evaluations along the stretch, its samples, give their values and gradients all along it.
class Stretch {
 public:
  /// Between the front's points `first` and `last`. Those and the nodes have their derivatives.
  Stretch(const Shape& shape, const ScaledFront& front, Index first, Index last, Index mostNodes);

  Index nodeCount() const { return nodes_.cols(); }
  Index sampleCount() const { return samples_.cols(); }

  /// Where the fit is least certain.
  std::vector<double> nextPlaces(Index count) const { return lejaPoints(fit_.nodes(), count); }
  Vector xAt(double place) const;
  /// On the polynomial, or on the chord between the nearest nodes where that swings wide.
  Guess guessAt(double place) const;
  Evaluation fitAt(double place) const;
  /// A fitted point, moved onto the active constraints.
  FrontPoint pointAt(double place, const FitUnits& units) const;

  /// How far a point is from being a critical one of this stretch, as a share of what the tolerance allows.
  double defectOf(const Vector& x, const Evaluation& at, const FitUnits& units) const {
    return constraints_.defectOf(x, at, units);
  }
  /// How far the fit is from a point evaluated at this place, as a share of the accuracy that is promised.
  double errorAt(double place, const FrontPoint& evaluated, const Vector& span) const;
  void addSample(double place, const FrontPoint& evaluated);

  /// The places that cut the stretch into parts of equal length in position. None if the fit turns back.
  std::vector<double> evenPlaces(Index parts, const ScaledFront& front) const;

  /// The fitted points at these places, or nothing if the stretch is rough or one is infeasible.
  ///
  /// A kink or a hole may be narrow enough to slip between the samples. It shows in a single term, which is cheap to
  /// evaluate at every point. For a constraint without randomness that term is its exact value.
  std::optional<FrontPoints> checkedPoints(const std::vector<double>& places, const FitUnits& units, const Vector& span,
                                           const Evaluator& evaluator) const;

 private:
  const Shape& shape_;
  ActiveConstraints constraints_;
  Matrix nodes_;  ///< x, a column for each.
  LagrangeBasis curve_{{}};
  /// A column for each: both values, both gradients, and the values and normals of the constraints that are fitted.
  Matrix samples_;
  LagrangeBasis fit_{{}};
};

/// The places of the front's points from `first` to `last` on a stretch between those.
std::vector<double> placesBetween(const ScaledFront& front, Index first, Index last);

}  // namespace smop
