#include "core/problem/exact_points.h"

#include <algorithm>
#include <cmath>

#include "core/problem/feasibility.h"

namespace smop {
namespace {

/// The first steps keep all that binds, which loses nothing to first order. Later ones only mend what is broken.
constexpr int kStepsKeepingActiveSet = 5;
constexpr int kMostExactSteps = 24;
// Shares of how far the exact constraint was from its stand-in.
constexpr double kFirstAimInside = 0.02;
constexpr double kRoomAllowed = 0.2;

/// One point on its way onto the exact constraints.
class Landing {
 public:
  Landing(const Shape& shape, const ExactPoint& smooth) : shape_(shape), smooth_(smooth), x_(smooth.x) {}

  const Vector& x() const { return x_; }
  bool hasNormals() const { return normals_.size() > 0; }
  void setNormals(Matrix normals) { normals_ = std::move(normals); }

  /// Takes the exact evaluation at x. Returns whether another step is worth making.
  bool judge(Evaluation at, std::optional<ExactPoint>& result) {
    if (!at.isFinite()) return false;
    at_ = std::move(at);
    if (steps_ == 0) {
      miss_ = (at_.constraints - smooth_.constraints).cwiseAbs().cwiseMax(at_.constraints);
      aims_ = kFirstAimInside * miss_;
    }
    bool hasRoom = false;
    bool isBroken = false;
    for (Index k = 0; k < miss_.size(); ++k) {
      isBroken = isBroken || breaks(k);
      hasRoom =
          hasRoom || (shape_.constraints[k].isSmoothed && wasBinding(k) &&
                      at_.constraints[k] < -kRoomAllowed * miss_[k] - aims_[k] - kFeasibilityTolerance * unitOf(k));
      if (steps_ > 0 && breaks(k)) aims_[k] = std::max(2 * aims_[k], kFirstAimInside * at_.constraints[k]);
    }
    if (!isBroken) result = {x_, at_.values, at_.asStated, unitsAsStated()};
    return steps_ < kStepsKeepingActiveSet ? isBroken || hasRoom : !result && steps_ < kMostExactSteps;
  }

  void step() {
    constexpr double kLongestStep = 0.25;
    const bool keepsActiveSet = steps_++ < kStepsKeepingActiveSet;
    std::vector<Index> rows;
    std::vector<double> changes;
    for (Index k = 0; k < miss_.size(); ++k) {
      const ConstraintShape& constraint = shape_.constraints[k];
      wasBroken_[k] = wasBroken_[k] || breaks(k);
      if (!constraint.isEquality && !wasBroken_[k] && !(keepsActiveSet && wasBinding(k))) continue;
      const double inside = kFeasibilityMargin * unitOf(k) + (constraint.isSmoothed ? aims_[k] : 0);
      rows.push_back(k);
      changes.push_back(-at_.constraints[k] - (constraint.isEquality ? 0 : inside));
    }
    const Vector scales = variableScales(shape_, x_);
    Vector free = scales;
    Vector move = Vector::Zero(x_.size());
    while (holdAtBounds(move, keepsActiveSet, free) || move.isZero(0)) {
      move = shortestStepBy(Eigen::Map<Vector>(changes.data(), std::ssize(changes)),
                            normals_(Eigen::indexing::all, rows), free);
      if (move.isZero(0)) return;
    }
    if (move.cwiseQuotient(scales).cwiseAbs().maxCoeff() <= kLongestStep && move.allFinite())
      x_ = confined(shape_, x_ + move);
  }

 private:
  ConstraintShape near(Index k) const { return constraintNear(shape_.constraints, smooth_.units, k); }
  double unitOf(Index k) const { return near(k).unit; }
  bool wasBinding(Index k) const { return binds(near(k), smooth_.constraints[k]); }

  bool breaks(Index k) const {
    if (shape_.constraints[k].isSmoothed && !shape_.constraints[k].isEquality) return at_.constraints[k] > 0;
    return excessOf(near(k), at_.constraints[k]) > kFeasibilityTolerance;
  }

  /// Holds the variables on bounds that the move would cross, or all on bounds. Returns whether any is new.
  bool holdAtBounds(const Vector& move, bool holdsAll, Vector& free) const {
    const Index before = (free.array() == 0).count();
    for (Index j = 0; j < shape_.lower.size(); ++j) {
      if ((isOnBound(x_[j], shape_.lower[j], shape_.upper[j]) && (holdsAll || move[j] < 0)) ||
          (isOnBound(x_[j], shape_.upper[j], shape_.lower[j]) && (holdsAll || move[j] > 0)))
        free[j] = 0;
    }
    return (free.array() == 0).count() > before;
  }

  /// A count cannot come as near to its limit as a smooth function can, so its unit is such that it still binds.
  Vector unitsAsStated() const {
    Vector units(miss_.size());
    for (Index k = 0; k < units.size(); ++k) {
      const double distance = std::abs(at_.asStated[k]);
      const bool isAtLimit = wasBinding(k) || wasBroken_[k];
      units[k] = !shape_.constraints[k].isSmoothed ? unitOf(k)
                 : isAtLimit                       ? std::max(unitOf(k), 2 * distance / kBindingTolerance)
                                                   : std::min(unitOf(k), std::max(distance, kEpsilon));
    }
    return units;
  }

  const Shape& shape_;
  const ExactPoint& smooth_;
  Vector x_;
  Evaluation at_;
  Matrix normals_;
  Vector miss_;
  Vector aims_;  ///< How far inside each constraint.
  std::vector<bool> wasBroken_ = std::vector<bool>(shape_.constraints.size());
  int steps_ = 0;
};

}  // namespace

void makeExact(std::span<const ExactPoint> smooth, const Evaluator& evaluator,
               std::span<std::optional<ExactPoint>> exact) {
  std::vector<Landing> landings;
  for (const ExactPoint& point : smooth) landings.emplace_back(evaluator.shape(), point);
  std::vector<Index> open = indices(std::ssize(smooth));
  const auto evaluate = [&](Need need) {
    std::vector<Vector> xs;
    for (const Index p : open) xs.push_back(landings[p].x());
    std::vector<Evaluation> results = evaluator.evaluateFully(xs, need);
    evaluator.account().count(Accounting::AsPublished,
                              {std::ssize(xs) * evaluator.termsIn(evaluator.shape().termCounts)});
    return results;
  };
  while (!open.empty()) {
    std::vector<Index> moving;
    for (Index k = 0; Evaluation & at : evaluate(Need::Exact)) {
      const Index p = open[k++];
      if (landings[p].judge(std::move(at), exact[p])) moving.push_back(p);
    }
    open = std::move(moving);
    if (!open.empty() && !landings[open.front()].hasNormals()) {
      for (Index k = 0; Evaluation & at : evaluate(Need::Gradients))
        landings[open[k++]].setNormals(std::move(at.normals));
    }
    for (const Index p : open) landings[p].step();
  }
}

}  // namespace smop
