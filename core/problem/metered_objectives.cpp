#include "core/problem/metered_objectives.h"

namespace smop {
namespace {

Shape withTerms(Shape shape, Sizes terms) {
  shape.termCounts = std::move(terms);
  return shape;
}

}  // namespace

MeteredObjectives::MeteredObjectives(const Objectives& whole, Sizes terms, Meter& meter)
    : Objectives(withTerms(whole.shape(), std::move(terms))), whole_(whole), meter_(meter) {}

std::vector<Evaluation> MeteredObjectives::evaluate(std::span<const Query> queries, Need need,
                                                    const Execution& execution) const {
  execution.throwIfStopped();
  Index terms = 0;
  for (const Query& query : queries) terms += termsIn(query.sizes);
  meter_.values += terms;
  if (need == Need::Gradients) meter_.gradients += terms;
  return whole_.evaluate(queries, need, execution);
}

Vector MeteredObjectives::batchGradient(Index objective, const Vector& x, std::span<const Index> terms) const {
  meter_.values += std::ssize(terms);
  meter_.gradients += std::ssize(terms);
  return whole_.batchGradient(objective, x, terms);
}

Hessian MeteredObjectives::hessian(Index function, const Vector& x, Index size, const Execution& execution) const {
  Hessian result = whole_.hessian(function, x, size, execution);
  meter_.hessians += result.termsUsed;
  return result;
}

HessianOperator MeteredObjectives::hessianOperator(Index objective, const Vector& x, Index size) const {
  HessianOperator result = whole_.hessianOperator(objective, x, size);
  result.times = [&meter = meter_, terms = result.termsPerProduct, times = std::move(result.times)](const Vector& v) {
    meter.hessians += terms;
    return times(v);
  };
  return result;
}

}  // namespace smop
