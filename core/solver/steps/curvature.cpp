#include "core/solver/steps/curvature.h"

#include <algorithm>
#include <cmath>

#include "core/solver/stationarity.h"
#include "core/solver/steps/curvature_pool.h"

namespace smop {
namespace {

constexpr Index kLargestDirectSolve = 64;
constexpr Index kLargestStoredHessian = 1200;
constexpr Index kMostDirections = 60;
constexpr Index kMostSubspaceNumbers = 20'000'000;

/// An orthonormal basis, and each piece's Hessian times it.
struct Subspace {
  Matrix basis;
  std::vector<Matrix> images;
  Index size = 0;

  /// The part of v outside the subspace, at unit length; empty if there is none.
  Vector newDirection(Vector v) const {
    const double length = v.norm();
    for (int pass = 0; pass < 2; ++pass) v -= basis.leftCols(size) * (basis.leftCols(size).transpose() * v);
    return v.norm() > 1e-10 * length ? v.normalized() : Vector();
  }

  void add(const Vector& direction, const Matrix& products, const Matrix& gradients, QuadraticModel& projected) {
    basis.col(size++) = direction;
    projected.gradients.conservativeResize(size, gradients.cols());
    projected.gradients.row(size - 1) = direction.transpose() * gradients;
    for (Index i = 0; i < gradients.cols(); ++i) {
      images[i].col(size - 1) = products.col(i);
      const Vector border = basis.leftCols(size).transpose() * products.col(i);
      Matrix& hessian = projected.hessians[i];
      hessian.conservativeResize(size, size);
      hessian.col(size - 1) = border;
      hessian.row(size - 1) = border.transpose();
    }
  }
};

}  // namespace

bool Curvature::storesHessians(CurvatureForm form, Index dimension) {
  return form == CurvatureForm::Dense || (form == CurvatureForm::Automatic && dimension <= kLargestStoredHessian);
}

Curvature::Curvature(const SolverContext& context, Descent& descent, const Sizes& sizes)
    : weights_(descent.scalarisation.weights), convex_(context.evaluator.shape().convex) {
  const Evaluator& evaluator = context.evaluator;
  const Index n = evaluator.dimension();
  if (!storesHessians(context.options.trustRegion.curvature, n)) {
    for (Index i = 0; i < evaluator.count(); ++i) {
      operators_.push_back(sizes[i] > 0 ? evaluator.hessianOperator(i, descent.x, sizes[i]) : HessianOperator());
    }
    return;
  }
  hessians_.assign(weights_.rows(), Matrix::Zero(n, n));
  for (Index i = 0; i < evaluator.count(); ++i) {
    if (sizes[i] == 0) continue;
    const Matrix hessian = hessianFor(context, descent, i, sizes[i]);
    for (Index row = 0; row < weights_.rows(); ++row) {
      if (weights_(row, i) != 0) hessians_[row] += weights_(row, i) * hessian;
    }
  }
  if (!convex_ && n <= kLargestDirectSolve) std::ranges::for_each(hessians_, clipNegativeCurvature);
}

ModelStep Curvature::step(const Vector& values, const Matrix& gradients, double radius, const Execution& execution) {
  if (isStored() && gradients.rows() <= kLargestDirectSolve)
    return solveSubproblem({values, gradients, hessians_}, radius);
  return stepInSubspace(values, gradients, radius, execution);
}

// Davidson's method (Journal of Computational Physics 17, 1975), applied to a model:
// solve the model exactly in a small subspace, then widen that by the preconditioned residual.
// The subspace starts from -v, so the step is never worse than Cauchy's, and it needs at most one factorisation.
ModelStep Curvature::stepInSubspace(const Vector& values, const Matrix& gradients, double radius,
                                    const Execution& execution) {
  const Index n = gradients.rows();
  const Index pieces = gradients.cols();
  const Index most = std::min(n, std::clamp<Index>(kMostSubspaceNumbers / (n * (pieces + 1)), 4, kMostDirections));
  Subspace space{Matrix(n, most), {}};
  // Made one by one: a copy would touch all the columns, of which most are never used.
  for (Index i = 0; i < pieces; ++i) space.images.emplace_back(n, most);
  QuadraticModel projected{values, Matrix(0, pieces), std::vector<Matrix>(pieces)};
  const auto widen = [&](const Vector& v) {
    const Vector direction = space.size < most ? space.newDirection(v) : Vector();
    if (direction.size() > 0) space.add(direction, times(direction), gradients, projected);
    return direction.size() > 0;
  };

  const Stationarity measure = stationarity(gradients);
  ModelStep current{Vector::Zero(n), 0, measure.weights};
  if (!widen(measure.shortest)) return current;
  // These directions trade one piece against another.
  for (Index i = 1; i < pieces; ++i) widen(precondition(current, gradients.col(i) - gradients.col(0), execution));
  const double goodEnough = measure.omega * (isStored() ? 1e-3 : 1e-2);
  for (;;) {
    execution.throwIfStopped();
    QuadraticModel convex = projected;
    if (!convex_) std::ranges::for_each(convex.hessians, clipNegativeCurvature);
    current = solveSubproblem(convex, radius);
    Vector residual = gradients * current.weights;
    for (Index i = 0; i < pieces; ++i)
      residual += space.images[i].leftCols(space.size) * (current.weights[i] * current.step);
    const auto basis = space.basis.leftCols(space.size);
    residual -= basis * (basis.transpose() * residual);
    current.step = basis * current.step;
    if (residual.norm() <= goodEnough || !widen(precondition(current, residual, execution))) return current;
  }
}

Matrix Curvature::times(const Vector& v) {
  Matrix products = Matrix::Zero(v.size(), weights_.rows());
  for (Index row = 0; row < std::ssize(hessians_); ++row) {
    products.col(row).noalias() = hessians_[row].selfadjointView<Eigen::Lower>() * v;
  }
  for (Index i = 0; i < std::ssize(operators_); ++i) {
    if (!operators_[i].times) continue;
    products.noalias() += operators_[i].times(v) * weights_.col(i).transpose();
  }
  return products;
}

Vector Curvature::precondition(const ModelStep& current, const Vector& residual, const Execution& execution) {
  if (!isStored()) {
    const Vector weights = weights_.transpose() * current.weights;
    Vector diagonal = Vector::Constant(residual.size(), current.damping);
    for (Index i = 0; i < weights.size(); ++i) {
      if (operators_[i].times) diagonal += weights[i] * operators_[i].diagonal;
    }
    return residual.cwiseQuotient(diagonal.cwiseMax(1e-12 * diagonal.maxCoeff() + 1e-300));
  }
  if (!preconditioner_) {
    Cholesky::Sum sum{.parts = {}, .shift = current.damping};
    for (Index row = 0; row < std::ssize(hessians_); ++row) {
      sum.parts.emplace_back(current.weights[row], &hessians_[row]);
      sum.shift += 1e-12 * current.weights[row] * hessians_[row].diagonal().cwiseAbs().maxCoeff();
    }
    preconditioner_.emplace(sum, execution);
  }
  return preconditioner_->isPositiveDefinite() ? preconditioner_->solve(residual) : residual;
}

}  // namespace smop
