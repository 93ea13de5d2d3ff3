#pragma once

#include <memory>

#include "core/solver/steps/elastic_program.h"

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
  SparseKkt(const SparseKkt&) = delete;
  SparseKkt& operator=(const SparseKkt&) = delete;
  ~SparseKkt();

  /// Returns whether H + D + AᵀE⁻¹A is positive definite.
  bool factorise(const Vector& ofVariables, const Vector& ofRows);
  /// Both vectors have the variables' part and then the rows'.
  Vector solve(const Vector& right) const;

 private:
  struct Factors;
  std::unique_ptr<Factors> factors_;
};

}  // namespace smop
