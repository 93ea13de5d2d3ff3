#pragma once

#include <vector>

#include "core/front/guess.h"
#include "core/metrics/point_tree.h"

namespace smop {

/// Screens candidates for the global search: it looks at points by their values alone, without descending, and notes
/// those that would add to the front.
class Screening {
 public:
  /// `covered` has the places, in the front's units, that count as reached already.
  Screening(const SolverContext& context, const ScaledFront& front, const Matrix& covered, Vector scale,
            double leastGain);

  /// Where to look: each variable's start range, widened to hold the front.
  const std::vector<Box>& ranges() const { return ranges_; }

  /// A column for each point: its values in the front's units, or infinite ones if it is infeasible or undefined.
  Matrix look(std::vector<Vector> xs);
  Vector unitOf(const Vector& values) const { return (values - front_.extent.low).cwiseProduct(scale_); }

  /// The noted points that add most, each to the front and those before it.
  std::vector<Vector> bestFinds(Index most) const;
  /// The same choice among corrected points. Returns their numbers.
  std::vector<Index> gainsAmong(const FrontPoints& points) const;
  double gainOf(const FrontPoint& point) const { return covered_.shortfallFrom(unitOf(point.values)); }

 private:
  std::vector<Index> choose(const std::vector<Vector>& places, Index most) const;

  const SolverContext& context_;
  const ScaledFront& front_;
  Vector scale_;
  PointTree covered_;
  double leastGain_;
  std::vector<Box> ranges_;
  std::vector<Vector> finds_;
  std::vector<Vector> placesOfFinds_;
};

}  // namespace smop
