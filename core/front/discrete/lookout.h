#pragma once

#include "core/front/front_state.h"
#include "core/metrics/point_tree.h"
#include "core/problem/feasibility.h"

namespace smop {

// For problems whose variables are all discrete. No descent helps there, so points are judged by their values alone.

/// How many points take a few tenths of a second.
Index pointsPerPass(const Shape& shape);

/// Evaluates points for one task, and keeps those that would add to the front as it was when the tasks began.
class Lookout {
 public:
  /// The tree has the front's values.
  Lookout(const Evaluator& evaluator, const PointTree& front) : evaluator_(&evaluator), front_(&front) {}

  const Shape& shape() const { return evaluator_->shape(); }
  std::vector<Evaluation> look(const std::vector<Vector>& xs);
  bool isBeaten(const Vector& values) const;
  Index looks() const { return looks_; }

  FrontPoints finds;
  Violation nearestMiss{kInfinity};  ///< Of the points that are defined.

 private:
  const Evaluator* evaluator_;
  const PointTree* front_;
  Index looks_ = 0;
};

/// Adds up the finds of the tasks. The front keeps far more points than are wanted until the search ends, as each may
/// lead to others.
class Harvest {
 public:
  /// Runs the tasks, and adds what they find, also if they are cut short. Returns whether the front has changed.
  bool gather(FrontState& state, Index tasks, const std::function<void(Index, Lookout&)>& task);
  /// Whether points had to be left out for lack of room.
  bool hasOverflowed() const { return hasOverflowed_; }
  /// Ends the run, for that reason unless the front is empty or has to be thinned.
  void conclude(FrontState& state, StopReason reason) const;

 private:
  bool add(FrontState& state, std::vector<Lookout>& lookouts);

  Violation nearestMiss_{kInfinity};
  bool hasOverflowed_ = false;
};

}  // namespace smop
