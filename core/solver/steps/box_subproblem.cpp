#include "core/solver/steps/box_subproblem.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>

#include "core/solver/steps/cholesky.h"
#include "core/solver/steps/interior_point.h"

namespace smop {
namespace {

/// Shares of a quantity's size below which it is taken for rounding. A piece that stops a move is clearly independent
/// of those that are tied already.
constexpr double kDependent = 1e-13;
constexpr double kRising = 1e-12;

constexpr double kWorkPerSlope = 20;  ///< In each pass.
constexpr double kLeastPasses = 4;

/// The moves that keep held variables on their bounds and tied pieces tied.
struct Face {
  std::span<const Index> free;  ///< Eigen would copy a vector at each use.
  Matrix slopes;                ///< Of all pieces, in the free variables.
  Matrix basis;                 ///< Orthonormal, of the ties' normals.
  Matrix factor;                ///< The normals are basis × factor.

  /// Modified Gram-Schmidt against the first `columns` of the basis, twice over.
  void project(Vector& v, Index columns) const {
    for (int pass = 0; pass < 2; ++pass) {
      for (Index k = 0; k < columns; ++k) v -= basis.col(k).dot(v) * basis.col(k);
    }
  }
  Vector projected(Vector v) const {
    project(v, basis.cols());
    return v;
  }
};

/// In each group one largest piece leads, and others may be tied with it.
class ActiveSet {
 public:
  ActiveSet(const PiecewiseModel& model, const Execution& execution)
      : model_(model),
        execution_(execution),
        slopes_(Matrix::Zero(model.low.size(), model.levels.size())),
        weights_(Vector::Zero(model.levels.size())) {
    for (Index k = 0; k < slopes_.cols(); ++k) {
      for (const auto& [j, value] : model.slopes[k]) slopes_(j, k) = value;
    }
    restartAt(Vector::Zero(model.low.size()));
    for (const Index leader : leaders_) weights_[leader] = 1;
  }

  /// None if it would take more operations than that.
  std::optional<PiecewiseStep> solve(double mostWork) {
    constexpr int kMostInexactSteps = 3;
    const Index size = step_.size() + model_.levels.size();
    int inexactSteps = 0;
    for (Index pass = 0; pass < 30 + 5 * size && idlePasses_ < 10 + 2 * size; ++pass, ++idlePasses_) {
      execution_.throwIfStopped();
      mostWork -= workOfPass();
      if (mostWork < 0) return std::nullopt;
      const Face face = currentFace();
      const Vector gradient = leadingGradient();
      const Vector downhill = -face.projected(gradient(face.free));
      if (inexactSteps >= kMostInexactSteps || !(downhill.norm() > kDependent * gradient(face.free).norm())) {
        if (!release(face, gradient)) break;
        inexactSteps = 0;
        continue;
      }
      const auto [direction, isExact] = newtonDirection(face, downhill);
      const bool wasStopped = move(face, direction, -downhill.dot(direction));
      inexactSteps = wasStopped ? 0 : isExact ? kMostInexactSteps : inexactSteps + 1;
    }
    return PiecewiseStep{step_, weights_};
  }

 private:
  void restartAt(Vector step) {
    step_ = std::move(step);
    leaders_ = model_.largestOfGroups(model_.levels + slopes_.transpose() * step_);
    ties_.clear();
    isHeld_ = step_.array() <= model_.low.array() || step_.array() >= model_.high.array();
  }

  double workOfPass() const {
    const auto free = static_cast<double>((!isHeld_).count());
    const auto ties = static_cast<double>(ties_.size());
    return free * (free * (free / 3 + kWorkPerSlope) + 8 * ties * (free + ties)) +
           kWorkPerSlope * static_cast<double>(slopes_.size());
  }

  Index leaderOf(Index piece) const { return leaders_[model_.groups[piece]]; }

  double valueOf(Index piece) const { return model_.levels[piece] + slopes_.col(piece).dot(step_); }

  Vector leadingGradient() const {
    Vector gradient = model_.hessian * step_;
    for (const Index leader : leaders_) gradient += slopes_.col(leader);
    return gradient;
  }

