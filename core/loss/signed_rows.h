#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/data/dataset.h"
#include "core/loss/kernels.h"
#include "core/problem/objectives.h"

namespace smop {

enum class Storage : std::uint8_t { Automatic, Dense, Sparse };

/// Sums over a prefix of the rows, at one point.
struct LossSums {
  double loss = 0;
  double above = 0;  ///< Rows whose signed margin is above 0, and below. Counted when no gradient is asked for.
  double below = 0;
  Vector gradient;
};

struct Prefix {
  const Vector* x = nullptr;
  Index size = 0;
};

/// Scaled rows with a 1 appended for the intercept, each times its sign, and the logistic loss over them.
///
/// Scaling moves zeros, which would fill sparse rows. So sparse rows store their difference from the scaled zero,
/// and that common part is folded into the intercept: any scaling keeps the data sparse.
class SignedRows {
 public:
  SignedRows(const Examples& examples, std::span<const Index> rows, const Scaling& scaling, Storage storage,
             const Execution& execution);

  Index count() const { return count_; }
  bool isSparse() const { return dense_.empty(); }

  std::vector<LossSums> sums(std::span<const Prefix> prefixes, Need need, const Execution& execution) const;
  Vector gradientSum(const Vector& x, std::span<const Index> rows) const;
  Matrix hessianSum(const Vector& x, Index size, const Execution& execution) const;
  HessianOperator hessianSumOperator(const Vector& x, Index size) const;
  double hessianCost() const;

 private:
  void storeDense(const Examples& examples, std::span<const Index> rows, const Scaling& scaling,
                  const Execution& execution);
  void storeSparse(const Examples& examples, std::span<const Index> rows, const Scaling& scaling,
                   const Execution& execution);
  kernels::RowsView view() const;
  Index entriesPerRow() const;
  void sumPanel(std::span<const Prefix> prefixes, std::span<const Index> members, Need need,
                std::vector<LossSums>& results, const Execution& execution) const;

  double rowTimes(Index row, const Vector& x) const;
  void addRow(Index row, double factor, Vector& sum) const;
  Vector toStored(const Vector& x) const;
  Vector fromStored(const Vector& gradient) const;

  Index count_;
  Index width_;
  std::vector<double> dense_;
  SparseRows sparse_;
  Vector common_;  ///< What every row has on top of its stored entries; 0 for the intercept.
};

}  // namespace smop
