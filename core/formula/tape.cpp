#include "core/formula/tape.h"

#include <algorithm>
#include <cmath>

namespace smop::formula {
namespace {

constexpr Index kNumbersInCache = 65'536;

Index widthFor(const Tape& tape, Index wanted, Index most = TapePlayer::kUsualLanes) {
  return std::max<Index>(1, std::min({wanted, most, kNumbersInCache / tape.slotCount()}));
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

bool isStep(const Tape& tape, Index slot, std::string_view name) {
  if (slot < tape.firstStep() || !tape.varies(slot)) return false;
  const Operation* operation = tape.steps[slot - tape.firstStep()].operation;
  return operation != nullptr && operation->name == name;
}

/// max(a, b, abs(c)) is one kink of four pieces, unless something else uses a part of it.
Tape::KinkSite kinkSiteAt(const Tape& tape, Index slot, const std::vector<int>& uses, std::vector<bool>& isTaken) {
  const bool isLeast = isStep(tape, slot, "min");
  Tape::KinkSite site{slot, isLeast ? -1.0 : 1.0};
  for (std::vector<Index> open{slot}; !open.empty();) {
    const Index part = open.back();
    open.pop_back();
    const bool isAbsolute = !isLeast && isStep(tape, part, "abs");
    if ((part != slot && uses[part] > 1) || !(isAbsolute || isStep(tape, part, isLeast ? "min" : "max"))) {
      site.pieces.emplace_back(part, site.sign);
      continue;
    }
    isTaken[part] = true;
    const Tape::Step& step = tape.steps[part - tape.firstStep()];
    if (isAbsolute) site.pieces.insert(site.pieces.end(), {{step.a, 1}, {step.a, -1}});
    if (!isAbsolute) open.insert(open.end(), {step.a, step.b});
  }
  return site;
}

std::vector<Tape::KinkSite> kinkSitesOf(const Tape& tape) {
  std::vector<int> uses(tape.slotCount());
  std::vector<bool> isRandom(tape.slotCount());
  std::fill_n(isRandom.begin() + std::ssize(tape.variables), tape.randoms.size(), true);
  for (Index slot = tape.firstStep(); const auto [operation, a, b] : tape.steps) {
    isRandom[slot++] = operation != nullptr && (isRandom[a] || isRandom[b]);
    if (operation == nullptr) {
      for (const Index operand : tape.blocks[a].operands) ++uses[operand];
    } else {
      ++uses[a];
      uses[b] += static_cast<int>(a != b);
    }
  }
  std::vector<Tape::KinkSite> sites;
  std::vector<bool> isTaken(tape.slotCount());
  for (Index slot = tape.slotCount() - 1; slot >= tape.firstStep(); --slot) {
    const bool isKink = isStep(tape, slot, "abs") || isStep(tape, slot, "max") || isStep(tape, slot, "min");
    if (isKink && !isRandom[slot] && !isTaken[slot]) sites.push_back(kinkSiteAt(tape, slot, uses, isTaken));
  }
  return sites;
}

}  // namespace

Index Tape::stepsInBlocks() const {
  constexpr Index kEntriesPerStep = 8;
  Index count = 0;
  for (const Block& block : blocks)
    count += block.body ? block.body->slotCount() : block.hessian->size() / kEntriesPerStep;
  return count;
}

void Tape::analyse() {
  varying.assign(variables.size(), true);
  varying.resize(firstStep());
  for (const auto [operation, a, b] : steps) {
    if (operation == nullptr) {
      varying.push_back(std::ranges::any_of(blocks[a].operands, [this](Index slot) { return varies(slot); }));
      continue;
    }
    const bool isScaling =
        (operation->name == "*" && !varies(a)) || ((operation->name == "*" || operation->name == "/") && !varies(b));
    const bool isVarying = varies(a) || varies(b);
    if (isVarying && !operation->isPiecewiseLinear && !isScaling)
      curvedSteps.push_back(std::ssize(varying) - firstStep());
    varying.push_back(isVarying);
  }
  kinks = kinkSitesOf(*this);
}

TapePlayer::TapePlayer(const Tape& tape, Index wantedLanes, Index mostLanes)
    : tape_(tape), values_(widthFor(tape, wantedLanes, mostLanes), tape.slotCount()) {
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

void TapePlayer::pullBack(Index step, Matrix& adjoints) {
  if (!tape_.varies(tape_.firstStep() + step)) return;
  const auto adjointOf = [&](Index slot) { return tape_.varies(slot) ? &adjoints(0, slot) : nullptr; };
  const auto [operation, a, b] = tape_.steps[step];
  operation->pullBack(lanesOf(step), &adjoints(0, tape_.firstStep() + step), adjointOf(a),
                      operation->operands == 2 ? adjointOf(b) : nullptr);
}

void TapePlayer::differentiate() {
  adjoints_.resize(values_.rows(), values_.cols());
  adjoints_.leftCols(std::ssize(tape_.variables)).setZero();
  adjoints_.rightCols(std::ssize(tape_.steps)).setZero();
  adjoints_.col(tape_.result).setOnes();
  for (Index step = std::ssize(tape_.steps) - 1; step >= 0; --step) pullBack(step, adjoints_);
}

TapePlayer::SlotGradients TapePlayer::gradientsOf(Index slot) {
  innerAdjoints_.resize(values_.rows(), values_.cols());
  innerAdjoints_.col(slot).setOnes();
  std::vector<bool> isReached(slot + 1);
  isReached[slot] = true;
  for (Index at = slot; at >= tape_.firstStep(); --at) {
    if (!isReached[at]) continue;
    const Tape::Step& step = tape_.steps[at - tape_.firstStep()];
    for (const Index operand : {step.a, step.b}) {
      if (!tape_.varies(operand) || isReached[operand]) continue;
      isReached[operand] = true;
      innerAdjoints_.col(operand).setZero();
    }
    pullBack(at - tape_.firstStep(), innerAdjoints_);
  }
  SlotGradients gradients;
  for (Index k = 0; k < std::min(slot + 1, std::ssize(tape_.variables)); ++k) {
    if (isReached[k]) gradients.variables.push_back(k);
  }
  gradients.slopes = innerAdjoints_(Eigen::seqN(0, count_), gradients.variables);
  gradients.slopes = gradients.slopes.array().isFinite().select(gradients.slopes, 0);
  return gradients;
}

// The chain rule: each curved step adds its adjoint, times its second derivatives, times its operands' gradients.
void TapePlayer::addHessians(const Eigen::ArrayXd& weights, Matrix& hessian, const Execution& execution) {
  Matrix factors(count_, 3);
  for (const Index step : tape_.curvedSteps) {
    execution.throwIfStopped();
    const auto [operation, a, b] = tape_.steps[step];
    const Index slot = tape_.firstStep() + step;
    for (Index lane = 0; lane < count_; ++lane) {
      const double weight = gated(weights[lane], adjoints_(lane, slot));
      const auto [aa, ab, bb] = operation->secondDerivatives(values_(lane, a), values_(lane, b), values_(lane, slot));
      factors.row(lane) << gated(weight, aa), gated(weight, ab), gated(weight, bb);
    }
    const SlotGradients ofA = tape_.varies(a) ? gradientsOf(a) : SlotGradients();
    const SlotGradients ofB = tape_.varies(b) && operation->operands == 2 ? gradientsOf(b) : SlotGradients();
    const auto add = [&](const SlotGradients& left, Index factor, const SlotGradients& right) {
      if (left.variables.empty() || right.variables.empty() || factors.col(factor).isZero(0)) return;
      const Matrix part = left.slopes.transpose() * (factors.col(factor).asDiagonal() * right.slopes);
      hessian(left.variables, right.variables) += part;
      if (&left != &right) hessian(right.variables, left.variables) += part.transpose();
    };
    add(ofA, 0, ofA);
    add(ofA, 1, ofB);
    add(ofB, 2, ofB);
  }
}

void TapePlayer::addCurvature(const Matrix& directions, Matrix& products, const Execution& execution) {
  differentiate();
  if (tape_.curvedSteps.empty()) return;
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
