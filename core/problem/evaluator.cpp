#include "core/problem/evaluator.h"

#include <algorithm>

namespace smop {
namespace {

/// Second derivatives by differences count as the gradients that they are made of.
void countHessian(Account& account, Index terms, Index gradients) {
  account.count(Accounting::AsPublished, {.hessians = terms});
  account.count(Accounting::AsEvaluated, {gradients, gradients, gradients > 0 ? 0 : terms});
}

std::vector<Evaluation> withoutDiscreteSlopes(const Shape& shape, std::vector<Evaluation> results) {
  if (shape.discrete.empty() || results.empty() || results.front().gradients.size() == 0) return results;
  std::vector<bool> isDiscrete(shape.dimension);
  for (const DiscreteVariable& variable : shape.discrete) isDiscrete[variable.number] = true;
  for (Evaluation& at : results) {
    for (const DiscreteVariable& variable : shape.discrete) {
      at.gradients.row(variable.number).setZero();
      if (at.normals.size() > 0) at.normals.row(variable.number).setZero();
    }
    for (Kinks& kinks : at.kinks) {
      for (Kink& kink : kinks) {
        for (Kink::Piece& piece : kink.pieces)
          std::erase_if(piece.slope, [&](const auto& entry) -> bool { return isDiscrete[entry.first]; });
      }
    }
  }
  return results;
}

}  // namespace

Evaluator::Evaluator(const Objectives& objectives, Account& account)
    : objectives_(&objectives), account_(&account), shape_(std::make_shared<Shape>(objectives.shape())) {}

Evaluator Evaluator::onSample(Sizes terms) const {
  auto shape = std::make_shared<Shape>(*shape_);
  shape->termCounts = std::move(terms);
  Evaluator sample = *this;
  sample.shape_ = std::move(shape);
  return sample;
}

Evaluator Evaluator::withDiscrete(std::vector<DiscreteVariable> some) const {
  auto shape = std::make_shared<Shape>(*shape_);
  shape->discrete = std::move(some);
  Evaluator relaxed = *this;
  relaxed.shape_ = std::move(shape);
  return relaxed;
}

std::vector<Evaluation> Evaluator::evaluate(std::span<const Query> queries, Need need) const {
  const auto termsOf = [this](std::span<const Query> some) {
    Index terms = 0;
    for (const Query& query : some) terms += termsIn(query.sizes);
    return terms;
  };
  Index terms = termsOf(queries);
  account_->require(terms);
  // In parts, so that a batch that is cut short is not counted whole. They are too large to slow it.
  constexpr Index kTermsInPart = 20'000'000;
  constexpr Index kQueriesInPanel = 32;
  const Index part = account_->accounting() == Accounting::AsPublished
                         ? std::ssize(queries)
                         : kQueriesInPanel * (1 + kTermsInPart * std::ssize(queries) / (kQueriesInPanel * terms + 1));
  std::vector<Evaluation> results;
  for (std::span rest = queries; !rest.empty();) {
    const std::span some = rest.first(std::min(part, std::ssize(rest)));
    terms = termsOf(some);
    account_->count(Accounting::AsEvaluated, {terms, need == Need::Gradients ? terms : 0});
    std::ranges::move(objectives_->evaluate(some, need, execution()), std::back_inserter(results));
    rest = rest.subspan(some.size());
  }
  return withoutDiscreteSlopes(*shape_, std::move(results));
}

std::vector<Evaluation> Evaluator::evaluateFully(std::span<const Vector> points, Need need) const {
  std::vector<Query> queries;
  for (const Vector& x : points) queries.push_back({&x, shape_->termCounts});
  return evaluate(queries, need);
}

Vector Evaluator::batchGradient(Index objective, const Vector& x, std::span<const Index> terms) const {
  account_->count(Accounting::AsEvaluated, {std::ssize(terms), std::ssize(terms)});
  return objectives_->batchGradient(objective, x, terms);
}

Matrix Evaluator::hessian(Index function, const Vector& x, Index size) const {
  Hessian result = objectives_->hessian(function, x, size, execution());
  countHessian(*account_, result.termsUsed, result.gradientsUsed);
  return std::move(result.matrix);
}

std::optional<StructuredHessian> Evaluator::sparseHessian(Index function, const Vector& x,
                                                          const KinkMultipliers& multipliers) const {
  std::optional<StructuredHessian> result = objectives_->sparseHessian(function, x, multipliers);
  if (result) countHessian(*account_, 1, 0);
  return result;
}

HessianOperator Evaluator::hessianOperator(Index objective, const Vector& x, Index size) const {
  HessianOperator result = objectives_->hessianOperator(objective, x, size);
  result.times = [account = account_, terms = result.termsPerProduct, gradients = result.gradientsPerProduct,
                  times = std::move(result.times)](const Vector& v) {
    countHessian(*account, terms, gradients);
    return times(v);
  };
  return result;
}

std::vector<Evaluation> Evaluator::observe(std::span<const Vector> points) const {
  return withoutDiscreteSlopes(*shape_, objectives_->evaluateFully(points, Need::Gradients, execution()));
}

}  // namespace smop
