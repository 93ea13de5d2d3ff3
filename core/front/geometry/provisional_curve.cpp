#include "core/front/geometry/provisional_curve.h"

#include <algorithm>
#include <cmath>

#include "core/solver/stationarity.h"

namespace smop {
namespace {

/// Where the front's tangents at two neighbours meet, or else their middle. The multipliers are a front's normal.
Vector cornerBetween(const FrontPoint& left, const FrontPoint& right) {
  Vector middle = (left.values + right.values) / 2;
  if (left.gradients.size() == 0 || right.gradients.size() == 0 || left.activeSet != 0 || right.activeSet != 0)
    return middle;
  const Vector first = stationarity(left.gradients).weights;
  const Vector second = stationarity(right.gradients).weights;
  const Eigen::Vector2d along(first[1], -first[0]);
  const Vector corner = left.values + second.dot(right.values - left.values) / second.dot(along) * along;
  const bool isBetween = ((corner - left.values).array() * (corner - right.values).array() <= 0).all();
  return isBetween ? corner : middle;
}

}  // namespace

Matrix provisionalCurve(const ScaledFront& front, const std::vector<bool>& holes) {
  constexpr Index kMostPoints = 1500;  // More would not show.
  const double spacing = 2 / static_cast<double>(std::min(front.wanted, kMostPoints));
  std::vector<double> cells;
  Vector point;
  for (Index gap = 0; gap + 1 < front.size(); ++gap) {
    const FrontPoint& left = front.points[gap];
    const FrontPoint& right = front.points[gap + 1];
    const Vector corner = cornerBetween(left, right);
    const double parts =
        holes[gap] ? 1 : std::max(1.0, std::round((front.position(gap + 1) - front.position(gap)) / spacing));
    for (Index part = 0; part < static_cast<Index>(parts); ++part) {
      const double t = static_cast<double>(part) / parts;
      point = (1 - t) * (1 - t) * left.values + 2 * t * (1 - t) * corner + t * t * right.values;
      cells.insert(cells.end(), point.begin(), point.end());
    }
  }
  point = front.points.back().values;
  cells.insert(cells.end(), point.begin(), point.end());
  return Eigen::Map<const Matrix>(cells.data(), point.size(), std::ssize(cells) / point.size());
}

}  // namespace smop
