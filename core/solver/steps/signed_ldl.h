#pragma once

#include <vector>

#include "core/base/types.h"

namespace smop {

/// A sparse LDLᵀ factorisation in a given order, for a matrix whose pivots should have given signs. One that comes out
/// with the other sign is turned round, which changes the matrix on its diagonal: a modified Cholesky factorisation.
/// Eigen's cannot do that, and trying shifts of the whole diagonal takes several factorisations and damps all
/// variables.
///
/// It is the up-looking method of Davis, "Direct Methods for Sparse Linear Systems", 2006, chapter 4.
class SignedLdl {
 public:
  /// For each column, its entries above the diagonal. Those at one place add up.
  SignedLdl(std::vector<SparseVector> columns, Vector signs);

  /// Returns by how much each entry of the diagonal had to be changed.
  const Vector& factorise(const Vector& diagonal);
  void solveInPlace(Vector& v) const;

 private:
  std::vector<SparseVector> columns_;
  Vector signs_;
  std::vector<int> rowStarts_;  ///< In `ofRows_`.
  std::vector<int> ofRows_;     ///< The columns in which each row of L has entries, in order.
  std::vector<int> columnStarts_;
  std::vector<int> rows_;  ///< Of L's entries, by column.
  std::vector<double> values_;
  Vector inversePivots_;
  Vector changes_;
};

}  // namespace smop
