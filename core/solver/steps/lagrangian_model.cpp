#include "core/solver/steps/lagrangian_model.h"

#include <algorithm>
#include <cmath>

#include "core/problem/feasibility.h"

namespace smop {
namespace {

/// In the subproblem a violation costs this many times the scalarisation's steepest slope, so that feasibility comes
/// first.
constexpr double kPriorityOfConstraints = 1e6;
/// In the merit it costs this times its multiplier, which makes the penalty exact, and at least a share of that slope.
constexpr double kPenaltyOverMultiplier = 1.5;
constexpr double kLeastPenalty = 0.01;
/// A cut is lowered by this times its squared distance, so that an old one cannot hold a descent back for good.
constexpr double kCutFading = 1e-4;
constexpr Index kMostCuts = 24;
/// Where the model has the kinks themselves, cuts add little, and each is a dense row in a sparse program.
constexpr Index kMostCutsBesideKinks = 4;

}  // namespace

LagrangianModel::LagrangianModel(const Evaluator& evaluator, const Scalarisation& scalarisation)
    : evaluator_(evaluator),
      scalarisation_(scalarisation),
      penalties_(Vector::Zero(scalarisation.weights.rows() + std::ssize(evaluator.shape().constraints))),
      margin_(kFeasibilityMargin) {}

ConstraintShape LagrangianModel::constraintOf(Index row) const {
  return constraintNear(evaluator_.shape().constraints, units_, row - objectiveRows());
}

Vector LagrangianModel::rowValues(const Evaluation& at) const {
  Vector rows(penalties_.size());
  rows.head(objectiveRows()) = scalarisation_.values(at.values);
  rows.tail(at.constraints.size()) = at.constraints;
  return rows;
}

Vector LagrangianModel::rowGradient(const Evaluation& at, Index row) const {
  if (row >= objectiveRows()) return at.normals.col(row - objectiveRows());
  return at.gradients * scalarisation_.weights.row(row).transpose();
}

void LagrangianModel::takeSlopes(const Evaluation& at) {
  slopes_.resize(penalties_.size());
  lengths_.resize(penalties_.size());
  for (Index row = 0; row < penalties_.size(); ++row) {
    slopes_[row] =
        row < objectiveRows() ? sparseOf(rowGradient(at, row)) : sparseOf(at.normals.col(row - objectiveRows()));
    double squares = 0;
    for (auto& [j, value] : slopes_[row]) {
      value *= scales_[j];
      squares += value * value;
    }
    lengths_[row] = std::sqrt(squares);
  }
}

double LagrangianModel::violationOfRow(Index row, double value) const {
  const ConstraintShape constraint = constraintOf(row);
  return constraint.isEquality ? std::abs(value) : std::max(0.0, value + margin_ * constraint.unit);
}

double LagrangianModel::meritOf(const Vector& rows) const {
  double merit = rows.head(objectiveRows()).maxCoeff();
  for (Index row = objectiveRows(); row < rows.size(); ++row) merit += penalties_[row] * violationOfRow(row, rows[row]);
  return merit;
}

double LagrangianModel::merit(const Evaluation& at) const { return meritOf(rowValues(at)); }

bool LagrangianModel::isSettled(const Evaluation& at) const {
  const Shape& shape = evaluator_.shape();
  for (Index j = 0; j < at.constraints.size(); ++j) {
    const bool hasRoom = margin_ > 0 && !shape.constraints[j].isEquality;
    if (excessOf(constraintNear(shape.constraints, at.units, j), at.constraints[j]) >
        (hasRoom ? 0 : kFeasibilityMargin))
      return false;
  }
  return true;
}

LagrangianModel::Step LagrangianModel::propose(const Vector& x, const Evaluation& at, const HessianSource& hessianOf,
                                               double radius) {
  x_ = x;
  scales_ = variableScales(evaluator_.shape(), x);
  units_ = at.units;
  values_ = rowValues(at);
  takeSlopes(at);
  kinks_ = at.kinks;
  linearise(radius);
  if (!std::exchange(hasHessian_, true)) formHessian(hessianOf, radius);
  solve();
  const Vector predicted = predictedRows();
  const bool leavesViolation = std::ranges::any_of(
      indices(std::ssize(pieces_)), [this](Index k) { return pieces_[k].factor == 0 && solution_.weights[k] < 0.5; });
  if (margin_ > 0 && leavesViolation &&
      violationOf(evaluator_.shape(), predicted.tail(at.constraints.size()), units_).excess <= kFeasibilityTolerance) {
    // The feasible set has no inside here.
    margin_ = 0;
    multipliers_.resize(0);
    hasHessian_ = false;
    return propose(x, at, hessianOf, radius);
  }
  const double curvatureTerm = solution_.step.dot(model_.hessian * solution_.step) / 2;
  choosePenalties(predicted, curvatureTerm);
  double size = (scalarisation_.weights * at.values.cwiseAbs()).maxCoeff();
  for (Index row = objectiveRows(); row < values_.size(); ++row) {
    if (multipliers_[row] == 0) continue;
    for (const auto& [j, value] : slopes_[row]) size += penalties_[row] * std::abs(value / scales_[j] * x[j]);
  }
  // The multipliers of constraints that cannot be met yet say nothing of the solution's.
  if (leavesViolation) multipliers_.resize(0);
  return {pointAfter(solution_.step), meritOf(values_) - meritOf(predicted) - curvatureTerm, 8 * kEpsilon * size,
          solution_.step.cwiseAbs().maxCoeff()};
}

bool LagrangianModel::hasKinks(Index row) const {
  return !kinks_.empty() && !kinks_[evaluator_.count() + row - objectiveRows()].empty();
}

void LagrangianModel::linearise(double radius) {
  // Of a constraint's unit. On a kink the gradient may be 0, however steep its sides are.
  constexpr double kLeastSlope = 1e-9;
  constexpr double kLeastSlopeWithKinks = 1e-2;
  const Shape& shape = evaluator_.shape();
  model_.low = (shape.lowerBounds() - x_).cwiseQuotient(scales_).cwiseMax(-radius);
  model_.high = (shape.upperBounds() - x_).cwiseQuotient(scales_).cwiseMin(radius);
  for (const DiscreteVariable& variable : shape.discrete)
    model_.low[variable.number] = model_.high[variable.number] = 0;
  model_.groups.clear();
  pieces_.clear();
  model_.slopes.clear();
  steepness_ = std::max(1.0, lengths_.head(objectiveRows()).maxCoeff());
  std::vector<double> levels;
  for (Index row = 0; row < objectiveRows(); ++row) addRow(row, 1, 0, levels);
  for (Index row = objectiveRows(); row < values_.size(); ++row) {
    const ConstraintShape constraint = constraintOf(row);
    double rise = 0;
    for (const auto& [j, value] : slopes_[row]) rise += radius * std::abs(value);
    const bool isOutOfReach = violationOfRow(row, values_[row] + rise) == 0 && !constraint.isEquality &&
                              std::ranges::count(cuts_, row, &Cut::row) == 0 && !hasKinks(row);
    if (isOutOfReach) continue;
    const double leastSlope = (hasKinks(row) ? kLeastSlopeWithKinks : kLeastSlope) * constraint.unit;
    const double factor = kPriorityOfConstraints * steepness_ / std::max(lengths_[row], leastSlope);
    const Index group = model_.groups.back() + 1;
    addRow(row, 0, group, levels);
    addRow(row, factor, group, levels);
    if (constraint.isEquality) addRow(row, -factor, group, levels);
  }
  model_.levels = Eigen::Map<Vector>(levels.data(), std::ssize(levels));
  addKinks();
}

// One side of an equality would have them concave, so those of equalities are left out.
void LagrangianModel::addKinks() {
  model_.kinks.clear();
  model_.usesOfKinks.clear();
  kinkNumbers_.clear();
  const Index q = evaluator_.count();
  const Vector reach = model_.high.cwiseMax(-model_.low);
  for (Index function = 0; function < std::ssize(kinks_); ++function) {
    if (kinks_[function].empty() || (function >= q && evaluator_.shape().constraints[function - q].isEquality))
      continue;
    SparseVector uses;
    for (Index k = 0; k < std::ssize(pieces_); ++k) {
      const auto [row, factor, isCut] = pieces_[k];
      const double share = row >= objectiveRows() ? static_cast<double>(function - q == row - objectiveRows())
                           : function < q         ? scalarisation_.weights(row, function)
                                                  : 0;
      if (!isCut && factor * share > 0) uses.emplace_back(k, factor * share);
    }
    for (Index number = 0; number < std::ssize(kinks_[function]) && !uses.empty(); ++number) {
      Kink kink = kinks_[function][number];
      if (!kink.rescale(scales_, reach)) continue;
      for (auto& [piece, factor] : model_.usesOfKinks.emplace_back(uses)) factor *= kink.weight;
      model_.kinks.push_back(std::move(kink));
      kinkNumbers_.emplace_back(function, number);
    }
  }
}

void LagrangianModel::addRow(Index row, double factor, Index group, std::vector<double>& levels) {
  double level = values_[row] - values_.head(objectiveRows()).maxCoeff();
  if (row >= objectiveRows())
    level = values_[row] + (constraintOf(row).isEquality ? 0 : margin_ * constraintOf(row).unit);
  const auto add = [&](double lowering, SparseVector slope, bool isCut) {
    pieces_.push_back({row, factor, isCut});
    model_.groups.push_back(group);
    levels.push_back(factor * (level - lowering));
    for (auto& [j, value] : slope) value *= factor;
    model_.slopes.push_back(std::move(slope));
  };
  add(0, factor == 0 ? SparseVector() : slopes_[row], false);
  for (const Cut& cut : cuts_) {
    if (cut.row != row || factor == 0) continue;
    const double error = values_[row] - cut.value - cut.gradient.dot(x_ - cut.x);
    const double fading =
        kCutFading * scales_.cwiseProduct(cut.gradient).norm() * (x_ - cut.x).cwiseQuotient(scales_).squaredNorm();
    add(std::abs(error) + fading, sparseOf(scales_.cwiseProduct(cut.gradient)), true);
  }
}

void LagrangianModel::formHessian(const HessianSource& hessianOf, double radius) {
  const Index n = x_.size();
  if (multipliers_.size() == 0) {
    model_.hessian = {};
    for (Index j = 0; j < n; ++j) model_.hessian.entries.push_back({j, j, steepness_ / radius});
    if (n <= kFewVariables) model_.hessian.makeDense(n);
    solve();
  }
  Vector weights(evaluator_.functionCount());
  weights.head(evaluator_.count()) = scalarisation_.weights.transpose() * multipliers_.head(objectiveRows());
  weights.tail(values_.size() - objectiveRows()) = multipliers_.tail(values_.size() - objectiveRows());
  model_.hessian = {};
  ofKinks_.resize(weights.size());
  for (Index function = 0; function < weights.size(); ++function) {
    if (weights[function] != 0) model_.hessian.add(weights[function], hessianOf(function, ofKinks_[function]));
  }
  model_.hessian.scale(scales_);
  if (n <= kFewVariables && model_.kinks.empty()) model_.hessian.makeDense(n);
}

void LagrangianModel::solve() {
  solution_ = minimise(model_, evaluator_.execution());
  multipliers_.setZero(values_.size());
  for (Index k = 0; k < std::ssize(pieces_); ++k)
    multipliers_[pieces_[k].row] += solution_.weights[k] * pieces_[k].factor;
  ofKinks_.assign(evaluator_.functionCount(), {});
  for (std::size_t k = 0; const auto& [function, number] : kinkNumbers_) {
    ofKinks_[function].resize(kinks_[function].size());
    ofKinks_[function][number] = solution_.ofKinks[k++];
  }
}

Vector LagrangianModel::predictedRows() const {
  const Vector rises = model_.risesAt(solution_.step);
  Vector rows = values_;
  for (Index row = 0; row < rows.size(); ++row) rows[row] += dot(slopes_[row], solution_.step);
  for (Index k = 0, own = 0; k < std::ssize(pieces_); ++k) {
    const auto [row, factor, isCut] = pieces_[k];
    if (!isCut) own = k;
    if (!isCut && factor > 0 && !model_.kinks.empty()) rows[row] = values_[row] + rises[k] / factor;
    if (isCut)
      rows[row] = std::max(rows[row], values_[row] + (model_.levels[k] - model_.levels[own] + rises[k]) / factor);
  }
  return rows;
}

void LagrangianModel::choosePenalties(const Vector& predicted, double curvatureTerm) {
  const double slope = lengths_.head(objectiveRows()).maxCoeff();
  double mended = 0;
  for (Index row = objectiveRows(); row < values_.size(); ++row) {
    const double size =
        std::max(lengths_[row] + std::abs(values_[row]), kFeasibilityTolerance * constraintOf(row).unit);
    const double needed = std::max(kPenaltyOverMultiplier * std::abs(multipliers_[row]), kLeastPenalty * slope / size);
    penalties_[row] = std::max(needed, std::sqrt(needed * penalties_[row]));
    mended += penalties_[row] * (violationOfRow(row, values_[row]) - violationOfRow(row, predicted[row]));
  }
  // With negative curvature the multipliers may not be enough to make mending a violation pay.
  const double cost =
      predicted.head(objectiveRows()).maxCoeff() - values_.head(objectiveRows()).maxCoeff() + curvatureTerm;
  constexpr double kLargestShareOfMended = 0.9;
  if (mended > 0 && cost > kLargestShareOfMended * mended)
    penalties_ *= std::min(cost / (kLargestShareOfMended * mended), kPriorityOfConstraints);
}

Vector LagrangianModel::pointAfter(const Vector& step) const {
  const Shape& shape = evaluator_.shape();
  Vector x = x_ + scales_.cwiseProduct(step);
  for (Index j = 0; j < shape.lower.size(); ++j) {
    if (step[j] <= (shape.lower[j] - x_[j]) / scales_[j]) x[j] = shape.lower[j];
    if (step[j] >= (shape.upper[j] - x_[j]) / scales_[j]) x[j] = shape.upper[j];
  }
  return confined(shape, std::move(x));
}

void LagrangianModel::addCut(Cut cut) {
  while (std::ssize(cuts_) >= (model_.kinks.empty() ? kMostCuts : kMostCutsBesideKinks)) cuts_.erase(cuts_.begin());
  cuts_.push_back(std::move(cut));
}

// A parabola's two tangents miss each other's point by the same amount. Beyond a near kink, the tangent there misses
// this point by much less than the tangent here missed that.
bool LagrangianModel::learnFromFailure(const Evaluation& atTrial) {
  constexpr double kShareAtKink = 0.5;
  constexpr double kTellingShare = 0.1;
  // A step along known kinks mostly fails because they curve, which the second-order correction mends.
  if (failures_++ == 0 && !model_.kinks.empty()) return false;
  const Vector trial = pointAfter(solution_.step);
  const Vector values = rowValues(atTrial);
  const Vector predicted = predictedRows();
  const double surprise = meritOf(values) - meritOf(predicted);
  bool isKink = false;
  for (Index row = 0; row < values.size(); ++row) {
    if (row >= objectiveRows() && violationOfRow(row, values[row]) == 0) continue;
    Vector alone = predicted;
    alone[row] = values[row];
    const bool isEquality = row >= objectiveRows() && constraintOf(row).isEquality;
    if (isEquality || !(meritOf(alone) - meritOf(predicted) > kTellingShare * std::abs(surprise))) continue;
    Vector gradient = rowGradient(atTrial, row);
    const double error = values_[row] - values[row] - gradient.dot(x_ - trial);
    isKink = isKink || std::abs(error) < kShareAtKink * (values[row] - predicted[row]);
    addCut({row, trial, values[row], std::move(gradient)});
  }
  // If the last cut has hardly changed the step, neither will this one.
  constexpr double kProgress = 0.9;
  const double promise =
      meritOf(values_) - meritOf(predicted) - solution_.step.dot(model_.hessian * solution_.step) / 2;
  return promise < kProgress * std::exchange(failedPromise_, promise) && isKink;
}

Vector LagrangianModel::correctedStep(const Evaluation& atTrial) {
  const Vector misses = rowValues(atTrial) - predictedRows();
  PiecewiseModel shifted = model_;
  for (Index k = 0; k < std::ssize(pieces_); ++k) shifted.levels[k] += pieces_[k].factor * misses[pieces_[k].row];
  for (std::size_t k = 0; const auto& [function, number] : kinkNumbers_) {
    Kink& kink = shifted.kinks[k++];
    const double value = kink.valueAt(solution_.step);
    for (std::size_t p = 0; const Kink::Piece& there : atTrial.kinks[function][number].pieces) {
      Kink::Piece& piece = kink.pieces[p++];
      piece.level = value + there.level - dot(piece.slope, solution_.step);
    }
  }
  return pointAfter(minimise(shifted, evaluator_.execution()).step);
}

// Where a cut has held the step, the next point may lie on its side of the kink, and need this side's tangent.
void LagrangianModel::leavePoint() {
  std::vector<bool> isAtKink(values_.size());
  for (Index k = 0; k < std::ssize(pieces_); ++k)
    isAtKink[pieces_[k].row] = isAtKink[pieces_[k].row] || (pieces_[k].isCut && solution_.weights[k] > 0);
  for (Index row = 0; row < values_.size(); ++row) {
    if (!isAtKink[row]) continue;
    Vector gradient = Vector::Zero(x_.size());
    for (const auto& [j, value] : slopes_[row]) gradient[j] = value / scales_[j];
    addCut({row, x_, values_[row], std::move(gradient)});
  }
  hasHessian_ = false;
  failedPromise_ = kInfinity;
  failures_ = 0;
}

}  // namespace smop
