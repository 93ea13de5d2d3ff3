#include "core/problem/termwise_objectives.h"

#include <algorithm>
#include <cmath>

#include "core/problem/feasibility.h"

namespace smop {
namespace {

Vector meanGradient(const TermFunction& term, const Vector& x, std::span<const Index> terms) {
  Vector sum = Vector::Zero(x.size());
  Vector gradient = sum;
  for (const Index j : terms) {
    term(j, x, &gradient);
    sum += gradient;
  }
  return sum / static_cast<double>(terms.size());
}

/// Of the gradient, for a unit of one variable.
Vector changeWithinBounds(const TermFunction& term, const Shape& shape, const Vector& x, Index variable,
                          std::span<const Index> terms) {
  constexpr double kShareOfScale = 1e-5;
  const Vector step = kShareOfScale * variableScales(shape, x)[variable] * Vector::Unit(x.size(), variable);
  const Vector above = confined(shape, x + step);
  const Vector below = confined(shape, x - step);
  if (above == below) return Vector::Zero(x.size());
  return (meanGradient(term, above, terms) - meanGradient(term, below, terms)) / (above - below)[variable];
}

/// Fills in one function's value, and its gradient if the result has room for one.
void averagePrefix(const TermFunction& term, const Vector& x, Index size, Index function, Evaluation& result,
                   const Execution& execution) {
  const bool withGradient = result.gradients.size() > 0;
  Vector gradient = Vector::Zero(result.gradients.rows());
  Vector gradientSum = gradient;
  // Summing differences from the first term keeps rounding below the decreases that the solver compares.
  double pivot = 0;
  double sum = 0;
  for (Index j = 0; j < size; ++j) {
    if (j % 64 == 0) execution.throwIfStopped();
    const double value = term(j, x, withGradient ? &gradient : nullptr);
    if (j == 0 && std::isfinite(value)) pivot = value;
    sum += value - pivot;
    if (withGradient) gradientSum += gradient;
  }
  result.valueOf(function) = pivot + sum / static_cast<double>(size);
  if (withGradient) result.gradientOf(function) = gradientSum / static_cast<double>(size);
}

}  // namespace

TermwiseObjectives::TermwiseObjectives(Shape shape, TermSource source, Index curvatureTerms)
    : Objectives(std::move(shape)), source_(std::move(source)), curvatureTerms_(curvatureTerms) {
  measureConstraints();
}

std::vector<Evaluation> TermwiseObjectives::evaluate(std::span<const Query> queries, Need need,
                                                     const Execution& execution) const {
  constexpr Index kQueriesPerTask = 8;
  std::vector<Evaluation> results = zeroEvaluations(queries.size(), need);
  const Index tasks = (std::ssize(queries) + kQueriesPerTask - 1) / kQueriesPerTask;
  execution.forEach(tasks * functionCount(), [&](Index task) {
    const Index i = task % functionCount();
    const Index first = task / functionCount() * kQueriesPerTask;
    const TermFunction term = source_(i);
    for (Index p = first; p < std::min(first + kQueriesPerTask, std::ssize(queries)); ++p) {
      const Index size = sampleSize(i, queries[p].sizes);
      if (size > 0) averagePrefix(term, *queries[p].x, size, i, results[p], execution);
    }
  });
  noteUnits(queries, results);
  return results;
}

Vector TermwiseObjectives::batchGradient(Index objective, const Vector& x, std::span<const Index> terms) const {
  return meanGradient(source_(objective), x, terms);
}

Hessian TermwiseObjectives::hessian(Index function, const Vector& x, Index size, const Execution& execution) const {
  const HessianOperator curvature = hessianOperator(function, x, size);
  Matrix columns(dimension(), dimension());
  const Index fixedVariables = (shape().lower.array() == shape().upper.array()).count();
  for (Index j = 0; j < dimension(); ++j) {
    execution.throwIfStopped();
    columns.col(j) = shape().isConstrained()
                         ? changeWithinBounds(source_(function), shape(), x, j, indices(curvature.termsPerProduct))
                         : curvature.times(Vector::Unit(dimension(), j));
  }
  return {(columns + columns.transpose()) / 2, curvature.termsPerProduct,
          (dimension() - fixedVariables) * curvature.gradientsPerProduct};
}

HessianOperator TermwiseObjectives::hessianOperator(Index objective, const Vector& x, Index size) const {
  const Index used = termsOfHessian(size);
  auto times = [term = source_(objective), terms = indices(used), x](const Vector& v) -> Vector {
    const double length = v.norm();
    if (length == 0) return v;
    const double step = 1e-4 * std::max(1.0, x.cwiseProduct(v).norm() / length) / length;
    const Vector change = meanGradient(term, x + step * v, terms) - meanGradient(term, x - step * v, terms);
    // At the edge of a formula's domain the model falls back to first order.
    return change.allFinite() ? Vector(change / (2 * step)) : Vector::Zero(v.size());
  };
  return {std::move(times), Vector::Ones(dimension()), used, 2 * used};
}

}  // namespace smop
