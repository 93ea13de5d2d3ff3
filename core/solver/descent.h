#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "core/problem/objectives.h"
#include "core/solver/options.h"
#include "core/solver/progress.h"
#include "core/solver/scalarisation.h"

namespace smop {

class BorrowedCurvature;
class ConstrainedModel;
class Curvature;
class CurvaturePool;

/// What has been computed for a walk and may serve again.
struct WalkCache {
  Evaluation evaluation = {};  ///< At the walk's x, on `sizes` terms. Those are empty when nothing is known.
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

/// A trail is the iterates of a walk, and of the walks that go on from its end. Each has the iteration that led to it.
struct TrailStep {
  Vector x;
  Verdict verdict;
  Work work;  ///< Of the whole method, by then.
};
using Trail = std::vector<TrailStep>;

/// A walk is one run of a method: a sequence of iterates towards a goal. Many walks advance in step, so that each
/// block of rows is read once for all of them.
struct Walk {
  Vector x;
  Goal goal;
  double radius = 1;
  double tolerance = 0;       ///< Stops once ω of the goal, on all terms, is below this. 0 never stops.
  std::uint64_t stream = 0;   ///< Picks this walk's random numbers.
  bool usesAllTerms = false;  ///< It starts so near its end that a second-order step on a sample would lead away.
  double lastOmega = kInfinity;
  Index iteration = 0;
  std::optional<StopReason> stop = std::nullopt;
  Index unbounded = 0;  ///< The objective, if that is why it stopped.

  Verdict verdict = {};  ///< The record of the last iteration.
  WalkCache cache = {};
  std::shared_ptr<Trail> trail = nullptr;  ///< Where this walk is being followed.
};

/// What every walk of a batch shares.
struct SolverContext {
  const Objectives& objectives;
  Method method;
  SolverOptions options;
  std::uint64_t seed;
  Execution execution;
  Sizes hessianSample = {};       ///< Where given, a walk's first Hessians use no more terms than these.
  CurvaturePool* pool = nullptr;  ///< Where given, walks towards weighted sums share their Hessians.
};

/// Evaluates each walk on its verdict's sizes, unless that is known already.
void evaluateWhereUnknown(const SolverContext& context, std::span<Walk* const> walks, Need need);

/// Starts the iteration's verdict with the sample sizes of the context's method.
void chooseSamples(const SolverContext& context, Walk& walk);

/// All terms of the objectives that the goal uses. Within constraints that is all of them, as each must stay defined.
Sizes fullSizes(const Objectives& objectives, const Goal& goal);

}  // namespace smop
