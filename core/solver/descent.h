#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "core/problem/evaluator.h"
#include "core/solver/options.h"
#include "core/solver/progress.h"
#include "core/solver/scalarisation.h"

namespace smop {

class BorrowedCurvature;
class ConstrainedModel;
class Curvature;
class CurvaturePool;

/// What has been computed for a descent and may serve again.
struct DescentCache {
  Evaluation evaluation = {};  ///< At the descent's x, on `sizes` terms. Those are empty when nothing is known.
  Sizes sizes = {};
  std::shared_ptr<Curvature> curvature = nullptr;
  bool curvatureIsStale = false;  ///< It was formed at an earlier x.
  std::shared_ptr<BorrowedCurvature> borrowed = nullptr;
  std::shared_ptr<ConstrainedModel> model = nullptr;

  void forgetCurvature() {
    curvature.reset();
    borrowed.reset();
    model.reset();
  }
};

/// A trajectory is the iterates of a descent, and of the descents that go on from its end. Each has the iteration that
/// led to it.
struct TrajectoryPoint {
  Vector x;
  StepRecord step;
  Work work;  ///< Of the whole method, by then.
};
using Trajectory = std::vector<TrajectoryPoint>;

/// A descent is one run of a method: a sequence of iterates towards a scalarisation. Many descents advance in step, so
/// that each block of rows is read once for all of them.
struct Descent {
  Vector x;
  Scalarisation scalarisation;
  double radius = 1;
  double tolerance = 0;       ///< Stops once ω of the scalarisation, on all terms, is below this. 0 never stops.
  std::uint64_t stream = 0;   ///< Picks this descent's random numbers.
  bool usesAllTerms = false;  ///< It starts so near its end that a second-order step on a sample would lead away.
  double lastOmega = kInfinity;
  Index iteration = 0;
  std::optional<StopReason> stop = std::nullopt;
  Index unbounded = 0;  ///< The objective, if that is why it stopped.

  StepRecord step = {};  ///< The record of the last iteration.
  DescentCache cache = {};
  std::shared_ptr<Trajectory> trajectory = nullptr;  ///< Where this descent is being followed.
};

/// What every descent of a batch shares.
struct SolverContext {
  Evaluator evaluator;
  Method method;
  SolverOptions options;
  std::uint64_t seed;

  Sizes hessianSample = {};       ///< Where given, a descent's first Hessians use no more terms than these.
  CurvaturePool* pool = nullptr;  ///< Where given, descents towards weighted sums share their Hessians.

  const Execution& execution() const { return evaluator.execution(); }
};

/// Evaluates each descent on its step's sizes, unless that is known already.
void evaluateWhereUnknown(const SolverContext& context, std::span<Descent* const> descents, Need need);

/// Starts the iteration's step with the sample sizes of the context's method.
void chooseSamples(const SolverContext& context, Descent& descent);

/// All terms of the objectives that the scalarisation uses. Within constraints that is all of them, as each must stay
/// defined.
Sizes fullSizes(const Evaluator& evaluator, const Scalarisation& scalarisation);

}  // namespace smop
