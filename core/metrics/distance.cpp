#include "core/metrics/distance.h"

#include <algorithm>
#include <cmath>

#include "core/base/statistics.h"

namespace smop {

std::vector<bool> breaksOf(const Matrix& values) {
  constexpr double kLeastHole = 0.01;  // Of the extent.
  constexpr double kHoleOverNeighbours = 8;
  std::vector<bool> breaks(values.cols(), true);
  if (values.cols() < 2) return breaks;
  const Matrix unit = Extent::of(values).normalised(values);
  const Vector gaps = (unit.rightCols(unit.cols() - 1) - unit.leftCols(unit.cols() - 1)).colwise().norm();
  for (Index k = 0; k < gaps.size(); ++k) {
    const double beside = std::min(k > 0 ? gaps[k - 1] : kInfinity, k + 1 < gaps.size() ? gaps[k + 1] : kInfinity);
    breaks[k] = gaps[k] > kLeastHole && gaps[k] > kHoleOverNeighbours * beside;
  }
  return breaks;
}

// Scans outward along the first objective, until that distance alone is too far.
Vector nearestDistances(const Matrix& from, const Matrix& to, const std::vector<bool>& breaks,
                        const Execution& execution) {
  const auto squaredDistance = [&](Index p, Index k) {
    if (breaks[k]) return (from.col(p) - to.col(k)).squaredNorm();
    const Eigen::Vector2d offset = from.col(p) - to.col(k);
    const Eigen::Vector2d along = to.col(k + 1) - to.col(k);
    const double share = along.squaredNorm() > 0 ? std::clamp(offset.dot(along) / along.squaredNorm(), 0.0, 1.0) : 0;
    return (offset - share * along).squaredNorm();
  };
  const auto firsts = to.row(0);
  Vector distances(from.cols());
  for (Index p = 0; p < from.cols(); ++p) {
    execution.throwIfStopped();
    const Index middle = std::lower_bound(firsts.begin(), firsts.end(), from(0, p)) - firsts.begin();
    double nearest = kInfinity;
    for (Index k = middle; k < to.cols() && std::pow(firsts[k] - from(0, p), 2) < nearest; ++k)
      nearest = std::min(nearest, squaredDistance(p, k));
    for (Index k = middle - 1; k >= 0; --k) {
      nearest = std::min(nearest, squaredDistance(p, k));
      if (std::pow(firsts[k] - from(0, p), 2) >= nearest) break;
    }
    distances[p] = std::sqrt(nearest);
  }
  return distances;
}

Vector distancesFrom(const Matrix& reference, const Matrix& points, const Extent& extent, const Execution& execution) {
  const std::vector<bool> breaks =
      reference.rows() == 2 ? breaksOf(reference) : std::vector<bool>(reference.cols(), true);
  return nearestDistances(extent.normalised(points), extent.normalised(reference), breaks, execution);
}

// Every other point is measured against the rest. A chord of half the length is four times as close to its arc.
double resolutionOf(const Matrix& reference, const Extent& extent, const Execution& execution) {
  constexpr double kMostPoints = 0.9;
  if (reference.cols() < 3) return kUndefined;
  const Vector distances =
      distancesFrom(reference(Eigen::indexing::all, Eigen::seq(0, Eigen::indexing::last, 2)),
                    reference(Eigen::indexing::all, Eigen::seq(1, Eigen::indexing::last, 2)), extent, execution);
  return quantile({distances.begin(), distances.end()}, kMostPoints) / (reference.rows() == 2 ? 4 : 2);
}

}  // namespace smop
