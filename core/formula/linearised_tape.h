#pragma once

#include <optional>
#include <span>

#include "core/formula/sweep.h"
#include "core/formula/tape.h"
#include "core/problem/kink.h"
#include "core/problem/structured_hessian.h"

namespace smop::formula {

/// A tape at one point, as a graph whose edges are the steps' partial derivatives. It shows the structure that a
/// gradient and a dense Hessian hide. Its results go by the problem's variables, not the tape's.
///
/// Griewank and Walther, "Evaluating Derivatives", 2008, chapters 7 and 9.
class LinearisedTape {
 public:
  /// `values` has every slot's, and the blocks have their gradients.
  LinearisedTape(const Tape& tape, const Vector& values, std::span<const BlockValue> blocks,
                 const KinkMultipliers& multipliers = {});

  Kinks kinks();
  /// Of a tape without blocks. None where it would be no sparser than a dense one.
  std::optional<StructuredHessian> hessian(Index dimension);

 private:
  /// On a kink the two differ: the value stays on it, while the adjoint is shared out by the multipliers.
  struct Edge {
    Index operand = 0;
    double ofTangent = 0;
    double ofAdjoint = 0;
  };

  std::span<const Edge> edgesOf(Index slot) const;
  void addEdge(Index operand, double ofTangent, double ofAdjoint);
  void addEdges(const Tape::KinkSite& site, const Vector& multipliers);
  /// The slot's gradient times a factor, less another gradient.
  SparseVector gradientOf(Index slot, double factor = 1, const SparseVector& less = {});
  void addProduct(double factor, const SparseVector& u, const SparseVector& v, Index dimension,
                  StructuredHessian& hessian);
  bool hasWorkLeft() const;

  const Tape& tape_;
  const Vector& values_;
  std::vector<Edge> edges_;
  std::vector<Index> firstEdges_;  ///< Of each step, and then the end.
  Vector adjoints_;
  Index work_ = 0;

  // For `gradientOf`, which leaves them empty or 0.
  Vector sums_;
  std::vector<bool> isReached_;
  std::vector<Index> openSteps_;
  std::vector<Index> reachedVariables_;
};

}  // namespace smop::formula
