#pragma once

#include <Eigen/Core>
#include <cstddef>
#include <limits>
#include <utility>
#include <vector>

namespace smop {

using Index = std::ptrdiff_t;
using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;
/// Places with their values. All other entries are 0.
using SparseVector = std::vector<std::pair<Index, double>>;

/// A number of terms for each objective.
using Sizes = std::vector<Index>;

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
inline constexpr double kUndefined = std::numeric_limits<double>::quiet_NaN();
inline constexpr double kEpsilon = std::numeric_limits<double>::epsilon();

template <typename Dense>
SparseVector sparseOf(const Dense& dense) {
  SparseVector sparse;
  for (Index place = 0; place < dense.size(); ++place) {
    if (dense[place] != 0) sparse.emplace_back(place, dense[place]);
  }
  return sparse;
}

inline double dot(const SparseVector& sparse, const Vector& dense) {
  double sum = 0;
  for (const auto& [place, value] : sparse) sum += value * dense[place];
  return sum;
}

}  // namespace smop
