#pragma once

#include <memory>

#include "core/problem/account.h"
#include "core/problem/objectives.h"

namespace smop {

/// A method's only way to a value or a derivative. It enters every term in the method's account, and
/// throws LimitReached when that has run out.
///
/// It may show just the leading terms of each objective, so that a sample looks like a problem of its own.
/// It shows no slopes by the discrete variables, so that descents and ω concern just the others.
/// Copies are cheap, and share the account.
class Evaluator {
 public:
  Evaluator(const Objectives& objectives, Account& account);
  Evaluator onSample(Sizes terms) const;
  /// A relaxation: the other discrete variables are continuous in it.
  Evaluator withDiscrete(std::vector<DiscreteVariable> some) const;
  Evaluator chargedTo(Account& account) const { return {*objectives_, account}; }

  /// With the sample's term counts.
  const Shape& shape() const { return *shape_; }
  Index dimension() const { return objectives_->dimension(); }
  Index count() const { return objectives_->count(); }
  Index functionCount() const { return objectives_->functionCount(); }
  Index sampleSize(Index function, const Sizes& sizes) const { return objectives_->sampleSize(function, sizes); }
  Index termsIn(const Sizes& sizes) const { return objectives_->termsIn(sizes); }
  double hessianCost(Index function) const { return objectives_->hessianCost(function); }
  Index termsOfHessian(Index size) const { return objectives_->termsOfHessian(size); }

  Account& account() const { return *account_; }
  const Execution& execution() const { return account_->execution(); }

  std::vector<Evaluation> evaluate(std::span<const Query> queries, Need need) const;
  /// On all the terms that it shows.
  std::vector<Evaluation> evaluateFully(std::span<const Vector> points, Need need) const;
  Vector batchGradient(Index objective, const Vector& x, std::span<const Index> terms) const;
  Matrix hessian(Index function, const Vector& x, Index size) const;
  std::optional<StructuredHessian> sparseHessian(Index function, const Vector& x,
                                                 const KinkMultipliers& multipliers) const;
  HessianOperator hessianOperator(Index objective, const Vector& x, Index size) const;

  /// Values and gradients on all of the problem's terms, for plots and reports. They are not counted, so no method may
  /// decide anything by them.
  std::vector<Evaluation> observe(std::span<const Vector> points) const;

 private:
  const Objectives* objectives_;
  Account* account_;
  std::shared_ptr<const Shape> shape_;
};

}  // namespace smop
