#pragma once

#include <span>
#include <vector>

#include "core/front/guess.h"
#include "core/front/round_log.h"

namespace smop {

inline constexpr double kUsualShareOfOthers = 1e-5;

/// Turns starts and guesses into critical points of its context's objectives, which may be a sample of the problem's.
class Corrector {
 public:
  Corrector(SolverContext context, const FrontOptions& options, RoundLog& log, Index& lastId);

  const SolverContext& context() const { return context_; }
  const FrontOptions& options() const { return options_; }

  const Shape& shape() const { return context_.evaluator.shape(); }
  /// Whether a point may be part of a front.
  bool admits(const FrontPoint& point) const;
  /// The factors on the objectives under which tolerances are meant.
  Vector scaleOf(const ScaledFront& front) const {
    return shape().isConstrained() ? front.unitScale() : front.equalisingScale();
  }
  /// The largest of the scaled objectives above the level. An objective is often flat on a bound, and a point that
  /// minimises just that could be improved in the others. So within constraints a share of each counts too.
  Scalarisation chebyshev(const Vector& level, const Vector& scale, double share = kUsualShareOfOthers) const;

  /// Its minimiser is the end of the front at which this objective is least.
  Scalarisation scalarisationOfEnd(Index objective, double scale) const;

  /// Values, gradients and ω, in one batch. Each x is first moved within the bounds.
  FrontPoints evaluate(std::vector<Vector> xs);
  FrontPoints evaluate(std::span<const Guess> guesses);
  /// Keeps the evaluated guesses that are critical, and descents from the others. The order stays.
  FrontPoints correct(std::span<const Guess> guesses, FrontPoints evaluated, const ScaledFront& front);
  /// Moves a guess by one Newton step, for gradients that are only estimated. Needs shared Hessians.
  void anticipate(Guess& guess, const Matrix& gradients) const;
  /// Makes points that are critical on a sample critical here. Each keeps its id and place; missing ends follow.
  FrontPoints carryOver(const ScaledFront& sampled);

  /// A strictly convex objective is nowhere flat, so its end is a node like any other.
  double endStrictness() const { return usesWeightedSums() ? kNodeStrictness : kEndStrictness; }
  std::shared_ptr<Trajectory> newTrajectory() const { return log_.newTrajectory(); }
  Descent descentFrom(FrontPoint evaluated, Scalarisation scalarisation, double strictness) const;
  void run(std::span<Descent> descents);
  /// Runs the descents, and returns where they end.
  FrontPoints finish(std::vector<Descent> descents);

 private:
  Descent descentFromGuess(const Guess& guess, FrontPoint evaluated, const Vector& scale, const Vector& weights) const;
  Descent constrainedDescent(const Guess& guess, FrontPoint evaluated, const ScaledFront& front) const;
  void retryFromNeighbours(std::span<const Guess> guesses, FrontPoints& points, const ScaledFront& front);
  Support supportOf(const Scalarisation& scalarisation) const;
  FrontPoint pointOf(Vector x, Evaluation at);
  bool usesWeightedSums() const;

  SolverContext context_;
  FrontOptions options_;
  RoundLog& log_;
  Index& lastId_;
};

}  // namespace smop
