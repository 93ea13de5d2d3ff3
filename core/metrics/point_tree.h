#pragma once

#include <functional>
#include <vector>

#include "core/base/types.h"

namespace smop {

/// A k-d tree of finite points, which are numbered as they are added. Building takes O(n log n), and a search about
/// O(log n) while the points have few dimensions of their own, as a front's do. Searches may run in parallel.
///
/// Bentley, "Multidimensional binary search trees used for associative searching", 1975.
class PointTree {
 public:
  using Point = Eigen::Ref<const Vector>;

  /// A column for each point. There may be none yet.
  explicit PointTree(const Matrix& points);

  void add(const Point& point);

  /// Infinite for an empty tree.
  double distanceTo(const Point& point) const;
  /// By how much the best-placed point of the tree is worse than this one: the least ‖max(p - point, 0)‖.
  double shortfallFrom(const Point& point) const;
  /// Whether that is at least the margin, which is quicker to tell.
  bool fallsShortOf(const Point& point, double margin) const;
  /// Nearest first.
  std::vector<Index> nearest(const Point& point, Index count) const;
  /// Whether `counts` holds for one of the points that are nowhere above this one.
  bool anyAtOrBelow(const Point& point, const std::function<bool(Index)>& counts) const;

 private:
  struct Cell {
    Index lower = 0;  ///< The first of its two halves; 0 for a leaf.
    Index axis = 0;
    double cut = 0;
    std::vector<Index> members = {};
    std::vector<double> coordinates = {};  ///< Of the members, kept together for the cache.
  };

  Index addCell();
  void put(Index cell, Index number, const double* point);
  void widen(Index cell, const double* point);
  void split(Index cell);
  template <typename Gap, typename Visit>
  void search(Index cell, const double* point, const double& limit, const Gap& gap, const Visit& visit) const;
  template <typename Gap>
  double leastOf(const Point& point, const Gap& gap) const;

  Index dimension_;
  Index size_ = 0;
  std::vector<Cell> cells_;
  std::vector<double> boxes_;  ///< For each cell, its points' least coordinates and then their largest.
};

}  // namespace smop
