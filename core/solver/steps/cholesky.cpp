#include "core/solver/steps/cholesky.h"

#include <algorithm>
#include <cmath>

#include "core/loss/kernels.h"

namespace smop {

Cholesky::Cholesky(const Sum& sum, const Execution& execution) {
  constexpr Index kBlock = 32;  // A multiple of the kernels' widest panel.
  const Index n = sum.parts.front().second->cols();
  upper_.resize(n <= kBlock ? n : (n + kBlock - 1) / kBlock * kBlock, n);
  for (Index j = 0; j < n; ++j) {
    upper_.col(j).head(std::min(upper_.rows(), j + kBlock)).setZero();
    for (const auto& [weight, matrix] : sum.parts) upper_.col(j).head(j + 1) += weight * matrix->col(j).head(j + 1);
    upper_(j, j) += sum.damping * upper_(j, j) + sum.shift;
  }
  for (Index first = 0; first < n; first += kBlock) {
    execution.throwIfStopped();
    const Index size = std::min(kBlock, n - first);
    const Index rest = n - first - size;
    auto corner = upper_.block(first, first, size, size);
    for (Index j = 0; j < size; ++j) {
      for (Index i = 0; i < j; ++i)
        corner(i, j) = (corner(i, j) - corner.col(i).head(i).dot(corner.col(j).head(i))) / corner(i, i);
      const double pivot = corner(j, j) - corner.col(j).head(j).squaredNorm();
      if (!(pivot > 0)) return;
      corner(j, j) = std::sqrt(pivot);
    }
    if (rest == 0) break;
    auto border = upper_.block(first, first + size, size, rest);
    Matrix rows = border.transpose();
    corner.triangularView<Eigen::Upper>().solveInPlace<Eigen::OnTheRight>(rows);
    border = rows.transpose();
    const std::vector<double> minusOnes(size, -1);
    kernels::accumulateGram({.width = rest, .values = rows.data()}, 0, size, minusOnes.data(),
                            &upper_(first + size, first + size), upper_.rows());
  }
  isPositiveDefinite_ = true;
}

Vector Cholesky::solve(Vector v) const {
  const auto factor = upper_.topRows(upper_.cols()).triangularView<Eigen::Upper>();
  factor.transpose().solveInPlace(v);
  factor.solveInPlace(v);
  return v;
}

}  // namespace smop
