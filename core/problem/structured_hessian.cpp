#include "core/problem/structured_hessian.h"

#include <cmath>

#include "core/base/random.h"

namespace smop {

void StructuredHessian::add(double weight, StructuredHessian other) {
  if (dense.size() == 0) {
    dense = std::move(other.dense);
    dense *= weight;
  } else if (other.dense.size() > 0) {
    dense += weight * other.dense;
  }
  for (const auto& [row, column, value] : other.entries) entries.push_back({row, column, weight * value});
  for (RankOne& term : other.terms) terms.push_back({weight * term.factor, std::move(term.vector)});
}

void StructuredHessian::scale(const Vector& scales) {
  for (Index j = 0; j < dense.cols(); ++j) {
    auto column = dense.col(j).array();
    column = scales.array() * column * scales[j];
    if (!std::isfinite(column.sum())) column = column.isFinite().select(column, 0);
  }
  for (Entry& entry : entries) entry.value *= scales[entry.row] * scales[entry.column];
  for (RankOne& term : terms) term.vector.array() *= scales.array();
  std::erase_if(entries, [](const Entry& entry) { return !std::isnormal(entry.value); });
  std::erase_if(terms, [](const RankOne& term) { return !std::isnormal(term.factor * term.vector.squaredNorm()); });
}

void StructuredHessian::makeDense(Index dimension) {
  if (dense.size() == 0 || !entries.empty() || !terms.empty()) *this = {within(indices(dimension), dimension)};
}

Vector StructuredHessian::operator*(const Vector& v) const {
  if (dense.size() > 0 && v.size() <= kFewVariables && entries.empty() && terms.empty()) return dense * v;
  Vector product = Vector::Zero(v.size());
  // A step leaves most variables on their bounds.
  for (Index j = 0; j < dense.cols(); ++j) {
    if (v[j] != 0) product += v[j] * dense.col(j);
  }
  for (const auto& [row, column, value] : entries) {
    product[row] += value * v[column];
    if (row != column) product[column] += value * v[row];
  }
  for (const auto& [factor, vector] : terms) product += factor * vector.dot(v) * vector;
  return product;
}

Matrix StructuredHessian::within(std::span<const Index> variables, Index dimension) const {
  const Index size = std::ssize(variables);
  Matrix part = dense.size() > 0 ? Matrix(dense(variables, variables)) : Matrix::Zero(size, size);
  std::vector<Index> places(entries.empty() ? 0 : dimension, -1);
  for (Index k = 0; k < size && !entries.empty(); ++k) places[variables[k]] = k;
  for (const auto& [row, column, value] : entries) {
    if (places[row] < 0 || places[column] < 0) continue;
    part(places[row], places[column]) += value;
    if (row != column) part(places[column], places[row]) += value;
  }
  for (const auto& [factor, vector] : terms) {
    const Vector some = vector(variables);
    for (Index k = 0; k < size; ++k) part.col(k) += factor * some[k] * some;
  }
  return part;
}

}  // namespace smop
