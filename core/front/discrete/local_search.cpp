#include "core/front/discrete/local_search.h"

#include <algorithm>
#include <cmath>

#include "core/front/discrete/moves.h"
#include "core/solver/scalarisation.h"

namespace smop {
namespace {

std::vector<Evaluation> lookAtMoves(const Vector& x, const std::vector<Move>& moves, Lookout& lookout) {
  std::vector<Vector> xs;
  for (const Move& move : moves) xs.push_back(moved(x, move));
  return lookout.look(xs);
}

class PairScreen {
 public:
  PairScreen(const FrontPoint& point, const Lookout& lookout) : point_(point), lookout_(lookout) {}

  bool promises(const Evaluation& first, const Evaluation& second) {
    for (Index k = 0; k < point_.constraints.size(); ++k) {
      const double value = first.constraints[k] + second.constraints[k] - point_.constraints[k];
      if (excessOf(lookout_.shape().constraints[k], value) > kFeasibilityTolerance) return false;
    }
    values_ = first.values + second.values - point_.values;
    return (values_.array() < point_.values.array()).any() && values_.allFinite() && !lookout_.isBeaten(values_);
  }

 private:
  const FrontPoint& point_;
  const Lookout& lookout_;
  Vector values_;
};

/// What a walk minimises.
class WalkMerit {
 public:
  /// The penalties start such that a typical move changes each about as much as it changes the objectives.
  WalkMerit(const Shape& shape, const Evaluation& start, const std::vector<Evaluation>& neighbours, const Vector& scale,
            Random& random)
      : shape_(shape), weights_(scale), reference_(start.values), isChebyshev_(random.below(2) == 0) {
    constexpr double kReach = 0.1;
    for (Index i = 0; i < scale.size(); ++i) {
      if (isChebyshev_) reference_[i] += kReach * random.normal() / scale[i];
      if (!isChebyshev_) weights_[i] *= std::pow(std::log(1 - random.uniform()), 2);
    }
    Eigen::ArrayXd changes = Eigen::ArrayXd::Zero(start.constraints.size());
    Eigen::ArrayXd effects = changes;
    for (const Evaluation& at : neighbours) {
      if (!at.isFinite()) continue;
      const Eigen::ArrayXd change = (at.constraints - start.constraints).array().abs();
      changes += change;
      effects += (change > 0).cast<double>() * std::abs(ofObjectives(at) - ofObjectives(start));
    }
    penalties_ = (changes > 0 && effects > 0).select(effects / changes, 1 / changes.max(1));
    floors_ = 1e-3 * penalties_;
  }

  double of(const Evaluation& at) const {
    double merit = ofObjectives(at);
    for (Index k = 0; k < penalties_.size(); ++k) merit += penalties_[k] * violation(at, k);
    return at.isFinite() ? merit : kInfinity;
  }

  void adaptTo(const Evaluation& at) {
    constexpr double kGrowth = 1.3;
    const bool isAllowed = isFeasible(shape_, at);
    for (Index k = 0; k < penalties_.size(); ++k) {
      if (violation(at, k) > kFeasibilityTolerance * shape_.constraints[k].unit) penalties_[k] *= kGrowth;
      if (isAllowed) penalties_[k] = std::max(floors_[k], penalties_[k] / kGrowth);
    }
  }

 private:
  double ofObjectives(const Evaluation& at) const {
    constexpr double kShareOfOthers = 0.05;
    const auto scaled = weights_.cwiseProduct(at.values - reference_);
    return isChebyshev_ ? scaled.maxCoeff() + kShareOfOthers * scaled.sum() : scaled.sum();
  }

  double violation(const Evaluation& at, Index k) const {
    return excessOf(shape_.constraints[k], at.constraints[k]) * shape_.constraints[k].unit;
  }

  const Shape& shape_;
  Vector weights_;
  Vector reference_;
  bool isChebyshev_;
  Eigen::ArrayXd penalties_;
  Eigen::ArrayXd floors_;
};

}  // namespace

Index exploreNeighbours(const FrontPoint& point, Lookout& lookout, Random& random) {
  constexpr Index kMostPaired = 600;
  constexpr Index kScreensPerLook = 40;
  constexpr Index kRandomPairs = 64;
  std::vector<Move> moves = movesFrom(lookout.shape(), point.x, random);
  random.shuffle(moves);
  const std::vector<Evaluation> singles = lookAtMoves(point.x, moves, lookout);
  const Index paired = std::min(kMostPaired, std::ssize(moves));
  const Index pairs = paired * (paired - 1) / 2;
  PairScreen screen(point, lookout);
  std::vector<Vector> xs;
  for (Index a = 0; a < paired && std::ssize(xs) < paired + 2 * kRandomPairs; ++a) {
    for (Index b = a + 1; b < paired; ++b) {
      if (moves[a].variable != moves[b].variable &&
          (random.below(pairs) < kRandomPairs || screen.promises(singles[a], singles[b])))
        xs.push_back(moved(moved(point.x, moves[a]), moves[b]));
    }
  }
  lookout.look(xs);
  return std::ssize(moves) + std::ssize(xs) + pairs / kScreensPerLook;
}

void walkFrom(Vector x, const Vector& scale, Index looks, Lookout& lookout, Random& random) {
  constexpr Index kLongestTenure = 8;
  const Shape& shape = lookout.shape();
  const Index end = lookout.looks() + looks;
  const Evaluation start = lookout.look({x}).front();
  if (!start.isFinite()) return;
  std::optional<WalkMerit> merit;
  std::vector<Index> tabuUntil(x.size());
  for (Index step = 1; lookout.looks() < end; ++step) {
    std::vector<Move> moves = movesFrom(shape, x, random);
    std::erase_if(moves, [&](const Move& move) { return tabuUntil[move.variable] >= step; });
    random.shuffle(moves);
    const std::vector<Evaluation> results = lookAtMoves(x, moves, lookout);
    if (!merit) merit.emplace(shape, start, results, scale, random);
    std::vector<double> merits;
    for (const Evaluation& at : results) merits.push_back(merit->of(at));
    const auto best = std::ranges::min_element(merits);
    if (best == merits.end() || !(*best < kInfinity)) return;
    const Move& move = moves[best - merits.begin()];
    x[move.variable] = move.value;
    tabuUntil[move.variable] = step + std::min(x.size() / 2, 1 + random.below(kLongestTenure));
    merit->adaptTo(results[best - merits.begin()]);
  }
}

}  // namespace smop
