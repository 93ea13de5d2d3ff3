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
class CurvaturePool;
class StepModel;
struct PooledHessian;

/// What has been computed for a descent and may serve again.
struct DescentCache {
  Evaluation evaluation = {};  ///< At the descent's x, on `sizes` terms. Those are empty when nothing is known.
  Sizes sizes = {};
  std::shared_ptr<StepModel> model = nullptr;
  std::shared_ptr<BorrowedCurvature> borrowed = nullptr;
  std::vector<std::shared_ptr<PooledHessian>> formed = {};  ///< Hessians that the pool has yet to collect.

  void forgetModel() {
    model.reset();
    borrowed.reset();
  }
};

/// An iterate, with the iteration that led to it.
struct TrajectoryPoint {
  Vector x;
  StepRecord step;
  Work work;  ///< Of the whole method, by then.
};
/// The iterates of a descent, and of the descents that go on from its end.
using Trajectory = std::vector<TrajectoryPoint>;

/// One run of a descent method: a sequence of iterates that minimise a scalarisation. Many descents advance in step, so
/// that each block of rows is read once for all of them.
struct Descent {
  Vector x;
  Scalarisation scalarisation;
  double radius = 1;
  double tolerance = 0;       ///< Stops once the step model's criticality, on all terms, is below this. 0 never stops.
  std::uint64_t stream = 0;   ///< Picks this descent's random numbers.
  bool usesAllTerms = false;  ///< It starts so near its end that a second-order step on a sample would lead away.
  bool isPredicted = false;   ///< It starts between known solutions, whose Hessians may serve it.
  bool isTraced = false;      ///< Its records are shown, so they need ω even where the step does not.
  double lastCriticality = kInfinity;  ///< 0 after a step that was too small to measure.
  double lastStepLength = 0;           ///< In the radius's units.
  Index iteration = 0;
  std::optional<StopReason> stop = std::nullopt;
  Index unbounded = 0;  ///< The objective, if that is why it stopped.

  StepRecord step = {};  ///< Of the last iteration.
  DescentCache cache = {};
  std::shared_ptr<Trajectory> trajectory = nullptr;  ///< Where this descent is being followed.
};

struct SolverContext;

class DescentMethod {
 public:
  DescentMethod() = default;
  DescentMethod(const DescentMethod&) = delete;
  DescentMethod& operator=(const DescentMethod&) = delete;
  virtual ~DescentMethod() = default;

  /// One iteration for each descent. One that finds itself converged or undefined stops without an iteration.
  virtual void iterate(const SolverContext& context, std::span<Descent* const> descents) const = 0;
};

/// What every descent of a batch shares.
struct SolverContext {
  Evaluator evaluator;
  std::shared_ptr<const DescentMethod> method;
  SolverOptions options;
  std::uint64_t seed;
  Sizes hessianSample = {};  ///< Where given, a descent's first Hessians use no more terms than these.
  std::shared_ptr<CurvaturePool> pool = nullptr;  ///< Where given, descents share their Hessians.

  const Execution& execution() const { return evaluator.execution(); }
};

/// Evaluates each descent on the sample sizes of its step, unless that is known already.
void evaluateWhereUnknown(const SolverContext& context, std::span<Descent* const> descents, Need need);

/// All terms of the objectives that the scalarisation uses, and `ofOthers` of the rest.
Sizes fullSizes(const Shape& shape, const Scalarisation& scalarisation, Index ofOthers = 0);

}  // namespace smop
