#pragma once

#include "core/solver/steps/elastic_program.h"
#include "core/solver/steps/signed_ldl.h"

namespace smop {

/// The Newton system of an interior-point method, whose diagonal alone changes between iterations:
///
///     | H + D   Aᵀ |
///     |   A    -E  |
///
/// It is quasi-definite, so it has an LDLᵀ factorisation in any order (Vanderbei, SIAM Journal on Optimization 5,
/// 1995). Short rows are eliminated first, as in the normal equations. Long rows and H's terms of rank one would fill
/// those in, so they come last.
class SparseKkt {
 public:
  explicit SparseKkt(const ElasticProgram& program);

  /// Returns how much had to be added to each entry of D, for H + D + AᵀE⁻¹A to be positive definite.
  Vector factorise(const Vector& ofVariables, const Vector& ofRows);
  /// The vector has the variables' part and then the rows'.
  void solveInPlace(Vector& v);

 private:
  SignedLdl assemble(const ElasticProgram& program);

  std::vector<Index> places_;  ///< Of each variable, row and term of rank one, in the order of elimination.
  Vector diagonal_;            ///< Without D and E.
  Vector ordered_;
  SignedLdl ldl_;
};

}  // namespace smop
