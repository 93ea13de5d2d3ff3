#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "core/solver/descent.h"
#include "core/solver/steps/ball_subproblem.h"

namespace smop {

struct PooledHessian;
struct PooledFactor;

/// A descent's model from a pool: a factored Hessian from somewhere near, corrected by BFGS updates from its own steps.
class BorrowedCurvature {
 public:
  /// The quasi-Newton step, cut to the radius. Nothing, from then on, once that is far too long to be trusted.
  std::optional<ModelStep> step(const Vector& gradient, double radius);
  void learn(Vector step, Vector gradientChange);

 private:
  friend class CurvaturePool;
  struct Secant {
    Vector step;
    Vector gradientChange;
  };

  std::shared_ptr<PooledFactor> factor_;
  double scale_ = 1;  ///< The sum of the factor's weights over that of the descent's.
  std::deque<Secant> secants_;
  bool wasCut_ = false;
  bool hasFailed_ = false;
};

/// One function's Hessian at a descent's x: borrowed from the context's pool if that serves, and otherwise formed on
/// `size` terms.
Matrix hessianFor(const SolverContext& context, Descent& descent, Index function, Index size);

/// Hessians that descents share. Each belongs to one function, so they serve whatever binds.
///
/// A Hessian can cost as much as hundreds of gradients. So a descent that starts between known solutions takes its
/// first steps with the nearest ones, and gives the pool those that it has to form after all.
///
/// A weighted sum of convex objectives borrows throughout, as a factor. Each Hessian is charged with the iterations
/// that a fresh one would have saved, and another is formed when those would have paid for it.
class CurvaturePool {
 public:
  /// A Hessian is formed on `sample` terms, and on twice as many each time that one descent needs another.
  CurvaturePool(const Evaluator& evaluator, Sizes sample);

  void enlargeSample(Sizes sample) { sample_ = std::move(sample); }

  /// Gives a model to each descent that minimises a convex weighted sum. The descents have been evaluated, with
  /// gradients.
  void lend(const SolverContext& context, std::span<Descent* const> descents);

  /// Null if there is none.
  std::shared_ptr<PooledHessian> nearest(Index function, const Vector& x) const;
  /// Takes the Hessians that the descents have formed.
  void collect(std::span<Descent* const> descents);

 private:
  using Hessians = std::vector<std::shared_ptr<PooledHessian>>;

  Hessians renewals(const Evaluator& evaluator, Index objective, std::vector<Descent*> borrowers);
  std::shared_ptr<PooledFactor> factorFor(const Vector& x, const Vector& weights,
                                          const std::shared_ptr<PooledFactor>& current);
  void forgetOldest(Index dimension);

  bool lendsFactors_;
  Sizes sample_;
  std::vector<Hessians> hessians_;  ///< For each function, oldest first.
  std::vector<std::shared_ptr<PooledFactor>> factors_;
};

}  // namespace smop