  /// Drops the ties that follow from the others.
  Face currentFace() {
    free_.clear();
    for (Index j = 0; j < step_.size(); ++j) {
      if (!isHeld_[j]) free_.push_back(j);
    }
    const std::span<const Index> free = free_;
    const Index most = std::ssize(ties_);
    Face face{free, slopes_(free, Eigen::indexing::all), Matrix(std::ssize(free), most), Matrix::Zero(most, most)};
    Index kept = 0;
    Vector normal;
    Vector rest;
    std::erase_if(ties_, [&](Index tie) {
      rest = normal = face.slopes.col(tie) - face.slopes.col(leaderOf(tie));
      face.project(rest, kept);
      const double length = rest.norm();
      if (!(length > kDependent * normal.norm())) return true;
      face.basis.col(kept) = rest / length;
      for (Index k = 0; k <= kept; ++k) face.factor(k, kept) = face.basis.col(k).dot(normal);
      ++kept;
      return false;
    });
    face.basis.conservativeResize(Eigen::NoChange, kept);
    face.factor.conservativeResize(kept, kept);
    return face;
  }

  /// Also says whether the model is convex on the face. If not, its curvature is raised until it is.
  std::pair<Vector, bool> newtonDirection(const Face& face, const Vector& downhill) const {
    constexpr double kFaintRidge = 1e-9;  // Turns a flat direction into a step far beyond the box.
    constexpr int kMostShifts = 12;
    Matrix curvature = model_.hessian.within(face.free, step_.size());
    const double ridge = kFaintRidge * downhill.norm() / (model_.high - model_.low).maxCoeff();
    const double size = curvature.cwiseAbs().maxCoeff();
    if (size == 0) return {downhill, true};
    if (face.basis.cols() > 0) {
      // P H P for the projection P onto the face, with a positive multiple of I - P in place of what that removes.
      Matrix images = curvature * face.basis;
      images.noalias() -= face.basis * (face.basis.transpose() * images / 2);
      curvature.noalias() -= images * face.basis.transpose();
      curvature.noalias() -= face.basis * images.transpose();
      curvature.noalias() += ((curvature.cwiseAbs().maxCoeff() + ridge) * face.basis) * face.basis.transpose();
    }
    Cholesky::Sum sum{.parts = {{1, &curvature}}, .shift = ridge + kDependent * size};
    for (int attempt = 0; attempt < kMostShifts; ++attempt) {
      const Cholesky factor(sum, execution_);
      if (factor.isPositiveDefinite()) return {face.projected(factor.solve(downhill)), attempt == 0};
      sum.shift = std::max({8 * sum.shift, 1e-6 * size, -1.5 * curvature.diagonal().minCoeff()});
    }
    return {downhill, false};
  }

  struct Obstacle {
    double length = kInfinity;
    Index variable = -1;
    Index piece = -1;
  };

  Obstacle firstObstacle(const Face& face, const Vector& direction) const {
    Obstacle first;
    const double size = direction.norm();
    for (Index k = 0; k < direction.size(); ++k) {
      const Index j = face.free[k];
      if (!(std::abs(direction[k]) > kDependent * size)) continue;
      const double length = ((direction[k] > 0 ? model_.high : model_.low)[j] - step_[j]) / direction[k];
      if (length < first.length) first = {length, j};
    }
    const Vector rates = face.slopes.transpose() * direction;
    for (Index k = 0; k < rates.size(); ++k) {
      const Index leader = leaderOf(k);
      const double rate = rates[k] - rates[leader];
      if (!(rate > 0) || std::ranges::count(ties_, k) > 0) continue;
      const double length = std::max(0.0, valueOf(leader) - valueOf(k)) / rate;
      if (length < first.length && rate > kRising * size * (face.slopes.col(k).norm() + face.slopes.col(leader).norm()))
        first = {length, -1, k};
    }
    return first;
  }

  /// To the least value along the direction, or to an obstacle. Returns whether one was met.
  bool move(const Face& face, const Vector& direction, double slope) {
    Vector whole = Vector::Zero(step_.size());
    whole(face.free) = direction;
    const double curvature = whole.dot(model_.hessian * whole);
    const double ideal = curvature > 0 ? -slope / curvature : kInfinity;
    const Obstacle obstacle = firstObstacle(face, direction);
    const double length = std::min(ideal, obstacle.length);
    if (!(slope < 0 && std::isfinite(length))) return false;
    const Vector from = std::exchange(step_, inBox(step_ + length * whole));
    if (step_ != from) idlePasses_ = 0;
    if (ideal < obstacle.length) return false;
    if (obstacle.piece >= 0) {
      tie(obstacle.piece);
    } else if (!leap(from, whole, ideal)) {
      step_[obstacle.variable] = (whole[obstacle.variable] > 0 ? model_.high : model_.low)[obstacle.variable];
      isHeld_[obstacle.variable] = true;
    }
    return true;
  }

  Vector inBox(const Vector& step) const { return step.cwiseMax(model_.low).cwiseMin(model_.high); }

