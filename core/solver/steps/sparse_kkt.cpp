#include "core/solver/steps/sparse_kkt.h"

#include <Eigen/SparseCholesky>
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

/// Where each variable, row and term of rank one is in the order of elimination.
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
  for (Index k = std::ssize(places) - 1; k >= 0; --k) {
    if (places[k] < 0) places[k] = next++;
  }
  return places;
}

}  // namespace

struct SparseKkt::Factors {
  std::vector<Index> places;
  SparseMatrix upper;
  Vector diagonal;      ///< Without D and E.
  Index negatives = 0;  ///< Among the pivots, where all is well.
  Eigen::SimplicialLDLT<SparseMatrix, Eigen::Upper, Eigen::NaturalOrdering<int>> ldlt;
};

SparseKkt::SparseKkt(const ElasticProgram& program) : factors_(std::make_unique<Factors>()) {
  auto& [places, upper, diagonal, negatives, ldlt] = *factors_;
  places = placesOfUnknowns(program);
  const Index size = std::ssize(places);
  Triplets entries;
  const auto add = [&entries, &at = places](Index i, Index j, double value) {
    entries.emplace_back(std::min(at[i], at[j]), std::max(at[i], at[j]), value);
  };
  for (Index k = 0; k < size; ++k) add(k, k, 0);
  for (const auto& [row, column, value] : program.hessian.entries) add(row, column, value);
  Index unknown = program.costs.size();
  for (const ElasticProgram::Row& row : program.rows) {
    for (const auto& [j, value] : row.slope) add(j, unknown, value);
    ++unknown;
  }
  negatives = std::ssize(program.rows);
  for (const auto& [factor, vector] : program.hessian.terms) {
    const double root = std::sqrt(std::abs(factor));
    for (Index j = 0; j < vector.size(); ++j) {
      if (vector[j] != 0) add(j, unknown, root * vector[j]);
    }
    add(unknown, unknown, factor > 0 ? -1 : 1);
    negatives += static_cast<Index>(factor > 0);
    ++unknown;
  }
  upper.resize(size, size);
  upper.setFromTriplets(entries.begin(), entries.end());
  diagonal = upper.diagonal();
  ldlt.analyzePattern(upper);
}

SparseKkt::~SparseKkt() = default;

bool SparseKkt::factorise(const Vector& ofVariables, const Vector& ofRows) {
  auto& [places, upper, diagonal, negatives, ldlt] = *factors_;
  const Index n = ofVariables.size();
  for (Index k = 0; k < n + ofRows.size(); ++k) {
    // The diagonal is the last entry of its column.
    upper.valuePtr()[upper.outerIndexPtr()[places[k] + 1] - 1] =
        diagonal[places[k]] + (k < n ? ofVariables[k] : -ofRows[k - n]);
  }
  ldlt.factorize(upper);
  return ldlt.info() == Eigen::Success && (ldlt.vectorD().array() < 0).count() == negatives;
}

Vector SparseKkt::solve(const Vector& right) const {
  const std::span places = std::span(factors_->places).first(right.size());
  Vector ordered = Vector::Zero(factors_->diagonal.size());
  ordered(places) = right;
  ordered = factors_->ldlt.solve(ordered);
  return ordered(places);
}

}  // namespace smop
