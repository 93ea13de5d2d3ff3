#pragma once

#include <memory>

#include "core/front/front_state.h"

namespace smop {

class StretchFitter;

// In the order in which they come.

/// Multistart: minimises each objective alone, and all together, from each random start. Convex objectives need one
/// start only, and while no descent ends feasible more starts are drawn.
std::unique_ptr<Stage> makeStartsStage();

/// An objective's minimiser need not be unique. A slight weight on the others leads to the best of them, as in a
/// lexicographic minimisation. This also finds an end that a sample did not have.
std::unique_ptr<Stage> makeEndsStage();

/// Splits the widest gaps until a coarse front shows all its pieces.
std::unique_ptr<Stage> makeOutlineStage();

/// A convex curve has no holes to look for, so on a sample it is outlined by the first nodes of its stretch.
std::unique_ptr<Stage> makeFirstNodesStage();

/// Looks for a better front than the local one that descents have found, and for pieces that none of them led to.
///
/// A pass scans whole axes through a few points, tries many variations of the points by their values alone, and
/// descends from the most promising and from some at random. What beats the front at one place is carried along it.
/// Where evaluations are cheap it tries more, and returns as the front grows.
///
/// It is a memetic form of basin hopping: Wales and Doye, Journal of Physical Chemistry A 101, 1997.
std::unique_ptr<Stage> makeGlobalSearchStage(bool isCheap);

/// Draws a curve through a sample's front. It has a round of its own, so that the curve is on screen while the next
/// round works on all terms.
std::unique_ptr<Stage> makePreviewStage();

/// Makes points that are critical on the sample critical on all terms. Of a curve it takes only a few.
std::unique_ptr<Stage> makeMoveStage();

/// Finds the smooth stretches of a curve.
std::unique_ptr<Stage> makeFitStage(std::shared_ptr<StretchFitter> fitter);

/// Evaluates and corrects the points of the gaps that no fit covers, widest first. Last, it takes the other points from
/// the fits. Without fits the fitter is null.
std::unique_ptr<Stage> makeFillStage(std::shared_ptr<StretchFitter> fitter);

// With discrete variables as well as continuous ones.

/// Whether each can be solved for the continuous variables.
bool hasFewCombinations(const Shape& shape);

/// Both try the assignments of the discrete variables, all or those near the front's, and let each beat the front where
/// it can. One goes before the other stages, and acts as the front doubles. The other comes last.
struct AssignmentStages {
  std::unique_ptr<Stage> early;
  std::unique_ptr<Stage> last;
};
AssignmentStages makeAssignmentStages();

// With discrete variables alone, one of these two is the only stage.

/// Whether evaluating every combination takes a few seconds at most, and is within the limit on FEV.
bool isEnumerable(const Evaluator& evaluator);
std::unique_ptr<Stage> makeEnumerationStage();

/// From the rounded relaxation and random starts, passes of Pareto local search and tabu walks.
std::unique_ptr<Stage> makeDiscreteSearchStage();

}  // namespace smop
