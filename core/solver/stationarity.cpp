#include "core/solver/stationarity.h"

#include <algorithm>

#include "core/solver/simplex_qp.h"

namespace smop {

Stationarity stationarity(const Matrix& gradients) {
  const Index q = gradients.cols();
  Stationarity result;
  result.weights = Vector::Unit(q, 0);
  if (!gradients.allFinite()) {
    result.shortest = Vector::Zero(gradients.rows());
    return result;
  }
  if (q == 2) {
    const Vector between = gradients.col(0) - gradients.col(1);
    const double squaredLength = between.squaredNorm();
    const double first = squaredLength > 0 ? std::clamp(-gradients.col(1).dot(between) / squaredLength, 0.0, 1.0) : 0.5;
    result.weights << first, 1 - first;
  } else if (q > 2) {
    result.weights = minimiseOnSimplex(gradients.transpose() * gradients, Vector::Zero(q));
  }
  result.shortest = gradients * result.weights;
  result.omega = result.shortest.norm();
  return result;
}

}  // namespace smop
