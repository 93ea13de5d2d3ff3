#include "core/solver/kink_stationarity.h"

#include <algorithm>

#include "core/problem/feasibility.h"
#include "core/solver/steps/interior_point.h"

namespace smop {
namespace {

/// Just the pieces that are active, as if x were exactly on the kink. It has none if x is on one side.
Kink activePartOf(const Kink& kink, const Vector& x) {
  Kink active{kink.weight};
  for (const Kink::Piece& piece : kink.pieces) {
    if (piece.isActiveAt(x)) active.pieces.push_back({0, piece.slope});
  }
  if (active.pieces.size() < 2) active.pieces.clear();
  return active;
}

/// The length of the gradient, or of a side's if that is longer.
double steepnessOf(const Vector& gradient, const Kinks& kinks, const Vector& x) {
  double steepness = gradient.norm();
  for (const Kink& kink : kinks) {
    for (const Kink::Piece& piece : kink.pieces) {
      if (!piece.isActiveAt(x)) continue;
      for (const auto& [variable, value] : piece.slope) steepness = std::max(steepness, kink.weight * std::abs(value));
    }
  }
  return steepness;
}

}  // namespace

bool isOnKink(const Vector& x, const Evaluation& at) {
  const auto isActive = [&](const Kink::Piece& piece) { return piece.isActiveAt(x); };
  return std::ranges::any_of(at.kinks, [&](const Kinks& kinks) {
    return std::ranges::any_of(kinks,
                               [&](const Kink& kink) { return std::ranges::count_if(kink.pieces, isActive) > 1; });
  });
}

Vector shortestSubgradient(const Shape& shape, const Vector& x, const Evaluation& at, const Execution& execution) {
  constexpr double kPriceOfConstraints = 1e6;
  const Index n = x.size();
  const Index q = at.gradients.cols();
  const Kinks none;
  const auto kinksOf = [&](Index function) -> const Kinks& { return at.kinks.empty() ? none : at.kinks[function]; };
  double unit = kInfinity;
  for (Index i = 0; i < q; ++i) unit = std::min(unit, steepnessOf(at.gradients.col(i), kinksOf(i), x));
  if (unit == 0) return Vector::Zero(n);

  // In that unit the answer is no longer than 1.
  PiecewiseModel model{{}, {}, {}, {}, Vector::Constant(n, -2), Vector::Constant(n, 2)};
  for (Index j = 0; j < n; ++j) model.hessian.entries.push_back({j, j, 1});
  for (Index j = 0; j < shape.lower.size(); ++j) {
    if (isOnBound(x[j], shape.lower[j], shape.upper[j])) model.low[j] = 0;
    if (isOnBound(x[j], shape.upper[j], shape.lower[j])) model.high[j] = 0;
  }
  std::vector<SparseVector>& slopes = model.slopes;
  const auto addPiece = [&](Index group, double factor, const Vector& gradient, const Kinks& kinks) {
    for (const Kink& kink : kinks) {
      Kink active = activePartOf(kink, x);
      if (active.pieces.empty()) continue;
      model.usesOfKinks.push_back({{std::ssize(slopes), factor * kink.weight}});
      model.kinks.push_back(std::move(active));
    }
    model.groups.push_back(group);
    slopes.push_back(factor == 0 ? SparseVector() : sparseOf(factor * gradient));
  };
  for (Index i = 0; i < q; ++i) addPiece(0, 1 / unit, at.gradients.col(i), kinksOf(i));
  for (Index k = 0; k < at.constraints.size(); ++k) {
    if (!binds(constraintNear(shape.constraints, at.units, k), at.constraints[k])) continue;
    const double steepness = steepnessOf(at.normals.col(k), kinksOf(q + k), x);
    if (steepness == 0) continue;
    const bool isEquality = shape.constraints[k].isEquality;
    const Index group = model.groups.back() + 1;
    addPiece(group, 0, at.normals.col(k), {});
    addPiece(group, kPriceOfConstraints / steepness, at.normals.col(k), isEquality ? none : kinksOf(q + k));
    if (isEquality) addPiece(group, -kPriceOfConstraints / steepness, at.normals.col(k), {});
  }
  model.levels.setZero(std::ssize(slopes));
  return -unit * minimiseByInteriorPoint(model, execution).step;
}

}  // namespace smop
