#pragma once

#include <vector>

#include "core/base/execution.h"
#include "core/base/types.h"
#include "core/formula/operations.h"

namespace smop::formula {

/// One function as a list of steps. Its values lie in slots: the variables that it uses, then the random parameters,
/// the constants, and the result of each step.
struct Tape {
  struct Step {
    const Operation* operation = nullptr;
    Index a = 0;
    Index b = 0;
  };

  std::vector<Index> variables;
  std::vector<Index> randoms;
  std::vector<double> constants;
  std::vector<Step> steps;
  Index result = 0;

  Index inputCount() const { return std::ssize(variables) + std::ssize(randoms); }
  Index firstStep() const { return inputCount() + std::ssize(constants); }
  Index slotCount() const { return firstStep() + std::ssize(steps); }
  /// Whether derivatives by this slot matter.
  bool varies(Index slot) const { return slot < std::ssize(variables) || slot >= firstStep(); }
};

/// Plays a tape for many inputs at once, each in a lane, with derivatives by reverse accumulation. For one thread.
class TapePlayer {
 public:
  /// There may be fewer lanes than wanted, so that all slots stay in the cache.
  TapePlayer(const Tape& tape, Index wantedLanes);

  Index lanes() const { return values_.rows(); }
  /// To be filled in before `evaluate`.
  auto input(Index slot) { return values_.col(slot); }
  /// The function's values in the first `count` lanes.
  const double* evaluate(Index count);

  // These follow `evaluate`.

  void differentiate();
  /// By the tape's variable in this slot, after `differentiate`.
  auto slopes(Index slot) const { return adjoints_.col(slot); }
  /// Adds each lane's Hessian times the directions. Both matrices have a row for each direction, and a column for
  /// each of the tape's variables.
  void addCurvature(const Matrix& directions, Matrix& products, const Execution& execution);

 private:
  Lanes lanesOf(Index step);
  void addCurvatureOfLane(Index lane, Matrix& tangents, Matrix& changes);

  const Tape& tape_;
  Matrix values_;  ///< A column for each slot.
  Matrix adjoints_;
  Index count_ = 0;
};

}  // namespace smop::formula
