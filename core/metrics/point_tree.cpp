#include "core/metrics/point_tree.h"

#include <algorithm>
#include <cmath>

namespace smop {
namespace {

constexpr Index kLargestLeaf = 24;

// How far a coordinate is from an interval. Searches sum the squares of these.
constexpr auto kOutside = [](double at, double low, double high) { return std::max({low - at, at - high, 0.0}); };
constexpr auto kBelow = [](double at, double low, double) { return std::max(low - at, 0.0); };

}  // namespace

PointTree::PointTree(const Matrix& points) : dimension_(points.rows()) {
  addCell();
  for (; size_ < points.cols(); ++size_) put(0, size_, points.col(size_).data());
  split(0);
}

Index PointTree::addCell() {
  cells_.emplace_back();
  boxes_.insert(boxes_.end(), dimension_, kInfinity);
  boxes_.insert(boxes_.end(), dimension_, -kInfinity);
  return std::ssize(cells_) - 1;
}

void PointTree::widen(Index cell, const double* point) {
  double* low = boxes_.data() + 2 * dimension_ * cell;
  for (Index i = 0; i < dimension_; ++i) {
    low[i] = std::min(low[i], point[i]);
    low[dimension_ + i] = std::max(low[dimension_ + i], point[i]);
  }
}

void PointTree::put(Index cell, Index number, const double* point) {
  widen(cell, point);
  cells_[cell].members.push_back(number);
  cells_[cell].coordinates.insert(cells_[cell].coordinates.end(), point, point + dimension_);
}

void PointTree::add(const Point& point) {
  Index cell = 0;
  for (; cells_[cell].lower > 0; cell = cells_[cell].lower + (point[cells_[cell].axis] < cells_[cell].cut ? 0 : 1))
    widen(cell, point.data());
  put(cell, size_++, point.data());
  split(cell);
}

// At the median of the widest coordinate.
void PointTree::split(Index cell) {
  const Index count = std::ssize(cells_[cell].members);
  if (count <= kLargestLeaf) return;
  const Eigen::Map<const Matrix> box(boxes_.data() + 2 * dimension_ * cell, dimension_, 2);
  Index axis = 0;
  (box.col(1) - box.col(0)).maxCoeff(&axis);
  const Cell whole = std::exchange(cells_[cell], {});
  std::vector<std::pair<double, Index>> order(count);
  for (Index k = 0; k < count; ++k) order[k] = {whole.coordinates[k * dimension_ + axis], k};
  std::ranges::nth_element(order, order.begin() + count / 2);
  const Index lower = addCell();
  addCell();
  cells_[cell] = {lower, axis, order[count / 2].first};
  for (const Index half : {lower, lower + 1}) {
    cells_[half].members.reserve(count / 2 + 1);
    cells_[half].coordinates.reserve((count / 2 + 1) * dimension_);
  }
  for (Index k = 0; k < count; ++k)
    put(lower + (k < count / 2 ? 0 : 1), whole.members[order[k].second],
        &whole.coordinates[order[k].second * dimension_]);
  split(lower);
  split(lower + 1);
}

/// Visits the points whose measure is below the limit, which the visits may lower.
template <typename Gap, typename Visit>
void PointTree::search(Index cell, const double* point, const double& limit, const Gap& gap, const Visit& visit) const {
  const auto measure = [&](const double* low, const double* high) {
    double sum = 0;
    for (Index i = 0; i < dimension_; ++i) {
      const double part = gap(point[i], low[i], high[i]);
      sum += part * part;
    }
    return sum;
  };
  const Cell& here = cells_[cell];
  for (Index k = 0; k < std::ssize(here.members); ++k) {
    const double* member = &here.coordinates[k * dimension_];
    if (const double value = measure(member, member); value < limit) visit(here.members[k], value);
  }
  if (here.lower == 0) return;
  const Index nearer = point[here.axis] < here.cut ? 0 : 1;
  for (const Index half : {here.lower + nearer, here.lower + 1 - nearer}) {
    const double* low = &boxes_[2 * dimension_ * half];
    if (measure(low, low + dimension_) < limit) search(half, point, limit, gap, visit);
  }
}

template <typename Gap>
double PointTree::leastOf(const Point& point, const Gap& gap) const {
  double least = kInfinity;
  search(0, point.data(), least, gap, [&](Index, double value) { least = value; });
  return std::sqrt(least);
}

double PointTree::distanceTo(const Point& point) const { return leastOf(point, kOutside); }

double PointTree::shortfallFrom(const Point& point) const { return leastOf(point, kBelow); }

bool PointTree::fallsShortOf(const Point& point, double margin) const {
  double limit = margin * margin;
  search(0, point.data(), limit, kBelow, [&](Index, double) { limit = -1; });
  return limit >= 0;
}

std::vector<Index> PointTree::nearest(const Point& point, Index count) const {
  std::vector<std::pair<double, Index>> best;
  best.reserve(count + 1);
  double limit = count > 0 ? kInfinity : 0;
  search(0, point.data(), limit, kOutside, [&](Index number, double value) {
    best.emplace(std::ranges::upper_bound(best, std::pair(value, number)), value, number);
    if (std::ssize(best) > count) best.pop_back();
    if (std::ssize(best) == count) limit = best.back().first;
  });
  std::vector<Index> numbers(best.size());
  std::ranges::transform(best, numbers.begin(), &std::pair<double, Index>::second);
  return numbers;
}

bool PointTree::anyAtOrBelow(const Point& point, const std::function<bool(Index)>& counts) const {
  double limit = 1;
  search(
      0, point.data(), limit, [](double at, double low, double) { return static_cast<double>(low > at); },
      [&](Index number, double) { limit = counts(number) ? 0 : limit; });
  return limit == 0;
}

}  // namespace smop
