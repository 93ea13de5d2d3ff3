#include "core/front/convexity.h"

#include <algorithm>

namespace smop {
namespace {

/// Each function's height above its tangent, with what rounding may have made of that, below and above.
std::pair<Eigen::ArrayXd, Eigen::ArrayXd> heightAboveTangent(const Vector& here, const Matrix& slopes,
                                                             const Vector& there, const Vector& move) {
  constexpr double kRounding = 1e-9;
  if (here.size() == 0) return {};
  const Eigen::ArrayXd height = there - here - slopes.transpose() * move;
  const Eigen::ArrayXd error =
      kRounding * (here.cwiseAbs() + there.cwiseAbs() + slopes.cwiseAbs().transpose() * move.cwiseAbs());
  return {height - error, height + error};
}

bool liesAboveTangent(const Shape& shape, const FrontPoint& at, const FrontPoint& other) {
  const Vector move = other.x - at.x;
  if ((heightAboveTangent(at.values, at.gradients, other.values, move).second < 0).any()) return false;
  const auto [least, most] = heightAboveTangent(at.constraints, at.normals, other.constraints, move);
  for (Index j = 0; j < most.size(); ++j) {
    if (most[j] < 0 || (shape.constraints[j].isEquality && least[j] > 0)) return false;
  }
  return true;
}

}  // namespace

bool looksConvex(const Shape& shape, const FrontPoints& points) {
  constexpr Index kPartners = 64;
  const Index stride = std::ssize(points) / kPartners + 1;
  for (Index p = 0; p < std::ssize(points); ++p) {
    for (Index other = p % stride; other < std::ssize(points); other += stride) {
      if (!liesAboveTangent(shape, points[p], points[other])) return false;
    }
  }
  return true;
}

}  // namespace smop
