#include "core/formula/block_player.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace smop::formula {
namespace {

const Matrix& rowsOf(const Block& block, const TermTables& tables) {
  static const Matrix kOneTerm(1, 0);
  return block.source == kNotRandom ? kOneTerm : *tables[block.source];
}

void addScaled(Matrix& target, Index to, double factor, const Matrix& source, Index from) {
  if (factor != 0) target.col(to) += factor * source.col(from);
}

/// Many variables are often 0, as the weights of a portfolio are.
Vector timesSparse(const Matrix& matrix, const Vector& x) {
  Vector product = Vector::Zero(matrix.rows());
  for (Index j = 0; j < x.size(); ++j) {
    if (x[j] != 0) product += x[j] * matrix.col(j);
  }
  return product;
}

}  // namespace

std::vector<TermSource> sourcesOf(const Tape& tape) {
  std::vector<TermSource> sources;
  for (const Block& block : tape.blocks) {
    if (block.source != kNotRandom && std::ranges::count(sources, block.source) == 0) sources.push_back(block.source);
  }
  return sources;
}

BlockPlayer::BlockPlayer(const Tape& tape, const TermTables& tables, const Execution& execution)
    : tape_(tape), tables_(tables), execution_(execution), blocks_(tape.blocks.size()), values_(tape.slotCount()) {
  std::ranges::copy(tape.constants, values_.begin() + tape.inputCount());
  for (const Block& block : tape.blocks) {
    sweeps_.push_back(block.body
                          ? std::make_unique<Sweep>(block, rowsOf(block, tables), std::ssize(tape.variables), execution)
                          : nullptr);
  }
}

Index BlockPlayer::sizeOf(const Block& block) const {
  const Index rows = rowsOf(block, tables_).rows();
  return std::clamp<Index>(std::llround(share_ * static_cast<double>(rows)), std::min<Index>(2, rows), rows);
}

TermValues BlockPlayer::termsOf(Index block) {
  return sweeps_[block]->valuesAt(values_(tape_.blocks[block].operands), sizeOf(tape_.blocks[block]));
}

BlockValue BlockPlayer::playBlock(Index number, Wanted wanted) {
  const Block& block = tape_.blocks[number];
  const Vector operands = values_(block.operands);
  if (block.hessian) {
    Vector gradient = timesSparse(*block.hessian, operands);
    return {operands.dot(gradient) / 2, std::move(gradient)};
  }
  if (wanted != Wanted::ExactValue || !onTerms) return sweeps_[number]->play(operands, sizeOf(block), wanted);
  const TermValues values = termsOf(number);
  onTerms(number, values);
  return {exactValue(block.statistic, values)};
}

double BlockPlayer::evaluate(const Vector& x, double share, Wanted wanted) {
  execution_.throwIfStopped();
  share_ = share;
  values_.head(std::ssize(tape_.variables)) = x(tape_.variables);
  for (Index slot = tape_.firstStep(); const auto [operation, a, b] : tape_.steps) {
    if (operation != nullptr) {
      operation->evaluate({&values_[a], &values_[b], &values_[slot], 1});
    } else {
      blocks_[a] = playBlock(a, wanted);
      values_[slot] = blocks_[a].value;
    }
    ++slot;
  }
  return values_[tape_.result];
}

// A block without a gradient is taken for a constant.
void BlockPlayer::differentiate() {
  adjoints_.setZero(values_.size());
  adjoints_[tape_.result] = 1;
  for (Index slot = tape_.slotCount() - 1; slot >= tape_.firstStep(); --slot) {
    const auto [operation, a, b] = tape_.steps[slot - tape_.firstStep()];
    const double adjoint = adjoints_[slot];
    if (operation != nullptr) {
      const Slopes slopes = operation->slopes(values_[a], values_[b], values_[slot]);
      adjoints_[a] += gated(adjoint, slopes.a);
      adjoints_[b] += gated(adjoint, slopes.b);
      continue;
    }
    for (Index k = 0; k < blocks_[a].gradient.size(); ++k)
      adjoints_[tape_.blocks[a].operands[k]] += gated(adjoint, blocks_[a].gradient[k]);
  }
}

Vector BlockPlayer::gradient() {
  differentiate();
  return adjoints_.head(std::ssize(tape_.variables));
}

bool BlockPlayer::takesOnlyVariables(const Block& block) const {
  return std::ranges::all_of(block.operands, [this](Index slot) { return slot < std::ssize(tape_.variables); });
}

const Matrix& BlockPlayer::hessianOf(Index block) const {
  return tape_.blocks[block].hessian ? *tape_.blocks[block].hessian : blocks_[block].hessian;
}

void BlockPlayer::pushTangents(Matrix& tangents) const {
  for (Index slot = tape_.firstStep(); const auto [operation, a, b] : tape_.steps) {
    if (operation != nullptr) {
      const Slopes slopes = operation->slopes(values_[a], values_[b], values_[slot]);
      if (tape_.varies(a)) addScaled(tangents, slot, slopes.a, tangents, a);
      if (tape_.varies(b)) addScaled(tangents, slot, slopes.b, tangents, b);
    } else {
      for (Index k = 0; const Index operand : tape_.blocks[a].operands)
        addScaled(tangents, slot, blocks_[a].gradient[k++], tangents, operand);
    }
    ++slot;
  }
}

