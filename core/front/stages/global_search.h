#pragma once

#include <set>

#include "core/front/corrector.h"
#include "core/front/geometry/gap_planner.h"

namespace smop {

/// Looks for a better front than the local one that descents have found, and for pieces that none of them led to.
///
/// A pass scans whole axes through a few points, tries many variations of the points by their values alone, and
/// descends from the most promising and from some at random. What beats the front at one place is carried along it.
class GlobalSearch {
 public:
  /// One that is over.
  GlobalSearch() = default;
  /// It ends after `quietPasses` in a row without a discovery. Where evaluations are cheap it tries more, and
  /// returns as the front grows.
  GlobalSearch(std::uint64_t seed, Index quietPasses, bool isCheap)
      : seed_(seed), quietPasses_(quietPasses), passesLeft_(quietPasses), isCheap_(isCheap) {}

  /// Whether the first run of passes is still going.
  bool isOpen() const { return sizeAtClose_ == 0 && passesLeft_ > 0; }
  bool isDue(Index frontSize) const;

  struct Finds {
    FrontPoints points;
    double separation = 0;  ///< Nearer to a point that stays, they would add nothing.
  };
  Finds pass(const ScaledFront& front, GapPlanner& planner, Corrector& corrector);
  /// With the front that the finds have been merged into. Returns whether it has taken a discovery: a point so much
  /// better, or so far from the others, that what was known of its holes is void.
  bool endPass(const FrontPoints& front);

 private:
  std::uint64_t seed_ = 0;
  Index quietPasses_ = 0;
  Index passesLeft_ = 0;
  bool isCheap_ = false;
  FrontPoints nearMisses_;
  Index passes_ = 0;
  Index sizeAtClose_ = 0;
  std::set<Index> discoveries_;  ///< The ids, in the pass under way.
};

}  // namespace smop
