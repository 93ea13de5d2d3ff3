#include "core/metrics/hypervolume.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "core/base/random.h"

namespace smop {
namespace {

/// The union of rectangles that each reach from the origin to a point.
class Staircase {
 public:
  double area() const { return area_; }

  void add(double x, double y) {
    auto right = steps_.lower_bound(x);
    if (right != steps_.end() && right->second >= y) return;
    double floor = right == steps_.end() ? 0 : right->second;
    if (right != steps_.end() && right->first == x) right = steps_.erase(right);
    for (double edge = x;;) {
      const bool isFirst = right == steps_.begin();
      const auto left = isFirst ? right : std::prev(right);
      area_ += (edge - (isFirst ? 0 : left->first)) * (y - floor);
      if (isFirst || left->second > y) break;
      edge = left->first;
      floor = left->second;
      steps_.erase(left);
    }
    steps_.emplace_hint(right, x, y);
  }

 private:
  std::map<double, double> steps_;
  double area_ = 0;
};

double sweepThree(const Matrix& boxes) {
  std::vector<Index> order = indices(boxes.cols());
  std::ranges::sort(order, std::greater(), [&](Index p) { return boxes(2, p); });
  Staircase slice;
  double volume = 0;
  for (std::size_t k = 0; k < order.size(); ++k) {
    slice.add(boxes(0, order[k]), boxes(1, order[k]));
    volume += slice.area() * (boxes(2, order[k]) - (k + 1 < order.size() ? boxes(2, order[k + 1]) : 0));
  }
  return volume;
}

/// The union is star-shaped round the origin, so its volume is a mean of its reach to the power q.
double estimateByDirections(const Matrix& boxes) {
  constexpr int kDirections = 4096;
  const auto q = static_cast<double>(boxes.rows());
  const Eigen::ArrayXXd byObjective = boxes.transpose();
  Random random(0, Stream::Directions);
  Vector direction(boxes.rows());
  Eigen::ArrayXd reach;
  double sum = 0;
  for (int k = 0; k < kDirections; ++k) {
    for (double& entry : direction) entry = std::abs(random.normal());
    direction.normalize();
    reach.setConstant(boxes.cols(), kInfinity);
    for (Index i = 0; i < direction.size(); ++i) reach = reach.min(byObjective.col(i) * (1 / direction[i]));
    sum += std::pow(reach.maxCoeff(), q);
  }
  return sum / kDirections * std::pow(std::numbers::pi / 4, q / 2) / std::tgamma(q / 2 + 1);
}

}  // namespace

double hypervolume(const Matrix& values, double corner) {
  std::vector<Index> inside;
  for (Index p = 0; p < values.cols(); ++p) {
    if ((values.col(p).array() < corner).all()) inside.push_back(p);
  }
  if (inside.empty()) return 0;
  // Fewer than three objectives are boxes of unit depth.
  Matrix boxes = Matrix::Ones(std::max(values.rows(), kMostObjectivesForExactHypervolume), std::ssize(inside));
  boxes.topRows(values.rows()) = corner - values(Eigen::all, inside).array();
  return values.rows() <= kMostObjectivesForExactHypervolume ? sweepThree(boxes) : estimateByDirections(boxes);
}

}  // namespace smop
