#include "core/solver/steps/sparse_kkt.h"

#include <Eigen/OrderingMethods>
#include <algorithm>
#include <cmath>

#include "core/base/random.h"

namespace smop {
namespace {

using SparseMatrix = Eigen::SparseMatrix<double>;
using Triplets = std::vector<Eigen::Triplet<double>>;

/// Keeping a row costs the square of the number kept, and eliminating it the square of its length.
std::vector<bool> findLongRows(const ElasticProgram& program) {
  constexpr Index kShort = 12;
  const auto length = [&](Index row) { return std::ssize(program.rows[row].slope); };
  std::vector<Index> order = indices(std::ssize(program.rows));
  std::erase_if(order, [&](Index row) { return length(row) <= kShort; });
  std::ranges::stable_sort(order, std::greater(), length);
  std::vector<bool> isLong(program.rows.size());
  for (Index k = 0; k < std::ssize(order) && length(order[k]) > 2 * k; ++k) isLong[order[k]] = true;
  return isLong;
}

/// By approximate minimum degree, once the short rows are eliminated.
std::vector<Index> eliminationOrder(const ElasticProgram& program, const std::vector<bool>& isLong) {
  constexpr Index kSmall = 16;  // Any order will do.
  const Index n = program.costs.size();
  std::vector<Index> order = indices(n);
  std::ranges::reverse(order);
  if (n <= kSmall) return order;
  Triplets links;
  for (Index j = 0; j < n; ++j) links.emplace_back(j, j, 1);
  for (const auto& [row, column, value] : program.hessian.entries) links.emplace_back(row, column, 1);
  for (std::size_t row = 0; row < isLong.size(); ++row) {
    if (isLong[row]) continue;
    for (const auto& [i, first] : program.rows[row].slope) {
      for (const auto& [j, second] : program.rows[row].slope) {
        if (i < j) links.emplace_back(i, j, 1);
      }
    }
  }
  SparseMatrix pattern(n, n);
  pattern.setFromTriplets(links.begin(), links.end());
  Eigen::AMDOrdering<int>::PermutationType permutation;
  Eigen::AMDOrdering<int>()(pattern.selfadjointView<Eigen::Upper>(), permutation);
  std::ranges::copy(permutation.indices(), order.begin());
  return order;
}

std::vector<Index> placesOfUnknowns(const ElasticProgram& program) {
  const Index n = program.costs.size();
  const Index m = std::ssize(program.rows);
  const std::vector<bool> isLong = findLongRows(program);
  std::vector<Index> places(n + m + program.hessian.terms.size(), -1);
  Index next = 0;
  // A variable without bounds has no pivot until one of its rows is eliminated.
  std::vector<bool> hasPivot(n);
  std::fill_n(hasPivot.begin(), program.low.size(), true);
  for (Index row = 0; row < m; ++row) {
    if (isLong[row]) continue;
    places[n + row] = next++;
    for (const auto& [j, value] : program.rows[row].slope) hasPivot[j] = true;
  }
  for (const Index j : eliminationOrder(program, isLong)) {
    if (hasPivot[j]) places[j] = next++;
  }
  // What adds curvature goes before what takes it away.
  for (Index k = std::ssize(places) - 1; k >= 0; --k) {
    if (places[k] < 0 && (k < n + m || program.hessian.terms[k - n - m].factor > 0)) places[k] = next++;
  }
  for (Index& place : places) {
    if (place < 0) place = next++;
  }
  return places;
}

}  // namespace

SparseKkt::SparseKkt(const ElasticProgram& program)
    : places_(placesOfUnknowns(program)), diagonal_(Vector::Zero(std::ssize(places_))), ldl_(assemble(program)) {}

SignedLdl SparseKkt::assemble(const ElasticProgram& program) {
  std::vector<SparseVector> columns(places_.size());
  Vector signs = Vector::Ones(diagonal_.size());
  const auto add = [&](Index i, Index j, double value) {
    if (i == j) diagonal_[places_[i]] += value;
    if (i != j) columns[std::max(places_[i], places_[j])].emplace_back(std::min(places_[i], places_[j]), value);
  };
  for (const auto& [row, column, value] : program.hessian.entries) add(row, column, value);
  Index unknown = program.costs.size();
  for (const ElasticProgram::Row& row : program.rows) {
    for (const auto& [j, value] : row.slope) add(j, unknown, value);
    signs[places_[unknown++]] = -1;
  }
  for (const auto& [factor, vector] : program.hessian.terms) {
    const double root = std::sqrt(std::abs(factor));
    for (Index j = 0; j < vector.size(); ++j) {
      if (vector[j] != 0) add(j, unknown, root * vector[j]);
    }
    diagonal_[places_[unknown]] = signs[places_[unknown]] = factor > 0 ? -1 : 1;
    ++unknown;
  }
  return {std::move(columns), std::move(signs)};
}

Vector SparseKkt::factorise(const Vector& ofVariables, const Vector& ofRows) {
  const std::span variables = std::span(places_).first(ofVariables.size());
  ordered_ = diagonal_;
  ordered_(variables) += ofVariables;
  ordered_(std::span(places_).subspan(ofVariables.size(), ofRows.size())) -= ofRows;
  return ldl_.factorise(ordered_)(variables);
}

void SparseKkt::solveInPlace(Vector& v) {
  const std::span places = std::span(places_).first(v.size());
  ordered_.setZero();
  ordered_(places) = v;
  ldl_.solveInPlace(ordered_);
  v = ordered_(places);
}

}  // namespace smop
