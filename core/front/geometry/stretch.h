#pragma once

#include <span>
#include <vector>

#include "core/front/front.h"
#include "core/front/geometry/interpolation.h"
#include "core/front/guess.h"
#include "core/problem/evaluator.h"

namespace smop {

/// The kernels evaluate this many points for the price of one, so a stretch starts with as many nodes.
inline constexpr Index kFirstNodes = 8;

/// A stretch is a part of a two-objective front on which x is one polynomial of a place in [0, 1], through some of the
/// front's points, its nodes. Smooth objectives are then smooth in the place too, so a few evaluations along the
/// stretch, its samples, give f and the gradients all along it.
class Stretch {
 public:
  /// Between the front's points `first` and `last`. Those and the nodes have their gradients.
  Stretch(const ScaledFront& front, Index first, Index last, Index mostNodes);

  Index nodeCount() const { return nodes_.cols(); }
  Index sampleCount() const { return samples_.cols(); }

  /// Where the fit is least certain.
  std::vector<double> nextPlaces(Index count) const { return lejaPoints(fit_.nodes(), count); }
  Vector xAt(double place) const { return nodes_ * curve_.at(place); }
  /// On the polynomial, or on the chord between the nearest nodes where that swings wide.
  Guess guessAt(double place) const;
  /// With fitted values and gradients.
  FrontPoint pointAt(double place) const;
  Vector valuesAt(double place) const;
  /// The fitted gradients, plus what the same fit misses of a sample's. That is most of what it misses of the true
  /// ones.
  std::vector<Matrix> estimateGradients(const std::vector<double>& places, const Evaluator& sample) const;

  /// How far the fit is from a point evaluated at this place, in the units of kFitAccuracy.
  double errorAt(double place, const FrontPoint& evaluated, const Vector& span) const;
  void addSample(double place, const FrontPoint& evaluated);

  /// The places that cut the stretch into parts of equal length in position. None if the fit turns back.
  std::vector<double> evenPlaces(Index parts, const ScaledFront& front) const;

  /// A kink or a hole may be narrow enough to slip between the samples. It shows in a single term, which is cheap to
  /// evaluate at every one of these points.
  bool looksSmoothAt(const std::vector<double>& places, const FrontPoints& points, const Vector& span,
                     const Evaluator& evaluator) const;

 private:
  Matrix nodes_;  ///< x, a column for each.
  LagrangeBasis curve_{{}};
  Matrix samples_;  ///< A column for each: both values, then both gradients.
  LagrangeBasis fit_{{}};
};

/// The places of the front's points from `first` to `last` on a stretch between those.
std::vector<double> placesBetween(const ScaledFront& front, Index first, Index last);

}  // namespace smop
