#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "core/base/statistics.h"
#include "core/base/types.h"
#include "core/solver/progress.h"

namespace smop {

/// A fitted f, in units of the front's extent, is true to this.
inline constexpr double kFitAccuracy = 1e-8;

/// Every point of a smoothed problem is evaluated in the end, so its fits only have to place the points.
inline constexpr double kFitAccuracyWhenSmoothed = 1e-3;

/// How much is known of the combinations of a problem's discrete values.
enum class Coverage : std::uint8_t {
  NoneDiscrete,
  BestFound,
  EachSolved,    ///< For the continuous variables, by local descents.
  ExactOnTerms,  ///< Each was evaluated, on a random problem's draws or rows.
  Exact,
};

/// Why a front may be less than it looks.
struct Caveats {
  std::optional<StopReason> searchCutBy = std::nullopt;
  bool wasStillDiscovering = false;  ///< The global search ended soon after a discovery.
  Index nonStationary = 0;           ///< How many points are clearly not Pareto critical.
  double theirMedianOmega = 0;
  bool wasSmoothed = false;
  Index droppedWhenExact = 0;  ///< Points of a smoothed problem that its exact values did not bear out.
  Coverage coverage = Coverage::NoneDiscrete;
};

/// Points as columns, sorted by f1. Values and ω are computed on all terms.
struct Front {
  Matrix values;
  Matrix points;
  Vector omegas;
  Matrix constraints = {};  ///< A row for each: at most 0, or 0 for an equality.
  Matrix units = {};        ///< Of the constraints, near each point.
  /// 1 where f is interpolated and 0 where it is evaluated. Empty where that is not known.
  Vector fitted = {};
  Caveats caveats = {};

  bool hasFittedPoints() const { return (fitted.array() == 1).any(); }
  Index size() const { return values.cols(); }
  Vector constraintsAt(Index point) const { return constraints.size() > 0 ? Vector(constraints.col(point)) : Vector(); }
  Vector unitsAt(Index point) const { return units.size() > 0 ? Vector(units.col(point)) : Vector(); }
};

/// One round of a front procedure. The bands are the median and range over the round's runs.
struct RoundRecord {
  Index round = 0;                       ///< From 1.
  std::shared_ptr<const Matrix> values;  ///< The front after this round; null once history has been thinned.
  /// A provisional front, whose values are estimates from a sample; null without one. It is only ever drawn.
  std::shared_ptr<const Matrix> estimate;
  Index points = 0;
  Band omega;
  std::vector<Band> sizes;
  Band radius;
  Index accepted = 0;
  Index rejected = 0;
  Work work;                              ///< Running totals.
  std::optional<Phase> phase;             ///< Workspaces before version 4 have none, nor the next three.
  FevByPhase fevByPhase;                  ///< Running totals.
  Index terms = 0;                        ///< What a point of the round was evaluated on, summed over the objectives.
  Index sampledTerms = 0;                 ///< The sample sizes of all the round's iterations, summed.
  std::vector<IterationRecord> followed;  ///< This round's part of MethodResult::followed.
};

enum class Procedure : std::uint8_t { Paper, Refined };

/// Defaults are the paper's values. core/run/option_table.cpp gives each field's meaning and range.
struct FrontOptions {
  Procedure procedure = Procedure::Paper;
  Index points = 1500;
  Index maxRounds = 200;
  Index starts = 30;
  Index neighbours = 10;
  double neighbourhood = 0.1;
  Index repeats = 1;
  Index runIterations = 5;
  Index halveRadiusAfter = 5;
  double tolerance = 1e-5;
  Index correctorIterations = 60;
  Index globalPasses = 3;
  Index population = 100;
  bool operator==(const FrontOptions&) const = default;
};

}  // namespace smop
