#include "core/front/stages/convexity.h"

#include <algorithm>

#include "core/base/statistics.h"

namespace smop {
namespace {

/// Of the objectives and then the constraints.
struct Tangents {
  Vector values;
  Matrix slopes;
};

Tangents tangentsAt(const FrontPoint& point) {
  const Index count = point.values.size() + point.constraints.size();
  Tangents tangents{Vector(count), Matrix(point.x.size(), count)};
  tangents.values.head(point.values.size()) = point.values;
  tangents.values.tail(point.constraints.size()) = point.constraints;
  tangents.slopes.leftCols(point.values.size()) = point.gradients;
  tangents.slopes.rightCols(point.constraints.size()) = point.normals;
  return tangents;
}

/// A value near 0 may be what is left of terms of about this size.
Vector usualSizes(const std::vector<Tangents>& all) {
  constexpr double kMostPoints = 0.9;
  Vector sizes(all.front().values.size());
  for (Index k = 0; k < sizes.size(); ++k) {
    std::vector<double> values;
    for (const Tangents& tangents : all) values.push_back(std::abs(tangents.values[k]));
    sizes[k] = quantile(std::move(values), kMostPoints);
  }
  return sizes;
}

}  // namespace

bool looksConvex(const Shape& shape, const FrontPoints& points) {
  constexpr Index kPartners = 64;
  constexpr double kRounding = 1e-11;
  if (points.empty()) return true;
  std::vector<Tangents> all(points.size());
  std::ranges::transform(points, all.begin(), tangentsAt);
  const Vector sizes = usualSizes(all);
  Eigen::ArrayX<bool> isEquality = Eigen::ArrayX<bool>::Zero(sizes.size());
  std::ranges::transform(shape.constraints, isEquality.end() - std::ssize(shape.constraints),
                         &ConstraintShape::isEquality);
  const Index stride = std::ssize(points) / kPartners + 1;
  for (Index p = 0; p < std::ssize(points); ++p) {
    const auto& [values, slopes] = all[p];
    for (Index other = p % stride; other < std::ssize(points); other += stride) {
      const Vector move = points[other].x - points[p].x;
      const Eigen::ArrayXd height = all[other].values - values - slopes.transpose() * move;
      const Eigen::ArrayXd error =
          kRounding * (sizes + values.cwiseAbs() + all[other].values.cwiseAbs() +
                       slopes.cwiseAbs().transpose() * (move.cwiseAbs() + points[p].x.cwiseAbs()));
      if ((height < -error || (isEquality && height > error)).any()) return false;
    }
  }
  return true;
}

}  // namespace smop
