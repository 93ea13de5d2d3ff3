#include "core/solver/cone_distance.h"

#include <Eigen/QR>
#include <algorithm>

namespace smop {
namespace {

/// Nonnegative least squares (Lawson and Hanson, "Solving Least Squares Problems", chapter 23):
/// the least ‖columns · z + bounds ∘ y - last axis‖.
/// A bound's weight y only cancels a row, so the bounds need no columns.
class NonnegativeFit {
 public:
  NonnegativeFit(const Matrix& columns, const Vector& bounds)
      : columns_(columns), bounds_(bounds), weights_(Vector::Zero(columns.cols() + bounds.size())) {}

  Vector solve(const Execution& execution) {
    constexpr double kRounding = 1e-14;
    const Index m = columns_.cols();
    double before = kInfinity;
    for (Index pass = 0; pass < 20 + 4 * m; ++pass) {
      Vector residual = columns_ * weights_.head(m);
      residual[bounds_.size()] -= 1;
      weights_.tail(bounds_.size()) = (-bounds_.cwiseProduct(residual.head(bounds_.size()))).cwiseMax(0);
      residual.head(bounds_.size()) += bounds_.cwiseProduct(weights_.tail(bounds_.size()));
      if (!(residual.squaredNorm() < std::exchange(before, residual.squaredNorm()))) break;
      Eigen::ArrayX<bool> isUsed = weights_.array() > 0;
      Index entering = 0;
      const Vector slopes = isUsed.head(m).select(0, columns_.transpose() * residual);
      if (slopes.minCoeff(&entering) < -kRounding * residual.norm()) isUsed[entering] = true;
      do {
        execution.throwIfStopped();
      } while (!stepTowards(fitOn(isUsed), isUsed));
    }
    return weights_.head(m);
  }

 private:
  Vector fitOn(const Eigen::ArrayX<bool>& isUsed) const {
    const Index m = columns_.cols();
    std::vector<Index> used;
    std::vector<Index> rows;
    for (Index k = 0; k < m; ++k) {
      if (isUsed[k]) used.push_back(k);
    }
    for (Index j = 0; j <= bounds_.size(); ++j) {
      if (j == bounds_.size() || !isUsed[m + j]) rows.push_back(j);
    }
    Vector fit = Vector::Zero(weights_.size());
    if (used.empty()) return fit;
    const Vector axis = Vector::Unit(std::ssize(rows), std::ssize(rows) - 1);
    fit(used) = Vector(Matrix(columns_(rows, used)).colPivHouseholderQr().solve(axis));
    const Vector cancelling = -bounds_.cwiseProduct((columns_ * fit.head(m)).head(bounds_.size()));
    fit.tail(bounds_.size()) = isUsed.tail(bounds_.size()).select(cancelling, 0);
    return fit;
  }

  /// As far as no weight turns negative. Returns whether it got there.
  bool stepTowards(const Vector& fit, Eigen::ArrayX<bool>& isUsed) {
    double length = 1;
    Index leaving = -1;
    for (Index k = 0; k < fit.size(); ++k) {
      if (!(fit[k] < 0 && weights_[k] / (weights_[k] - fit[k]) < length)) continue;
      length = weights_[k] / (weights_[k] - fit[k]);
      leaving = k;
    }
    weights_ = (weights_ + length * (fit - weights_)).cwiseMax(0);
    if (leaving < 0) return true;
    weights_[leaving] = 0;
    isUsed[leaving] = false;
    return false;
  }

  const Matrix& columns_;
  const Vector& bounds_;
  Vector weights_;  ///< z, then y.
};

}  // namespace

// A last row asks for the gradients' weights to sum to 1. However far the fit falls short, its direction is right.
Vector shortestInHullPlusCone(Matrix gradients, Matrix normals, const Vector& bounds, const Execution& execution) {
  const Index n = gradients.rows();
  // A bound that all push against cancels its row in any case. A slope there may be so steep as to drown the others.
  for (Index j = 0; j < n; ++j) {
    const auto pulls = [&](const Matrix& slopes) {
      return slopes.size() > 0 && (bounds[j] * slopes.row(j).array() > 0).any();
    };
    if (bounds[j] == 0 || pulls(gradients) || pulls(normals)) continue;
    gradients.row(j).setZero();
    if (normals.size() > 0) normals.row(j).setZero();
  }
  const Vector lengths = gradients.colwise().norm();
  Index least = 0;
  const double shortest = lengths.minCoeff(&least);
  if (shortest == 0) return Vector::Zero(n);
  Matrix columns = Matrix::Zero(n + 1, gradients.cols() + normals.cols());
  columns.topLeftCorner(n, gradients.cols()) = gradients * lengths.cwiseInverse().asDiagonal();
  columns.bottomLeftCorner(1, gradients.cols()) = shortest * lengths.cwiseInverse().transpose();
  for (Index k = 0; k < normals.cols(); ++k) columns.col(gradients.cols() + k).head(n) = normals.col(k).normalized();
  const Vector combined = columns * NonnegativeFit(columns, bounds).solve(execution);
  const Vector v = (bounds.cwiseProduct(combined.head(n)).array() < 0).select(0, combined.head(n));
  return combined[n] > 0 ? Vector(shortest / combined[n] * v) : Vector(gradients.col(least));
}

}  // namespace smop
