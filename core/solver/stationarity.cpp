#include "core/solver/stationarity.h"

#include <algorithm>

#include "core/problem/feasibility.h"
#include "core/solver/cone_distance.h"
#include "core/solver/kink_stationarity.h"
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

Vector kktResidual(const Shape& shape, const Vector& x, const Matrix& gradients, const Evaluation& at,
                   const Execution& execution) {
  if (!gradients.allFinite() || !at.normals.allFinite()) return Vector::Constant(x.size(), kUndefined);
  std::vector<Vector> binding;
  const auto add = [&](Vector normal) { binding.push_back(std::move(normal)); };
  for (Index k = 0; k < at.constraints.size(); ++k) {
    if (binds(constraintNear(shape.constraints, at.units, k), at.constraints[k])) add(at.normals.col(k));
    if (shape.constraints[k].isEquality) add(-at.normals.col(k));
  }
  Vector bounds = Vector::Zero(x.size());
  for (Index j = 0; j < shape.lower.size(); ++j) {
    if (isOnBound(x[j], shape.upper[j], shape.lower[j])) bounds[j] = 1;
    if (!isOnBound(x[j], shape.lower[j], shape.upper[j])) continue;
    if (bounds[j] > 0) add(Vector::Unit(x.size(), j));
    bounds[j] = -1;
  }
  if (binding.empty() && bounds.isZero(0)) return stationarity(gradients).shortest;
  Matrix normals(x.size(), std::ssize(binding));
  for (Index k = 0; k < normals.cols(); ++k) normals.col(k) = binding[k];
  return shortestInHullPlusCone(gradients, std::move(normals), bounds, execution);
}

double omegaOf(const Shape& shape, const Vector& x, const Evaluation& at, const Execution& execution) {
  if (!shape.hasContinuousVariables()) return kUndefined;
  Index binding = 0;
  for (Index k = 0; k < at.constraints.size(); ++k)
    binding += static_cast<Index>(binds(constraintNear(shape.constraints, at.units, k), at.constraints[k]));
  if ((binding > kFewVariables || isOnKink(x, at)) && at.gradients.allFinite() && at.normals.allFinite())
    return shortestSubgradient(shape, x, at, execution).norm();
  return kktResidual(shape, x, at.gradients, at, execution).norm();
}

}  // namespace smop
