#pragma once

#include "core/formula/statistic.h"

namespace smop::formula {

struct RankedTerm {
  double value = 0;
  Index number = 0;
};

/// The terms with the largest values times a sign, without sorting them. Finding a few among many takes one pass.
class UpperTerms {
 public:
  /// Holds at least `count` terms. Their order means nothing yet.
  UpperTerms(const TermValues& values, double sign, Index count);

  /// Whether any value is undefined. If so, nothing else may be asked.
  bool isUndefined() const { return isUndefined_; }
  std::span<const RankedTerm> held() const { return terms_; }

  /// Moves the terms of the ranks from `first` to before `last` to those places, counted from 0 at the largest.
  std::span<const RankedTerm> band(Index first, Index last);
  double valueAt(Index rank) { return band(rank, rank + 1).front().value; }
  /// Adds, at the end, any terms that are missing down to this value.
  void reachDownTo(double least);

 private:
  void collect(double least, double above);
  void splitAt(Index rank);

  TermValues values_;
  double sign_;
  double cutoff_ = -kInfinity;
  bool isUndefined_ = false;
  std::vector<RankedTerm> terms_;
  std::vector<Index> splits_;  ///< Ascending. Every term before one is at least as large as every term after.
};

/// A quantile as a rank from the nearer end of the values.
struct QuantileRank {
  QuantileRank(double level, Index count);

  double sign = 1;
  Index rank = 0;  ///< From 0, at the largest value times the sign.
};

/// How many terms a CVaR averages. It need not be whole.
double tailOfCvar(double level, Index count);

}  // namespace smop::formula
