#pragma once

#include <memory>
#include <vector>

#include "core/base/execution.h"
#include "core/base/random.h"
#include "core/front/guess.h"

namespace smop {

/// Chooses the next guesses from the front so far, and remembers what it has tried. No guess means nothing left to try.
/// Gap k lies between the front's points k and k + 1; only a curve has gaps in this sense.
class GapPlanner {
 public:
  GapPlanner() = default;
  GapPlanner(const GapPlanner&) = delete;
  GapPlanner& operator=(const GapPlanner&) = delete;
  virtual ~GapPlanner() = default;

  /// Towards a coarse front that shows all its pieces.
  virtual std::vector<Guess> outline(const ScaledFront& front, const Execution& execution) = 0;
  /// Towards the wanted number of points. The `reserved` gaps get their share, but no guess.
  virtual std::vector<Guess> fill(const ScaledFront& front, const std::vector<bool>& reserved,
                                  const Execution& execution) = 0;
  /// For each gap, whether the front is known to be broken there.
  virtual std::vector<bool> holes(const ScaledFront& /*front*/) { return {}; }
  /// How near to another a new point may lie, summed over the scaled objectives.
  virtual double separation(const ScaledFront& front) const = 0;
  /// The places that filling will reach or beat, in the front's units, and how far it may stay behind the front.
  virtual Matrix covered(const ScaledFront& front) = 0;
  virtual double resolution(const ScaledFront& front) const = 0;
  /// The points of a sample's front that are worth correcting on all terms.
  virtual std::vector<Index> skeleton(const ScaledFront& front) { return indices(front.size()); }
  /// The points have moved a little, from a sample's front to the true one, and kept their ids.
  virtual void carryOver(const ScaledFront& /*sampled*/, const FrontPoints& /*moved*/) {}
};

/// What a curve's outline splits. A convex one has no holes to find, and a narrow hole matters only to a fit.
enum class Outline : std::uint8_t { None, Gaps, GapsAndJumps };

/// For two objectives, where the front is a curve in one or more pieces.
std::unique_ptr<GapPlanner> makeCurvePlanner(Outline outline);

/// For three objectives or more.
std::unique_ptr<GapPlanner> makeSurfacePlanner(std::uint64_t seed, bool isConvex);

/// Into how many parts to cut each length, so that `cuts` cuts leave the longest part shortest. A length of 0 gets
/// none.
std::vector<Index> apportion(const std::vector<double>& lengths, Index cuts);

}  // namespace smop
