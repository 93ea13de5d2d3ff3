#pragma once

#include <memory>
#include <vector>

#include "core/base/execution.h"
#include "core/base/types.h"
#include "core/formula/operations.h"
#include "core/formula/statistic.h"

namespace smop::formula {

/// Where a random value comes from: the draws, or from 1 on a table.
using TermSource = std::int16_t;
inline constexpr TermSource kDrawn = 0;
inline constexpr TermSource kNotRandom = -1;
inline constexpr TermSource kMixedSources = -2;

struct Tape;

/// A step with many operands: a statistic of a formula over terms, or else a quadratic form.
struct Block {
  std::vector<Index> operands;  ///< Slots. They are the body's variables, and hold all that is the same in each term.
  Statistic statistic = {};
  TermSource source = kNotRandom;
  std::shared_ptr<const Tape> body = nullptr;
  std::shared_ptr<const Matrix> hessian = nullptr;  ///< Of the quadratic form.
};

/// One function as a list of steps. Its values lie in slots: the variables that it uses, then the random parameters,
/// the constants, and the result of each step.
struct Tape {
  struct Step {
    const Operation* operation = nullptr;  ///< Null for a block, whose number is `a`.
    Index a = 0;
    Index b = 0;
  };

  /// `sign` times the value in `slot` is the largest of its pieces: slots, each times a sign.
  struct KinkSite {
    Index slot = 0;
    double sign = 1;
    SparseVector pieces = {};
  };

  std::vector<Index> variables;
  std::vector<Index> randoms;
  std::vector<double> constants;
  std::vector<Step> steps;
  std::vector<Block> blocks;
  Index result = 0;
  std::vector<bool> varying;       ///< For each slot, whether it depends on a variable.
  std::vector<Index> curvedSteps;  ///< Those whose second derivatives may matter.
  std::vector<KinkSite> kinks;     ///< Those that are the same in every term.

  Index inputCount() const { return std::ssize(variables) + std::ssize(randoms); }
  Index firstStep() const { return inputCount() + std::ssize(constants); }
  Index slotCount() const { return firstStep() + std::ssize(steps); }
  bool varies(Index slot) const { return varying[slot]; }
  /// For one term of each statistic, and for the quadratic forms.
  Index stepsInBlocks() const;
  /// Finds what varies, what is curved and the kinks, once all steps are there.
  void analyse();
};

/// Plays a tape without blocks for many inputs at once, each in a lane, with derivatives by reverse accumulation. For
/// one thread.
class TapePlayer {
 public:
  static constexpr Index kUsualLanes = 64;

  /// There may be fewer lanes than wanted, so that all slots stay in the cache.
  TapePlayer(const Tape& tape, Index wantedLanes, Index mostLanes = kUsualLanes);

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
  /// Adds each lane's Hessian times its weight, after `differentiate`. It works on all lanes at once, and only on the
  /// curved steps, so it suits many terms of a formula that is mostly linear.
  void addHessians(const Eigen::ArrayXd& weights, Matrix& hessian, const Execution& execution);

 private:
  /// A row for each lane, and a column for each variable that the slot depends on.
  struct SlotGradients {
    std::vector<Index> variables;
    Matrix slopes;
  };

  SlotGradients gradientsOf(Index slot);
  void pullBack(Index step, Matrix& adjoints);
  Lanes lanesOf(Index step);
  void addCurvatureOfLane(Index lane, Matrix& tangents, Matrix& changes);

  const Tape& tape_;
  Matrix values_;  ///< A column for each slot.
  Matrix adjoints_;
  Matrix innerAdjoints_;
  Index count_ = 0;
};

}  // namespace smop::formula
