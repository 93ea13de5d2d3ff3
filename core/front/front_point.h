#pragma once

#include <bitset>
#include <vector>

#include "core/solver/descent.h"
#include "core/solver/stationarity.h"

namespace smop {

inline constexpr Index kMaxObjectives = 64;

/// The objectives that a point was found by minimising.
using Support = std::bitset<kMaxObjectives>;

inline constexpr Support kBothObjectives = 0b11;

struct FrontPoint {
  Vector x;
  Vector values;
  double omega = kUndefined;
  Index id = 0;
  Support support = {};
  Matrix gradients = {};                             ///< Kept only while the point may become a node of a stretch.
  std::shared_ptr<Trajectory> trajectory = nullptr;  ///< How it was reached, if that was followed.
  Vector constraints = {};
  Vector units = {};  ///< As in Evaluation.
  std::uint64_t activeSet =
      0;  ///< A hash of the bounds and constraints that bind, the kinks that it lies on, and its discrete values.
  Matrix normals = {};            ///< Kept with the gradients where there are fits.
  double slope = 0;               ///< The length of the shortest gradient, which ω cannot exceed.
  std::vector<Kinks> kinks = {};  ///< Kept until ω is known.
  Vector sensitivities = {};      ///< How much each objective may change by a step of 1. Empty where that is not known.
  bool isFitted = false;          ///< Its values are interpolated.
};

using FrontPoints = std::vector<FrontPoint>;

/// Sets ω and the slope from an evaluation with gradients.
inline void measureStationarity(FrontPoint& point, const Shape& shape, const Evaluation& at,
                                const Execution& execution = Execution()) {
  point.omega = omegaOf(shape, point.x, at, execution);
  point.slope = at.gradients.colwise().norm().minCoeff();
}

inline Evaluation evaluationOf(FrontPoint point) {
  return {std::move(point.values),  std::move(point.gradients), std::move(point.constraints),
          std::move(point.normals), std::move(point.units),     {},
          std::move(point.kinks)};
}

inline Matrix valuesOf(const FrontPoints& points) {
  Matrix values(points.empty() ? 0 : points.front().values.size(), std::ssize(points));
  for (Index p = 0; p < values.cols(); ++p) values.col(p) = points[p].values;
  return values;
}

inline FrontPoints takePoints(FrontPoints points, const std::vector<Index>& chosen) {
  FrontPoints taken;
  taken.reserve(chosen.size());
  for (const Index p : chosen) taken.push_back(std::move(points[p]));
  return taken;
}

}  // namespace smop
