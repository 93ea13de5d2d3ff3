#include "core/solver/simplex_qp.h"

#include <Eigen/Cholesky>
#include <algorithm>

namespace smop {
namespace {

/// The Newton step within the face that `support` spans. A faint ridge turns a flat direction into a long step.
Vector stepWithinFace(const Matrix& quadratic, const Vector& slope, const std::vector<Index>& support) {
  const Index free = std::ssize(support) - 1;
  Matrix edges = Matrix::Zero(slope.size(), free);
  for (Index k = 0; k < free; ++k) {
    edges(support[k + 1], k) = 1;
    edges(support[0], k) = -1;
  }
  Matrix reduced = edges.transpose() * quadratic * edges;
  const Vector reducedSlope = edges.transpose() * slope;
  reduced.diagonal().array() +=
      1e-14 * (reduced.diagonal().array().abs() + reducedSlope.cwiseAbs().maxCoeff()) + 1e-300;
  return -edges * reduced.ldlt().solve(reducedSlope);
}

}  // namespace

Vector minimiseOnSimplex(const Matrix& quadratic, const Vector& linear) {
  const Index q = linear.size();
  Index entering = 0;
  (quadratic.diagonal() / 2 - linear).minCoeff(&entering);
  Vector weights = Vector::Unit(q, entering);
  std::vector<Index> support{entering};
  bool faceSolved = true;
  for (Index pass = 0; pass < 10 * q + 20; ++pass) {
    const Vector slope = quadratic * weights - linear;
    if (faceSolved) {
      const double rounding = 8 * kEpsilon * (quadratic.cwiseAbs() * weights + linear.cwiseAbs()).dot(weights);
      if (!(slope.minCoeff(&entering) < slope.dot(weights) - rounding)) break;
      if (std::ranges::find(support, entering) == support.end()) support.push_back(entering);
    }
    if (support.size() == 1) {
      faceSolved = true;
      continue;
    }
    const Vector step = stepWithinFace(quadratic, slope, support);
    if (!step.allFinite()) break;
    double length = 1;
    Index leaving = 0;
    faceSolved = true;
    for (const Index i : support) {
      if (weights[i] + length * step[i] < 0) {
        length = -weights[i] / step[i];
        leaving = i;
        faceSolved = false;
      }
    }
    weights = (weights + length * step).cwiseMax(0);
    if (!faceSolved) {
      weights[leaving] = 0;
      std::erase(support, leaving);
    }
    weights /= weights.sum();
  }
  return weights;
}

}  // namespace smop
