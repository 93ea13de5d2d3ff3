#pragma once

#include <vector>

#include "core/front/front_point.h"

namespace smop {

/// The units in which a stretch's points are judged.
struct FitUnits {
  Vector objectives;     ///< Factors on them.
  Vector lengths;        ///< Of a step of 1 in each variable.
  double tolerance = 0;  ///< On ω in these units.
};

/// The constraints of a stretch. A polynomial cannot follow a curved constraint as closely as feasibility demands, so
/// each fitted point is projected onto the active ones by a Newton step, which the fit of their normals makes free.
class ActiveConstraints {
 public:
  /// From a stretch's two ends.
  ActiveConstraints(const Shape& shape, const FrontPoint& first, const FrontPoint& last);

  /// The active constraints and the random ones. Any other is cheaper to evaluate than to fit.
  const std::vector<Index>& fitted() const { return fitted_; }
  /// The lesser of the ends' units.
  const Vector& units() const { return units_; }

  /// v of the objectives as they are, with just the active constraints taken to bind.
  Vector residualOf(const Vector& x, Evaluation at) const;
  /// The largest of ω, the projection's length and the constraints' deviations, each as a share of its limit.
  double defectOf(const Vector& x, Evaluation at, const FitUnits& units) const;
  /// As a share of the accuracy needed: the feasibility tolerance if the constraint is active.
  double errorOf(const Vector& fittedValues, const Vector& trueValues) const;
  /// The shortest step onto the active constraints, and a little inside the inequalities, that keeps to active bounds.
  Vector projection(const Vector& x, const Evaluation& at, const Vector& lengths) const;

 private:
  const Shape& shape_;
  std::vector<Index> active_;
  std::vector<Index> fitted_;
  Vector units_;
};

}  // namespace smop
