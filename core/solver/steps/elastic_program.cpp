#include "core/solver/steps/elastic_program.h"

#include <algorithm>
#include <cmath>

#include "core/solver/steps/sparse_kkt.h"

namespace smop {
namespace {

using Array = Eigen::ArrayXd;

/// Proximal terms keep the pivots away from 0, and leave the solution as it is (Friedlander and Orban, Mathematical
/// Programming Computation 4, 2012).
constexpr double kPrimalRegularisation = 1e-9;
constexpr double kDualRegularisation = 1e-11;

/// A row's residual is its excess less its room. The slacks are, in this order, those of the lower bounds, of the upper
/// bounds, the rows' room and their excess. Each has a dual, and at the solution one of the two is 0.
class InteriorPoint {
 public:
  explicit InteriorPoint(const ElasticProgram& program)
      : program_(program),
        kkt_(program),
        bounded_(program.low.size()),
        n_(program.costs.size()),
        m_(std::ssize(program.rows)),
        y_(Vector::Zero(n_)),
        multipliers_(m_),
        slacks_(2 * (bounded_ + m_)),
        duals_(slacks_.size()) {
    start();
  }

  ElasticSolution solve(const Execution& execution) {
    constexpr int kMostIterations = 60;
    constexpr double kLeastGap = 1e-14;
    constexpr double kLeastResidual = 1e-13;
    for (int iteration = 0, idle = 0; iteration < kMostIterations; ++iteration) {
      execution.throwIfStopped();
      const double gap = (slacks_ * duals_).mean();
      if (gap >= kLeastGap) factorise(gap);
      findResiduals();
      // Rounding may keep the residual from falling any further.
      if (gap < kLeastGap && (residuals_.tail(m_).lpNorm<Eigen::Infinity>() < kLeastResidual || ++idle > 2)) break;
      if (gap < kLeastGap) factorise(gap);
      if (!advance(gap)) break;
    }
    constexpr double kTouching = 1e-9;
    for (Index j = 0; j < bounded_; ++j) {
      if (slacks_[j] < std::min(kTouching, duals_[j])) y_[j] = program_.low[j];
      if (slacks_[bounded_ + j] < std::min(kTouching, duals_[bounded_ + j])) y_[j] = program_.high[j];
    }
    return {y_, multipliers_, largestShift_};
  }

 private:
  struct Direction {
    Vector unknowns;  ///< The changes of y and of the multipliers.
    Array slacks;
    Array duals;
  };

  auto ofLower(auto&& all) const { return all.head(bounded_); }
  auto ofUpper(auto&& all) const { return all.segment(bounded_, bounded_); }
  auto ofRoom(auto&& all) const { return all.segment(2 * bounded_, m_); }
  auto ofExcess(auto&& all) const { return all.tail(m_); }

  /// Near 0, with all products of a slack and its dual equal.
  void start() {
    constexpr double kFirstGap = 0.05;
    const Array margin = 0.2 * (program_.high - program_.low).array().min(1);
    y_.head(bounded_) = (program_.low.array() + margin).max(0).min(program_.high.array() - margin);
    ofLower(slacks_) = y_.head(bounded_) - program_.low;
    ofUpper(slacks_) = program_.high - y_.head(bounded_);
    duals_.head(2 * bounded_) = kFirstGap / slacks_.head(2 * bounded_);
    for (Index k = 0; k < m_; ++k) {
      const ElasticProgram::Row& row = program_.rows[k];
      const double residual = row.level + dot(row.slope, y_);
      const double usual = std::min((row.most - row.least) / 4, kFirstGap / std::max(-residual, kFirstGap));
      multipliers_[k] = row.least < 0 ? 0 : usual;
      ofRoom(duals_)[k] = multipliers_[k] - row.least;
      ofExcess(duals_)[k] = row.most - multipliers_[k];
    }
    slacks_.tail(2 * m_) = kFirstGap / duals_.tail(2 * m_);
  }