void BlockPlayer::pullChanges(const Matrix& tangents, Matrix& changes) const {
  for (Index slot = tape_.slotCount() - 1; slot >= tape_.firstStep(); --slot) {
    const auto [operation, a, b] = tape_.steps[slot - tape_.firstStep()];
    const double adjoint = adjoints_[slot];
    if (operation == nullptr) {
      const std::vector<Index>& operands = tape_.blocks[a].operands;
      for (Index k = 0; const Index operand : operands)
        addScaled(changes, operand, blocks_[a].gradient[k++], changes, slot);
      if (adjoint != 0 && !takesOnlyVariables(tape_.blocks[a]))
        changes(Eigen::indexing::all, operands) +=
            adjoint * Matrix(tangents(Eigen::indexing::all, operands)) * hessianOf(a);
      continue;
    }
    const Slopes slopes = operation->slopes(values_[a], values_[b], values_[slot]);
    const SecondDerivatives second = operation->secondDerivatives(values_[a], values_[b], values_[slot]);
    for (const auto& [to, first, byA, byB] :
         {std::tuple(a, slopes.a, second.aa, second.ab), std::tuple(b, slopes.b, second.ab, second.bb)}) {
      if (!tape_.varies(to)) continue;
      addScaled(changes, to, first, changes, slot);
      if (tape_.varies(a)) addScaled(changes, to, gated(adjoint, byA), tangents, a);
      if (tape_.varies(b)) addScaled(changes, to, gated(adjoint, byB), tangents, b);
    }
  }
}

// Forward over reverse, as in TapePlayer. The Hessian of a block of plain variables needs no tangents.
Matrix BlockPlayer::curvature(const Matrix& directions) {
  constexpr Index kMostNumbers = 1'000'000;
  differentiate();
  const Index n = directions.cols();
  Matrix products = Matrix::Zero(n, n);
  bool needsTangents = !tape_.curvedSteps.empty();
  for (Index slot = tape_.firstStep(); const auto [operation, a, b] : tape_.steps) {
    const double adjoint = adjoints_[slot++];
    if (operation != nullptr || adjoint == 0) continue;
    const Block& block = tape_.blocks[a];
    if (takesOnlyVariables(block)) products(block.operands, block.operands) += adjoint * hessianOf(a);
    needsTangents = needsTangents || !takesOnlyVariables(block);
  }
  if (directions.rows() != n || !directions.isIdentity(0)) products = directions * products;
  const Index most = std::max<Index>(1, kMostNumbers / tape_.slotCount());
  for (Index first = 0; needsTangents && first < directions.rows(); first += most) {
    execution_.throwIfStopped();
    const Index width = std::min(most, directions.rows() - first);
    Matrix tangents = Matrix::Zero(width, tape_.slotCount());
    Matrix changes = tangents;
    tangents.leftCols(n) = directions.middleRows(first, width);
    pushTangents(tangents);
    pullChanges(tangents, changes);
    products.middleRows(first, width) += changes.leftCols(n);
  }
  return products;
}

BlockPlayer::Estimate BlockPlayer::estimate(const Vector& x, Index runsOfDraws, bool countsRows) {
  std::vector<Eigen::ArrayXd> influences(blocks_.size());
  onTerms = [&](Index number, const TermValues& values) {
    const Block& block = tape_.blocks[number];
    if ((block.source != kDrawn && !countsRows) || block.source == kNotRandom ||
        block.statistic.kind == Statistic::Kind::Spread)
      return;
    influences[number] = influenceOn(block.statistic, values);
    if (block.source != kDrawn) return;
    const Eigen::ArrayXd ofRuns = influences[number].reshaped(Eigen::AutoSize, runsOfDraws).colwise().mean();
    influences[number] = ofRuns;
  };
  const double value = evaluate(x, 1, Wanted::ExactValue);
  onTerms = nullptr;

  // A statistic within another also moves that one.
  std::vector<bool> isEstimated(tape_.firstStep());
  for (const auto [operation, a, b] : tape_.steps) {
    const bool takesEstimate =
        operation != nullptr
            ? isEstimated[a] || isEstimated[b]
            : std::ranges::any_of(tape_.blocks[a].operands, [&](Index slot) -> bool { return isEstimated[slot]; });
    if (operation == nullptr && takesEstimate) blocks_[a].gradient = playBlock(a, Wanted::Gradient).gradient;
    isEstimated.push_back(takesEstimate || (operation == nullptr && influences[a].size() > 0));
  }
  differentiate();
  std::map<TermSource, Eigen::ArrayXd> totals;
  for (Index slot = tape_.firstStep(); const auto [operation, a, b] : tape_.steps) {
    const double adjoint = adjoints_[slot++];
    if (operation != nullptr || influences[a].size() == 0 || adjoint == 0) continue;
    totals.try_emplace(tape_.blocks[a].source, Eigen::ArrayXd::Zero(influences[a].size())).first->second +=
        adjoint * influences[a];
  }
  double variance = 0;
  for (const auto& [source, total] : totals) {
    variance += total.size() < 2 ? kUndefined
                                 : exactValue({Statistic::Kind::Variance}, total) / static_cast<double>(total.size());
  }
  return {value, std::sqrt(variance)};
}

}  // namespace smop::formula
