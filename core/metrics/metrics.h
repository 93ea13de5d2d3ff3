#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/base/execution.h"
#include "core/base/types.h"
#include "core/metrics/hypervolume.h"

namespace smop {

/// A value, or the reason that there is none.
struct Metric {
  double value = kUndefined;
  std::string whyUndefined = {};
  double error = 0;  ///< Of an estimate: half the width of its 95% interval.

  bool isDefined() const { return whyUndefined.empty(); }
};

struct FrontMetrics {
  Index points = 0;
  Index distinct = 0;
  Metric purity;
  Metric gamma;
  Metric delta;
  Metric hypervolume;
  Metric igd;
  std::vector<bool> dominated;  ///< For each point: beaten by one of the pooled points.
};

/// The extent of a front, which maps it onto [0, 1] in each objective.
struct Extent {
  Vector low;
  Vector span;

  static Extent of(const Matrix& values);
  /// An objective with no span is shifted only.
  Matrix normalised(const Matrix& values) const;
};

struct Comparison {
  std::vector<FrontMetrics> fronts;
  std::optional<Extent> extent;  ///< Of the reference front, or else of the pooled one. None for a single point.
};

/// The distinct, nondominated points of all, sorted by f1.
Matrix pooledFront(std::span<const Matrix* const> fronts);

/// Purity, Γ and Δ are those of Custódio, Madeira, Vaz and Vicente, "Direct multisearch for multiobjective
/// optimization", 2011.
///
/// Scores fronts with the same objectives against each other. `reference` is the known front, or empty.
/// Where values are true only to an `accuracy`, in units of the extent, a point counts as dominated only if that is
/// sure.
Comparison compareFronts(std::span<const Matrix* const> fronts, const Matrix& reference, const Execution& execution,
                         double accuracy = 0);

/// Of the normalised values, below 1.1 in each objective.
Volume scaledHypervolume(const Matrix& values, const Extent& extent, std::int64_t effort = kFullEffort);

}  // namespace smop
