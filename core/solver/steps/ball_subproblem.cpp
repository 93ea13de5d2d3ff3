#include "core/solver/steps/ball_subproblem.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

#include "core/solver/simplex_qp.h"
#include "core/solver/stationarity.h"

namespace smop {
namespace {

/// For given weights: the minimiser of the weighted pieces within the ball.
struct DualPoint {
  Vector weights;
  Vector step;
  Vector pieces;  ///< At the step; the dual function's gradient.
  Eigen::LLT<Matrix> factor;
  double multiplier = 0;
};

class DualSolver {
 public:
  DualSolver(const QuadraticModel& model, double radius, double damping)
      : model_(model), radius_(radius), damping_(damping) {}

  /// Keeps the best step that it meets in `best`, and returns whether the duality gap closed.
  bool improve(ModelStep& best) const {
    DualPoint point = at(best.weights);
    for (int pass = 0; pass < 30 && point.pieces.allFinite(); ++pass) {
      const double top = point.pieces.maxCoeff();
      const double decrease = model_.values.maxCoeff() - top;
      if (decrease > best.decrease) {
        best.step = point.step;
        best.decrease = decrease;
      }
      best.weights = point.weights;
      best.damping = damping_ + point.multiplier;
      const double dualityGap = top - point.weights.dot(point.pieces);
      const double rounding =
          16 * kEpsilon * (model_.gradients * point.weights.asDiagonal()).norm() * point.step.norm();
      if (dualityGap <= 1e-7 * decrease + rounding) return true;
      const Vector direction = newtonDirection(point);
      if (!(direction.dot(point.pieces) > 0) || direction.norm() < 1e-15) return dualityGap <= 1e-4 * decrease;
      point = searchAlong(point, direction);
    }
    return false;
  }

 private:
  DualPoint at(const Vector& weights) const {
    const Vector gradient = model_.gradients * weights;
    Matrix hessian = damping_ * Matrix::Identity(gradient.size(), gradient.size());
    for (Index i = 0; i < weights.size(); ++i) {
      if (weights[i] > 0) hessian += weights[i] * model_.hessians[i];
    }
    DualPoint point;
    point.weights = weights;
    point.step = Vector::Zero(gradient.size());
    // Moré and Sorensen's iteration, which rises monotonically to the multiplier of the ball.
    for (int pass = 0; pass < 60; ++pass) {
      point.factor.compute(hessian);
      double increase = std::max(point.multiplier, 16 * kEpsilon * hessian.diagonal().cwiseAbs().maxCoeff());
      if (point.factor.info() == Eigen::Success) {
        point.step = -point.factor.solve(gradient);
        const double length = point.step.norm();
        if (!(length > radius_ * (1 + 1e-10))) break;
        increase = length * length / point.factor.matrixL().solve(point.step).squaredNorm() * (length / radius_ - 1);
      }
      point.multiplier += increase;
      hessian.diagonal().array() += increase;
    }
    if (const double length = point.step.norm(); length > radius_) point.step *= radius_ / length;
    point.pieces = model_.pieces(point.step);
    return point;
  }

  Vector newtonDirection(const DualPoint& point) const {
    Matrix slopes = model_.gradients;
    for (Index i = 0; i < slopes.cols(); ++i) slopes.col(i) += model_.hessians[i] * point.step + damping_ * point.step;
    point.factor.matrixL().solveInPlace(slopes);
    if (point.multiplier > 0) {
      // On the sphere the step can only move along it.
      const Vector normal = point.factor.matrixL().solve(point.step).normalized();
      slopes -= normal * (normal.transpose() * slopes);
    }
    const Matrix curvature = slopes.transpose() * slopes;
    return minimiseOnSimplex(curvature, point.pieces + curvature * point.weights) - point.weights;
  }

  /// The dual is concave but may bend sharply, so bisect on its slope when the full step overshoots.
  DualPoint searchAlong(const DualPoint& from, const Vector& direction) const {
    const double initialSlope = direction.dot(from.pieces);
    double low = 0;
    double high = 1;
    double length = 1;
    for (int pass = 0;; ++pass) {
      DualPoint point = at((from.weights + length * direction).cwiseMax(0));
      const double slope = direction.dot(point.pieces);
      if (pass == 50 || std::abs(slope) <= initialSlope * (pass == 0 ? 0.5 : 0.01) || (pass == 0 && slope > 0))
        return point;
      (slope > 0 ? low : high) = length;
      length = (low + high) / 2;
    }
  }

  const QuadraticModel& model_;
  double radius_;
  double damping_;
};

}  // namespace

Vector QuadraticModel::pieces(const Vector& step) const {
  Vector result = values + gradients.transpose() * step;
  for (Index i = 0; i < result.size(); ++i) result[i] += step.dot(hessians[i] * step) / 2;
  return result;
}

void clipNegativeCurvature(Matrix& hessian) {
  if (hessian.llt().info() == Eigen::Success) return;
  const Eigen::SelfAdjointEigenSolver<Matrix> eigen(hessian);
  hessian = eigen.eigenvectors() * eigen.eigenvalues().cwiseMax(0).asDiagonal() * eigen.eigenvectors().transpose();
}

ModelStep cauchyStep(const QuadraticModel& model, double radius) {
  const Stationarity measure = stationarity(model.gradients);
  if (!(measure.omega > 0)) return {Vector::Zero(model.gradients.rows()), 0, measure.weights};
  const Vector direction = -measure.shortest / measure.omega;
  const Vector slopes = model.gradients.transpose() * direction;
  Vector curvatures(slopes.size());
  for (Index i = 0; i < curvatures.size(); ++i) curvatures[i] = direction.dot(model.hessians[i] * direction);
  double low = 0;
  double high = radius;
  for (int pass = 0; pass < 80; ++pass) {
    const double length = (low + high) / 2;
    Index top = 0;
    (model.values + length * (slopes + length / 2 * curvatures)).maxCoeff(&top);
    (slopes[top] + length * curvatures[top] < 0 ? low : high) = length;
  }
  const Vector step = low * direction;
  return {step, model.decrease(step), measure.weights};
}

ModelStep solveSubproblem(const QuadraticModel& model, double radius) {
  ModelStep best = cauchyStep(model, radius);
  const double omega = (model.gradients * best.weights).norm();
  // Damping keeps the dual smooth where the curvature is zero. It fades with ω, so convergence stays fast. Where
  // rounding defeats so little of it, more is tried.
  double damping = 1e-4 * (omega + 1e-5 * model.gradients.norm()) / radius;
  for (int attempt = 0; attempt < 4 && damping > 0 && !DualSolver(model, radius, damping).improve(best); ++attempt)
    damping *= 100;
  return best;
}

}  // namespace smop
