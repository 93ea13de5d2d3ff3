#pragma once

#include "core/front/front_point.h"
#include "core/front/metrics.h"

namespace smop {

// Factors on the tolerance on ω.

/// An end decides the front's extent, and may lie where its objective is almost flat.
inline constexpr double kEndStrictness = 0.02;
/// A polynomial magnifies its nodes' errors a few times.
inline constexpr double kNodeStrictness = 0.2;
/// Nearly every guess on a surface needs correcting, so its tolerance is ten times a curve's.
inline constexpr double kSurfaceStrictness = 10;

/// A guess is a place where one more point of the front is expected. If it is not critical, a walk corrects it.
struct Guess {
  Vector x;
  /// In objective space; the walk lowers all of the support's objectives equally from here. Empty means from f(x).
  Vector aim;
  Support support;
  double radius = 0;          ///< About the distance to the nearest known points.
  double strictness = 1;      ///< Scales the tolerance on ω.
  double overshoot = 1;       ///< A walk, once it is needed, goes on to this share of that tolerance.
  Vector tangent = {};        ///< The direction of a curve of critical points here, where that is known.
  double leeway = kInfinity;  ///< How far from the aim's position on that curve the point may end.
};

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

  /// Position on a two-objective front is f1 - f2 in scaled units, from -1 to 1. Equal steps in it minimise Δ.
  double positionOf(const Vector& values) const {
    return (values[0] - extent.low[0]) / extent.span[0] - (values[1] - extent.low[1]) / extent.span[1];
  }
  double position(Index point) const { return unit(0, point) - unit(1, point); }
  /// The distance in position between neighbours of the finished front, if that has no holes.
  double spacing() const { return 2 / static_cast<double>(wanted); }

  /// Factors of at least 1 that give the objectives equal spans. The tolerance on ω then means as much for each, and
  /// still means something when all of them are tiny.
  Vector equalisingScale() const {
    constexpr double kLeastSpan = 0.01;
    return (extent.span.array() > 0).select(std::max(extent.span.maxCoeff(), kLeastSpan) / extent.span.array(), 1);
  }
};

}  // namespace smop
