#pragma once

#include "core/base/types.h"

namespace smop {

/// What a run minimises: the largest entry of mix · f(x) - target. The paper's φ has mix = I and target = 0.
struct Goal {
  Matrix mix;
  Vector target;

  static Goal largestOf(Index objectives) {
    return {Matrix::Identity(objectives, objectives), Vector::Zero(objectives)};
  }

  static Goal weightedSum(const Vector& weights) { return {weights.transpose(), Vector::Zero(1)}; }

  /// The largest of scale_i (f_i - level_i), over the objectives with a positive scale.
  static Goal below(const Vector& level, const Vector& scale) {
    Matrix mix = Matrix::Zero((scale.array() > 0).count(), scale.size());
    for (Index i = 0, row = 0; i < scale.size(); ++i) {
      if (scale[i] > 0) mix(row++, i) = scale[i];
    }
    return {mix, mix * level};
  }

  /// Each entry plus this share of all. It then pays to lower an objective that is not the largest.
  Goal augmented(double share) const {
    return {mix.rowwise() + share * mix.colwise().sum(), target.array() + share * target.sum()};
  }

  bool uses(Index objective) const { return (mix.col(objective).array() != 0).any(); }
  Vector values(const Vector& f) const { return mix * f - target; }
  Matrix gradients(const Matrix& ofObjectives) const { return ofObjectives.lazyProduct(mix.transpose()); }
};

}  // namespace smop
