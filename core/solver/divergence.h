#pragma once

#include <optional>

#include "core/problem/evaluator.h"

namespace smop {

/// The objective that has a pole at this feasible point, and is unbounded below beside it. Only a huge value costs any
/// evaluations.
std::optional<Index> objectiveWithPoleAt(const Evaluator& evaluator, const Vector& x, const Vector& values);

/// Notices an objective that is unbounded below. A bounded radius would take for ever to show that, so whenever the
/// iterates have travelled far, this looks along their direction out to a billion times the distance. It also looks for
/// a pole at each iterate. Only feasible points count.
class DivergenceWatch {
 public:
  /// Call once a step, with the latest iterate and its evaluation, which may be sampled or empty. `slope` is the step's
  /// criticality, if known. Where that is falling fast the iterates are settling down, and their direction is not
  /// followed.
  std::optional<Index> unboundedObjective(const Evaluator& evaluator, const Vector& x, const Evaluation& at,
                                          double slope = kUndefined);

 private:
  Vector checkpoint_;
  double slopeAtCheckpoint_ = kUndefined;
  Vector lastValues_;
  Vector lastConstraints_;
  Index steps_ = 0;
};

}  // namespace smop
