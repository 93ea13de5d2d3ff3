#include "core/front/geometry/active_constraints.h"

#include <algorithm>

#include "core/front/front.h"
#include "core/problem/feasibility.h"

namespace smop {

ActiveConstraints::ActiveConstraints(const Shape& shape, const FrontPoint& first, const FrontPoint& last)
    : shape_(shape), units_(first.units.cwiseMin(last.units)) {
  for (Index k = 0; k < first.constraints.size(); ++k) {
    const bool isActive = binds(constraintNear(shape.constraints, first.units, k), first.constraints[k]);
    if (isActive) active_.push_back(k);
    if (isActive || shape.constraints[k].terms > 1) fitted_.push_back(k);
  }
}

Vector ActiveConstraints::residualOf(const Vector& x, Evaluation at) const {
  at.constraints.setConstant(-kInfinity);
  at.constraints(active_).setZero();
  return kktResidual(shape_, x, at.gradients, at);
}

double ActiveConstraints::defectOf(const Vector& x, Evaluation at, const FitUnits& units) const {
  // The projection is true to first order. Up to this length, and this deviation in a constraint's unit, what is left
  // is far below the accuracy promised.
  constexpr double kLongestProjection = 2e-6;
  if (!at.isFinite()) return kInfinity;
  const bool isLoose = std::ranges::any_of(active_, [this](Index k) { return shape_.constraints[k].isSmoothed; });
  const double longest = isLoose ? kFitAccuracyWhenSmoothed : kLongestProjection;
  double defect = projection(x, at, units.lengths).cwiseQuotient(units.lengths).norm() / longest;
  for (const Index k : fitted_) {
    const double deviation = std::ranges::binary_search(active_, k) ? std::abs(at.constraints[k]) : at.constraints[k];
    defect = std::max(defect, deviation / (longest * units_[k]));
  }
  at.gradients = units.lengths.asDiagonal() * at.gradients * units.objectives.asDiagonal();
  at.normals = units.lengths.asDiagonal() * at.normals;
  return std::max(defect, residualOf(x, std::move(at)).norm() / units.tolerance);
}

double ActiveConstraints::errorOf(const Vector& fittedValues, const Vector& trueValues) const {
  double error = 0;
  for (const Index k : fitted_) {
    const double allowed = shape_.constraints[k].isSmoothed
                               ? kFitAccuracyWhenSmoothed * units_[k] + std::abs(trueValues[k])
                               : std::max(kFeasibilityTolerance * units_[k], kFitAccuracy * std::abs(trueValues[k]));
    error = std::max(error, std::abs(fittedValues[k] - trueValues[k]) / allowed);
  }
  return error;
}

Vector ActiveConstraints::projection(const Vector& x, const Evaluation& at, const Vector& lengths) const {
  constexpr double kDepthInside = 2 * kFeasibilityTolerance;  // More than the fit of a constraint may be off.
  if (active_.empty()) return Vector::Zero(x.size());
  Vector free = lengths;
  for (Index j = 0; j < x.size(); ++j) {
    if (isOnBound(x[j], shape_.lower[j], shape_.upper[j]) || isOnBound(x[j], shape_.upper[j], shape_.lower[j]))
      free[j] = 0;
  }
  Vector excess(active_.size());
  std::ranges::transform(active_, excess.begin(), [&](Index k) {
    return at.constraints[k] + (shape_.constraints[k].isEquality ? 0 : kDepthInside * units_[k]);
  });
  return shortestStepBy(-excess, at.normals(Eigen::indexing::all, active_), free);
}

}  // namespace smop
