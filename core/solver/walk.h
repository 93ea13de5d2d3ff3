#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "core/problem/objectives.h"
#include "core/solver/goal.h"
#include "core/solver/options.h"
#include "core/solver/progress.h"

namespace smop {

class Curvature;

/// One sequence of iterates. Many walks advance in step, so that each block of rows is read once for all of them.
struct Walk {
  Vector x;
  Goal goal;
  double radius = 1;
  double tolerance = 0;      ///< Stops once ω of the goal, on all terms, is below this. 0 never stops.
  std::uint64_t stream = 0;  ///< Picks this walk's random numbers.
  double lastOmega = kInfinity;

  Evaluation known = {};  ///< At x, on `knownSizes` terms. Those are empty when nothing is known.
  Sizes knownSizes = {};

  Index iteration = 0;
  Verdict verdict = {};  ///< Of the last iteration.
  std::optional<StopReason> stop = std::nullopt;

  std::shared_ptr<Curvature> curvature = nullptr;
  bool movedSinceCurvature = false;
};

/// What every walk of a batch shares.
struct SolverContext {
  const Objectives& objectives;
  Method method;
  SolverOptions options;
  std::uint64_t seed;
  Execution execution;
};

/// Evaluates each walk on its verdict's sizes, unless that is known already.
void evaluateWhereUnknown(const SolverContext& context, std::span<Walk* const> walks, Need need);

/// All terms of the objectives that the goal uses.
Sizes fullSizes(const Objectives& objectives, const Goal& goal);

}  // namespace smop
