#pragma once

#include "core/base/types.h"

namespace smop {

/// What a run minimises: the largest entry of weights · f(x) - offsets. The paper's φ has weights = I and offsets = 0.
struct Scalarisation {
  Matrix weights;
  Vector offsets;

  static Scalarisation largestOf(Index objectives) {
    return {Matrix::Identity(objectives, objectives), Vector::Zero(objectives)};
  }

  static Scalarisation weightedSum(const Vector& weights) { return {weights.transpose(), Vector::Zero(1)}; }

  /// The weighted Chebyshev scalarisation: the largest of scale_i (f_i - level_i), over the objectives with a positive
  /// scale.
  static Scalarisation chebyshev(const Vector& level, const Vector& scale) {
    Matrix weights = Matrix::Zero((scale.array() > 0).count(), scale.size());
    for (Index i = 0, row = 0; i < scale.size(); ++i) {
      if (scale[i] > 0) weights(row++, i) = scale[i];
    }
    return {weights, weights * level};
  }

  /// Each entry plus this share of all. It then pays to lower an objective that is not the largest.
  Scalarisation augmented(double share) const {
    return {weights.rowwise() + share * weights.colwise().sum(), offsets.array() + share * offsets.sum()};
  }

  bool uses(Index objective) const { return (weights.col(objective).array() != 0).any(); }
  Vector values(const Vector& f) const { return weights * f - offsets; }
  Matrix gradients(const Matrix& ofObjectives) const { return ofObjectives.lazyProduct(weights.transpose()); }
};

}  // namespace smop
