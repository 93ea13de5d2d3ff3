#pragma once

#include "core/solver/descent.h"

namespace smop {

/// The stochastic multi-gradient method: steps against the shortest vector in the hull of fresh batch gradients.
///
/// Liu and Vicente, "The stochastic multi-gradient algorithm for multi-objective optimization and its application to
/// supervised machine learning", Annals of Operations Research, 2021, Algorithm 1.
class StochasticMultiGradient final : public DescentMethod {
 public:
  void iterate(const SolverContext& context, std::span<Descent* const> descents) const override;
};

}  // namespace smop
