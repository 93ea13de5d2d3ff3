#pragma once

#include "core/front/front_point.h"
#include "core/metrics/metrics.h"

namespace smop {

// Factors on the tolerance on ω.

/// An end decides the front's extent, and may lie where its objective is almost flat.
inline constexpr double kEndStrictness = 0.02;
/// A polynomial magnifies its nodes' errors a few times.
inline constexpr double kNodeStrictness = 0.2;
/// Nearly every guess on a surface needs correcting, so its tolerance is ten times a curve's.
inline constexpr double kSurfaceStrictness = 10;

/// A guess is a place where one more point of the front is expected. If it is not critical, a descent corrects it.
struct Guess {
  Vector x;
  /// In objective space; the descent lowers all of the support's objectives equally from here. Empty means from f(x).
  Vector aim;
  Support support;
  double radius = 0;      ///< About the distance to the nearest known points.
  double strictness = 1;  ///< Scales the tolerance on ω.

  Vector tangent = {};                 ///< The direction of a curve of critical points here, where that is known.
  double leeway = kInfinity;           ///< How far from the aim the point may end, by ScaledFront::offsetBetween.
  double tradeOff = 1;                 ///< Among the points that it was made from, by ScaledFront::tradeOffBetween.
  Vector weights = {};                 ///< The multipliers of the objectives here, where they are known.
  bool mayBecomeNode = false;          ///< Of a stretch. The point then keeps its derivatives.
  std::vector<Index> neighbours = {};  ///< The points of the front to set out from, if x leads nowhere.

  bool isInterpolated() const { return tangent.size() > 0 || !neighbours.empty(); }
};

/// Summed over the scaled objectives, a tenth of the spacing on a curve of that many points.
inline double separationOfCopies(Index points) { return 0.2 / static_cast<double>(points); }

/// A front so far, seen in its own units.
struct ScaledFront {
  /// The points are sorted by f1.
  ScaledFront(const FrontPoints& sorted, Index wantedPoints)
      : points(sorted), unit(valuesOf(sorted)), extent(Extent::of(unit)), wanted(wantedPoints) {
    unit = extent.normalised(unit);
  }

  const FrontPoints& points;
  Matrix unit;  ///< The values, scaled to [0, 1].
  Extent extent;
  Index wanted;

  Index size() const { return std::ssize(points); }
  Index room() const { return wanted - size(); }

  /// For the few points that the others are interpolated from.
  double outlineStrictness() const { return unit.rows() == 2 ? kNodeStrictness : kSurfaceStrictness; }

  /// Position on a two-objective front is f1 - f2 in scaled units, from -1 to 1. Equal steps in it minimise Δ.
  double positionOf(const Vector& values) const {
    return (values[0] - extent.low[0]) / extent.span[0] - (values[1] - extent.low[1]) / extent.span[1];
  }
  double position(Index point) const { return unit(0, point) - unit(1, point); }
  /// The distance in position between neighbours of the finished front, if that has no holes.
  double spacing() const { return 2 / static_cast<double>(wanted); }

  /// How far two values are from lying on one line along (1, ..., 1) in scaled units. On a curve, in position.
  double offsetBetween(const Vector& a, const Vector& b) const {
    const Vector difference = (a - b).cwiseProduct(unitScale());
    return difference.maxCoeff() - difference.minCoeff();
  }

  /// The least difference in a scaled objective over the largest. It is tiny where the front runs along an axis.
  double tradeOffBetween(Index a, Index b) const {
    const Vector differences = (unit.col(a) - unit.col(b)).cwiseAbs();
    return differences.minCoeff() / differences.maxCoeff();
  }

  Vector unitScale() const { return (extent.span.array() > 0).select(extent.span.cwiseInverse(), 1); }

  /// Factors of at least 1 that give the objectives equal spans. The tolerance on ω then means as much for each, and
  /// still means something when all of them are tiny.
  Vector equalisingScale() const {
    constexpr double kLeastSpan = 0.01;
    return (extent.span.array() > 0).select(std::max(extent.span.maxCoeff(), kLeastSpan) / extent.span.array(), 1);
  }
};

}  // namespace smop
