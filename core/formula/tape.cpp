#include "core/formula/tape.h"

#include <algorithm>
#include <cmath>

namespace smop::formula {
namespace {

constexpr Index kMostLanes = 64;
constexpr Index kNumbersInCache = 65'536;

Index widthFor(const Tape& tape, Index wanted) {
  return std::max<Index>(1, std::min({wanted, kMostLanes, kNumbersInCache / tape.slotCount()}));
}

/// Skips a factor of 0, which is quicker, and keeps an undefined column out.
void addMultiple(Matrix& target, Index to, double factor, const Matrix& source, Index from) {
  if (factor == 0) return;
  if (std::isfinite(factor)) {
    target.col(to) += factor * source.col(from);
    return;
  }
  for (Index k = 0; k < target.rows(); ++k) target(k, to) += gated(source(k, from), factor);
}

}  // namespace

TapePlayer::TapePlayer(const Tape& tape, Index wantedLanes)
    : tape_(tape), values_(widthFor(tape, wantedLanes), tape.slotCount()) {
  for (Index k = 0; k < std::ssize(tape.constants); ++k)
    values_.col(tape.inputCount() + k).setConstant(tape.constants[k]);
}

Lanes TapePlayer::lanesOf(Index step) {
  return {&values_(0, tape_.steps[step].a), &values_(0, tape_.steps[step].b), &values_(0, tape_.firstStep() + step),
          count_};
}

const double* TapePlayer::evaluate(Index count) {
  count_ = count;
  for (Index step = 0; step < std::ssize(tape_.steps); ++step) tape_.steps[step].operation->evaluate(lanesOf(step));
  return &values_(0, tape_.result);
}

void TapePlayer::differentiate() {
  adjoints_.setZero(values_.rows(), values_.cols());
  adjoints_.col(tape_.result).setOnes();
  const auto adjointOf = [this](Index slot) { return tape_.varies(slot) ? &adjoints_(0, slot) : nullptr; };
  for (Index step = std::ssize(tape_.steps) - 1; step >= 0; --step) {
    const auto [operation, a, b] = tape_.steps[step];
    operation->pullBack(lanesOf(step), &adjoints_(0, tape_.firstStep() + step), adjointOf(a),
                        operation->operands == 2 ? adjointOf(b) : nullptr);
  }
}

void TapePlayer::addCurvature(const Matrix& directions, Matrix& products, const Execution& execution) {
  differentiate();
  const Index most = widthFor(tape_, directions.rows());
  for (Index first = 0; first < directions.rows(); first += most) {
    const Index width = std::min(most, directions.rows() - first);
    Matrix tangents(width, tape_.slotCount());
    Matrix changes(width, tape_.slotCount());
    for (Index lane = 0; lane < count_; ++lane) {
      execution.throwIfStopped();
      tangents.setZero();
      changes.setZero();
      tangents.leftCols(directions.cols()) = directions.middleRows(first, width);
      addCurvatureOfLane(lane, tangents, changes);
      products.middleRows(first, width) += changes.leftCols(directions.cols());
    }
  }
}

// Forward over reverse: `tangents` are the changes of the values along each direction, and `changes` of the adjoints.
void TapePlayer::addCurvatureOfLane(Index lane, Matrix& tangents, Matrix& changes) {
  const auto value = values_.row(lane);
  for (Index slot = tape_.firstStep(); slot < tape_.slotCount(); ++slot) {
    const auto [operation, a, b] = tape_.steps[slot - tape_.firstStep()];
    const Slopes slope = operation->slopes(value[a], value[b], value[slot]);
    if (tape_.varies(a)) addMultiple(tangents, slot, slope.a, tangents, a);
    if (tape_.varies(b)) addMultiple(tangents, slot, slope.b, tangents, b);
  }
  for (Index slot = tape_.slotCount() - 1; slot >= tape_.firstStep(); --slot) {
    const Tape::Step& step = tape_.steps[slot - tape_.firstStep()];
    const Slopes slope = step.operation->slopes(value[step.a], value[step.b], value[slot]);
    const SecondDerivatives second = step.operation->secondDerivatives(value[step.a], value[step.b], value[slot]);
    const auto pull = [&](Index to, double first, double secondByA, double secondByB) {
      if (!tape_.varies(to)) return;
      addMultiple(changes, to, first, changes, slot);
      addMultiple(changes, to, gated(adjoints_(lane, slot), secondByA), tangents, step.a);
      addMultiple(changes, to, gated(adjoints_(lane, slot), secondByB), tangents, step.b);
    };
    pull(step.a, slope.a, second.aa, second.ab);
    pull(step.b, slope.b, second.ab, second.bb);
  }
}

}  // namespace smop::formula
