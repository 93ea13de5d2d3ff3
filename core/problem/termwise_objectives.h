#pragma once

#include <functional>

#include "core/problem/objectives.h"

namespace smop {

/// One term's value at x. When `gradient` is not null it has x's size and receives the term's gradient.
using TermFunction = std::function<double(Index term, const Vector& x, Vector* gradient)>;

/// Gives the terms of an objective or constraint. Each function it returns is used by one thread, so it may keep
/// scratch state.
using TermSource = std::function<TermFunction(Index function)>;

/// Objectives given term by term. Curvature comes from differences of the gradients, within the bounds.
class TermwiseObjectives final : public Objectives {
 public:
  /// Curvature is averaged over at most `curvatureTerms` terms, as each costs 2n gradients.
  TermwiseObjectives(Shape shape, TermSource source, Index curvatureTerms);

  std::vector<Evaluation> evaluate(std::span<const Query> queries, Need need,
                                   const Execution& execution) const override;
  Vector batchGradient(Index objective, const Vector& x, std::span<const Index> terms) const override;
  Hessian hessian(Index function, const Vector& x, Index size, const Execution& execution) const override;
  HessianOperator hessianOperator(Index objective, const Vector& x, Index size) const override;
  Index termsOfHessian(Index size) const override { return std::min(size, curvatureTerms_); }

 private:
  TermSource source_;
  Index curvatureTerms_;
};

}  // namespace smop