  void findResiduals() {
    residuals_.resize(n_ + m_);
    residuals_.head(n_) = program_.costs;
    residuals_.head(bounded_) +=
        program_.hessian * y_.head(bounded_) +
        (addedCurvature_ * y_.head(bounded_).array() + ofUpper(duals_) - ofLower(duals_)).matrix();
    for (Index k = 0; k < m_; ++k) {
      const ElasticProgram::Row& row = program_.rows[k];
      for (const auto& [j, value] : row.slope) residuals_[j] += multipliers_[k] * value;
      residuals_[n_ + k] = row.level + dot(row.slope, y_) - ofExcess(slacks_)[k] + ofRoom(slacks_)[k];
    }
  }

  /// Curvature that has to be added late is kept, as the iterates would otherwise creep away from a saddle.
  void factorise(double gap) {
    constexpr double kGapToKeepCurvature = 1e-4;
    const Array ratios = duals_ / slacks_;
    Vector ofVariables = Vector::Constant(n_, kPrimalRegularisation);
    ofVariables.head(bounded_).array() += ofLower(ratios) + ofUpper(ratios) + addedCurvature_;
    const Array added =
        kkt_.factorise(ofVariables, 1 / ofRoom(ratios) + 1 / ofExcess(ratios) + kDualRegularisation).head(bounded_);
    largestShift_ = std::max(largestShift_, added.matrix().lpNorm<Eigen::Infinity>());
    if (gap < kGapToKeepCurvature) addedCurvature_ += added;
  }

  /// The Newton step that changes each product of a slack and its dual by that much.
  Direction directionFor(const Array& changes) {
    Vector right = -residuals_;
    right.head(bounded_).array() += ofLower(changes) / ofLower(slacks_) - ofUpper(changes) / ofUpper(slacks_);
    right.tail(m_).array() += ofExcess(changes) / ofExcess(duals_) - ofRoom(changes) / ofRoom(duals_);
    kkt_.solveInPlace(right);
    Direction direction{std::move(right), Array(slacks_.size()), Array(slacks_.size())};
    ofLower(direction.slacks) = direction.unknowns.head(bounded_);
    ofUpper(direction.slacks) = -direction.unknowns.head(bounded_);
    ofRoom(direction.duals) = direction.unknowns.tail(m_);
    ofExcess(direction.duals) = -direction.unknowns.tail(m_);
    const Index ofBounds = 2 * bounded_;
    direction.duals.head(ofBounds) = ((changes - duals_ * direction.slacks) / slacks_).head(ofBounds);
    direction.slacks.tail(2 * m_) = ((changes - slacks_ * direction.duals) / duals_).tail(2 * m_);
    return direction;
  }

  /// Until a slack or a dual is 0.
  double longestAlong(const Direction& direction) const {
    return 1 / std::max(kEpsilon, -(direction.slacks / slacks_).min(direction.duals / duals_).minCoeff());
  }

  /// Returns whether the step was defined.
  bool advance(double gap) {
    constexpr double kLeastGapAimed = 1e-16;
    const Array products = slacks_ * duals_;
    const Direction affine = directionFor(-products);
    const double reach = std::min(1.0, longestAlong(affine));
    const double gapThere = ((slacks_ + reach * affine.slacks) * (duals_ + reach * affine.duals)).mean();
    const double aim = std::max(gap * std::pow(std::min(1.0, gapThere / gap), 3), kLeastGapAimed);
    // The second-order term of a step that is cut very short would only mislead.
    const Direction step = directionFor(aim - products - reach * affine.slacks * affine.duals);
    const double length = std::min(1.0, (1 - std::clamp(gap, 1e-4, 0.01)) * longestAlong(step));
    if (!std::isfinite(length * (step.unknowns.sum() + step.slacks.sum() + step.duals.sum()))) return false;
    y_ += length * step.unknowns.head(n_);
    multipliers_ += length * step.unknowns.tail(m_);
    slacks_ += length * step.slacks;
    duals_ += length * step.duals;
    return true;
  }

  const ElasticProgram& program_;
  SparseKkt kkt_;
  Index bounded_;
  Index n_;
  Index m_;
  Vector y_;
  Vector multipliers_;
  Array slacks_;
  Array duals_;
  Vector residuals_;
  Array addedCurvature_ = Array::Zero(bounded_);
  double largestShift_ = 0;
};

}  // namespace

ElasticSolution solveElastic(const ElasticProgram& program, const Execution& execution) {
  return InteriorPoint(program).solve(execution);
}

}  // namespace smop
