#pragma once

#include <set>

#include "core/front/corrector.h"

// The ends of a front are the minimisers of single objectives.
namespace smop {

struct FirstDescents {
  FrontPoints ends;     ///< Some may be infeasible.
  Vector largestSpans;  ///< Far above what the starts show of each objective. Empty without bounds and constraints.
  bool lookConvex = false;
};

/// Minimises each objective alone, and all together, from each start. Convex objectives need one start only, and
/// while no end is feasible more starts are drawn.
FirstDescents descendFromStarts(Corrector& corrector);

/// For each objective, the local minimisers that come next after the best. A sample may have ranked them wrongly.
FrontPoints runnersUp(const FrontPoints& ends);

/// Of the descent that reached the least f1; null if none was followed.
std::shared_ptr<Trajectory> trajectoryToFirstEnd(const FrontPoints& ends);

/// An objective's minimiser need not be unique. A slight weight on the others first leads to the best of them.
/// This also finds an end that a sample did not have.
class EndPolisher {
 public:
  /// New ends, from those of the front that have not been polished yet.
  FrontPoints polish(const ScaledFront& front, Corrector& corrector);

 private:
  Vector scale_;                                ///< Under which they were polished.
  std::set<std::pair<Index, Index>> polished_;  ///< Objective and point id.
};

}  // namespace smop
