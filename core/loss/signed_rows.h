#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "core/data/dataset.h"
#include "core/loss/kernels.h"
#include "core/problem/objectives.h"

namespace smop {

enum class Storage : std::uint8_t { Automatic, Dense, Sparse };

/// Sums over a prefix of the rows, at one point. Each row counts by its weight in the loss.
struct LossSums {
  double loss = 0;
  double above = 0;  ///< Rows whose signed margin is above 0, and below. Counted when no gradient is asked for.
  double below = 0;
  double errors = 0;  ///< In their place, with targets: the sum of margin - target, and of its fourth power.
  double fourthPowers = 0;
  Vector gradient;
  double weight = 0;
};

inline double logisticLoss(double z) { return std::max(-z, 0.0) + std::log1p(std::exp(-std::abs(z))); }

struct Prefix {
  const Vector* x = nullptr;
  Index size = 0;
};

/// A numeric target is centre + scale times what a loss sees of it.
struct TargetUnits {
  double centre = 0;
  double scale = 1;
  bool operator==(const TargetUnits&) const = default;
};

/// Scaled rows with a 1 appended for the intercept, each times its sign, and the loss over them: the logistic one, or
/// the squared one if the examples have targets.
///
/// Scaling moves zeros, which would fill sparse rows. So sparse rows store their difference from the scaled zero,
/// and that common part is folded into the intercept: any scaling keeps the data sparse.
class SignedRows {
 public:
  SignedRows(const Examples& examples, std::span<const Index> rows, const Scaling& scaling, Storage storage,
             const Execution& execution, const TargetUnits& units = {});

  Index count() const { return count_; }
  /// Of the first `size` rows.
  double weightOf(Index size) const { return weights_.empty() ? static_cast<double>(size) : weightsBefore_[size]; }
  bool isSparse() const { return dense_.empty(); }

  std::vector<LossSums> sums(std::span<const Prefix> prefixes, Need need, const Execution& execution,
                             const Term& term = {}) const;
  /// Of any rows, with the gradient. Its weight is that of as many average rows, so that a small batch is not biased.
  LossSums sumsOver(const Vector& x, std::span<const Index> rows, const Term& term = {}) const;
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
  void sumPanel(std::span<const Prefix> prefixes, std::span<const Index> members, Need need, const Term& term,
                std::vector<LossSums>& results, const Execution& execution) const;

  double rowTimes(Index row, const Vector& x) const;
  void addRow(Index row, double factor, Vector& sum) const;
  Vector toStored(const Vector& x) const;
  Vector fromStored(const Vector& gradient) const;

  Index count_;
  Index width_;
  std::vector<double> dense_;
  SparseRows sparse_;
  std::vector<double> targets_;
  std::vector<double> weights_;  ///< Empty if all are 1.
  std::vector<double> weightsBefore_ = {0};
  Vector common_;  ///< What every row has on top of its stored entries; 0 for the intercept.
};

}  // namespace smop
