#pragma once

#include <span>
#include <vector>

#include "core/base/types.h"

namespace smop {

/// Up to this many variables, dense algebra is quicker than any that looks at a matrix's structure.
inline constexpr Index kFewVariables = 48;

/// A Hessian as the sum of a dense matrix, single entries and terms of rank one. Any of the three may be missing.
///
/// A formula in many variables seldom needs the first: a sum of small terms gives entries, and a function of such a sum
/// one term of rank one (Griewank and Toint, "On the unconstrained optimization of partially separable functions",
/// 1982).
struct StructuredHessian {
  /// Of the upper triangle. Entries at one place add up.
  struct Entry {
    Index row = 0;
    Index column = 0;
    double value = 0;
  };
  /// factor × vector vectorᵀ
  struct RankOne {
    double factor = 0;
    Vector vector;
  };

  Matrix dense = {};
  std::vector<Entry> entries = {};
  std::vector<RankOne> terms = {};

  void add(double weight, StructuredHessian other);
  /// Turns H into S H S for the diagonal S, and drops what is then undefined.
  void scale(const Vector& scales);
  /// Moves all into the dense part.
  void makeDense(Index dimension);

  Vector operator*(const Vector& v) const;
  /// The rows and columns of these variables, which are in order.
  Matrix within(std::span<const Index> variables, Index dimension) const;
};

}  // namespace smop
