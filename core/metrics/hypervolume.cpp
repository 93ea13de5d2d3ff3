#include "core/metrics/hypervolume.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

#include "core/base/random.h"
#include "core/base/statistics.h"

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

/// Beume et al., "On the complexity of computing the hypervolume indicator", 2009.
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

/// Takes the largest box, and splits what lies beyond it into a part for each objective. Nothing if that takes more
/// than the effort. Jaszkiewicz, "Improved quick hypervolume algorithm", 2018.
std::optional<double> splitAtPivots(const Matrix& all, std::int64_t effort) {
  constexpr Index kStepsPerPart = 40;
  double volume = 0;
  std::vector<Matrix> parts{all};
  std::vector<Index> beyond;
  while (!parts.empty()) {
    Matrix boxes = std::move(parts.back());
    parts.pop_back();
    Index largest = 0;
    volume += boxes.colwise().prod().maxCoeff(&largest);
    const Vector pivot = boxes.col(largest);
    for (Index i = 0; i < boxes.rows() && boxes.cols() > 1; ++i) {
      beyond.clear();
      for (Index p = 0; p < boxes.cols(); ++p) {
        if (boxes(i, p) > pivot[i]) beyond.push_back(p);
      }
      if (beyond.empty()) continue;
      effort -= kStepsPerPart + 2 * boxes.rows() * std::ssize(beyond);
      parts.emplace_back(boxes(Eigen::indexing::all, beyond)).row(i).array() -= pivot[i];
      boxes.row(i) = boxes.row(i).cwiseMin(pivot[i]);
    }
    if (effort < 0) return std::nullopt;
  }
  return volume;
}

/// The volume of the boxes from `first` on, within another. It suits a few points in very many objectives.
double includeAndExclude(const Matrix& boxes, Index first, const Vector& within) {
  double volume = 0;
  for (Index p = first; p < boxes.cols(); ++p) {
    const Vector common = within.cwiseMin(boxes.col(p));
    volume += common.prod() - includeAndExclude(boxes, p + 1, common);
  }
  return volume;
}

/// How many boxes hold the point, counted up to `most`. Each comparison is a step.
Index boxesHolding(const Matrix& boxes, const Vector& point, Index most, std::int64_t& steps) {
  Index found = 0;
  for (Index p = 0; p < boxes.cols() && found < most; ++p) {
    Index i = 0;
    while (i < point.size() && point[i] <= boxes(i, p)) ++i;
    steps += i + 1;
    found += i == point.size() ? 1 : 0;
  }
  return found;
}

/// Boxes within the unit cube.
class BoxSampler {
 public:
  explicit BoxSampler(const Matrix& boxes) {
    const Vector sizes = boxes.colwise().prod();
    std::vector<Index> order = indices(sizes.size());
    std::ranges::stable_sort(order, std::greater(), [&](Index p) { return sizes[p]; });
    boxes_ = boxes(Eigen::indexing::all, order);
    for (const Index p : order) ends_.push_back((ends_.empty() ? 0 : ends_.back()) + sizes[p]);
  }

  /// Draws from the cube seldom hit thin boxes, and a draw from the boxes needs a look at them all. A first few draws
  /// show which suits.
  Volume estimate(std::int64_t effort) {
    constexpr double kLeastShareOfCube = 0.4;
    return draw(draw(false, 0).value < kLeastShareOfCube, effort);
  }

 private:
  /// A draw from the boxes is shared among those that hold it: Karp, Luby and Madras, "Monte-Carlo approximation
  /// algorithms for enumeration problems", 1989.
  Volume draw(bool isFromBoxes, std::int64_t effort) {
    constexpr double kLeastDraws = 500;
    Vector point(boxes_.rows());
    double draws = 0;
    double sum = 0;
    double squares = 0;
    for (std::int64_t steps = 0; steps < effort || draws < kLeastDraws; ++draws, steps += 2 * point.size()) {
      for (double& entry : point) entry = random_.uniform();
      if (isFromBoxes) {
        const Index box = std::ranges::lower_bound(ends_, random_.uniform() * ends_.back()) - ends_.begin();
        point.array() *= boxes_.col(box).array();
      }
      const Index holding = boxesHolding(boxes_, point, isFromBoxes ? boxes_.cols() : 1, steps);
      const double worth = holding > 0 ? 1 / static_cast<double>(holding) : 0;
      sum += worth;
      squares += worth * worth;
    }
    const double mean = sum / draws;
    // The second term is for what is too rare to have been drawn, as in Wilson's interval.
    const double error = kNormalQuantile95 * std::sqrt(std::max(squares / draws - mean * mean, 0.0) / draws) +
                         kNormalQuantile95 * kNormalQuantile95 / draws * (isFromBoxes ? mean : 1);
    const double whole = isFromBoxes ? ends_.back() : 1;
    return {whole * mean, whole * error};
  }

  Matrix boxes_;              ///< The largest first.
  std::vector<double> ends_;  ///< The running sum of their sizes.
  Random random_{0, Stream::Hypervolume};
};

}  // namespace

Volume hypervolume(const Matrix& values, const Vector& corner, std::int64_t effort) {
  constexpr Index kSweptObjectives = 3;
  std::vector<Index> inside;
  for (Index p = 0; p < values.cols(); ++p) {
    if ((values.col(p).array() < corner.array()).all()) inside.push_back(p);
  }
  if (inside.empty()) return {};
  // Fewer than three objectives are boxes of unit depth.
  Matrix boxes = Matrix::Ones(std::max(values.rows(), kSweptObjectives), std::ssize(inside));
  boxes.topRows(values.rows()) = (-values(Eigen::indexing::all, inside)).colwise() + corner;
  if (values.rows() <= kSweptObjectives) return {sweepThree(boxes)};
  const double stepsForSubsets = std::exp2(boxes.cols()) * static_cast<double>(boxes.rows());
  const auto stepsForPivots = static_cast<std::int64_t>(std::min(stepsForSubsets, static_cast<double>(effort)));
  if (const std::optional<double> exact = splitAtPivots(boxes, stepsForPivots)) return {*exact};
  const Vector reach = boxes.rowwise().maxCoeff();
  if (stepsForSubsets <= static_cast<double>(effort)) return {includeAndExclude(boxes, 0, reach)};
  const Volume share = BoxSampler(boxes.array().colwise() / reach.array()).estimate(effort);
  return {share.value * reach.prod(), share.error * reach.prod()};
}

}  // namespace smop