  /// Meeting many bounds one at a time is slow, so this tries sliding along the box.
  bool leap(const Vector& from, const Vector& direction, double ideal) {
    constexpr Index kFewFree = 6;
    constexpr double kBoxesAcross = 30;
    if ((!isHeld_).count() <= kFewFree) return false;
    const double far = kBoxesAcross * (model_.high - model_.low).maxCoeff() / direction.cwiseAbs().maxCoeff();
    Vector slid = inBox(from + std::min(ideal, far) * direction);
    const double now = model_.valueAt(step_);
    if (!(model_.valueAt(slid) < now - kRising * std::abs(now))) return false;
    restartAt(std::move(slid));
    idlePasses_ = 0;
    return true;
  }

  /// The flatter piece leads, so that a steep penalty does not drown the gradient in rounding.
  void tie(Index piece) {
    Index& leader = leaders_[model_.groups[piece]];
    if (slopes_.col(piece).squaredNorm() < slopes_.col(leader).squaredNorm()) std::swap(piece, leader);
    ties_.push_back(piece);
  }

  /// At a face's minimum, lets go of what holds the step back. Returns whether there was anything.
  bool release(const Face& face, const Vector& gradient) {
    const Vector multipliers =
        face.factor.triangularView<Eigen::Upper>().solve(-face.basis.transpose() * gradient(face.free));
    Vector weights = Vector::Zero(model_.levels.size());
    for (const Index leader : leaders_) weights[leader] = 1;
    for (Index k = 0; k < multipliers.size(); ++k) {
      weights[ties_[k]] = multipliers[k];
      weights[leaderOf(ties_[k])] -= multipliers[k];
    }
    if (!weights.allFinite()) return false;
    weights_ = weights.cwiseMax(0).cwiseMin(1);
    return releasePiece(face, weights, kDependent * gradient(face.free).norm()) || releaseBounds(weights);
  }

  bool releasePiece(const Face& face, const Vector& weights, double rounding) {
    double worst = -rounding;
    Index chosen = -1;
    bool isLeader = false;
    for (Index k = 0; k < std::ssize(ties_); ++k) {
      for (const Index piece : {ties_[k], leaderOf(ties_[k])}) {
        const double pull = weights[piece] * face.factor.col(k).norm();
        if (pull < worst) std::tie(worst, chosen, isLeader) = std::tuple(pull, k, piece != ties_[k]);
      }
    }
    if (chosen < 0) return false;
    if (isLeader) leaders_[model_.groups[ties_[chosen]]] = ties_[chosen];
    ties_.erase(ties_.begin() + chosen);
    return true;
  }

  /// All at once, unless that has led nowhere.
  bool releaseBounds(const Vector& weights) {
    const Vector curvature = model_.hessian * step_;
    const Vector slope = slopes_ * weights + curvature;
    const Vector rounding = kRising * (slopes_.cwiseAbs() * weights.cwiseAbs() + curvature.cwiseAbs());
    Vector pulls = Vector::Zero(slope.size());
    for (Index j = 0; j < slope.size(); ++j) {
      const bool hasRoom = slope[j] > 0 ? step_[j] > model_.low[j] : step_[j] < model_.high[j];
      if (isHeld_[j] && hasRoom && std::abs(slope[j]) > rounding[j]) pulls[j] = std::abs(slope[j]);
    }
    Index strongest = 0;
    if (pulls.maxCoeff(&strongest) == 0) return false;
    if (std::exchange(lastRelease_, step_) == step_) {
      isHeld_[strongest] = false;
    } else {
      isHeld_ = isHeld_ && pulls.array() == 0;
    }
    return true;
  }

  const PiecewiseModel& model_;
  const Execution& execution_;
  Matrix slopes_;
  Vector step_;
  Vector weights_;
  std::vector<Index> leaders_;
  std::vector<Index> ties_;
  std::vector<Index> free_;  ///< Of the current face.
  Eigen::ArrayX<bool> isHeld_;
  Vector lastRelease_ = Vector::Constant(model_.low.size(), kUndefined);
  Index idlePasses_ = 0;  ///< Since the step last moved. Many mean that the method is cycling.
};

}  // namespace

PiecewiseStep minimise(const PiecewiseModel& model, const Execution& execution) {
  const double mostWork = model.low.size() <= kFewVariables ? kInfinity : workOfInteriorPoint(model);
  const bool affordsPasses =
      kLeastPasses * kWorkPerSlope * static_cast<double>(model.low.size() * model.levels.size()) < mostWork;
  if (model.kinks.empty() && affordsPasses) {
    if (std::optional<PiecewiseStep> step = ActiveSet(model, execution).solve(mostWork)) return std::move(*step);
  }
  return minimiseByInteriorPoint(model, execution);
}

}  // namespace smop
