#include <algorithm>
#include <array>
#include <cmath>
#include <queue>

#include "core/base/random.h"
#include "core/base/statistics.h"
#include "core/front/geometry/gap_planner.h"
#include "core/metrics/point_tree.h"

namespace smop {
namespace {

/// The outline has this many points for each objective, which is enough to show a surface's shape.
constexpr Index kOutlinePointsPerObjective = 14;
/// A round adds at most this share of the points, so that later guesses have near points to start from.
constexpr double kGrowthPerRound = 0.5;
/// Guesses beyond the known points often find nothing. They get this share of a round, and more while they succeed.
constexpr double kLeastVentures = 0.04;
constexpr double kMostVentures = 0.35;
/// Shares of a guess's clearance: how far its point may end from the aim without being steered there, and how near to
/// another point it may end and still be kept.
constexpr double kLeeway = 0.35;
constexpr double kLeastSeparation = 0.45;
/// Closer points are the same point.
constexpr double kLeastClearance = 1e-7;

/// A weighted sum of up to three of the front's points, in x and in the objectives alike.
struct Blend {
  std::array<Index, 3> points = {};
  std::array<double, 3> weights = {};
  bool isVenture = false;
  double clearance = 0;  ///< From all points and aims; too large until it has been looked up.

  template <typename Of>
  Vector of(const Of& part) const {
    return weights[0] * part(points[0]) + weights[1] * part(points[1]) + weights[2] * part(points[2]);
  }
};

/// Fills a surface by always aiming at the emptiest place between neighbouring points.
///
/// A descent moves along (1, ..., 1) in scaled objective space, so places are measured across that direction. An aim
/// that is missed counts as a point from then on, which keeps later guesses out of holes. A guess minimises just the
/// objectives that its points did, which fills the edges and faces of a convex front; on others some guesses venture
/// beyond the points. A round takes O(n log n).
class SurfacePlanner final : public GapPlanner {
 public:
  SurfacePlanner(std::uint64_t seed, bool isConvex) : seed_(seed), isConvex_(isConvex) {}

  std::vector<Guess> outline(const ScaledFront& front, const Execution& execution) override {
    constexpr Index kMostOutlineRounds = 12;
    const Index missing = std::min(front.room(), kOutlinePointsPerObjective * front.unit.rows() - front.size());
    return missing > 0 && outlineRounds_++ < kMostOutlineRounds ? plan(front, missing, execution)
                                                                : std::vector<Guess>();
  }

  std::vector<Guess> fill(const ScaledFront& front, const std::vector<bool>& /*reserved*/,
                          const Execution& execution) override {
    constexpr Index kLeastGuesses = 16;  // Some always fail, and the last points should not take a round each.
    return plan(front, std::max(front.room(), kLeastGuesses), execution);
  }

  double separation(const ScaledFront& /*front*/) const override { return kLeastSeparation * lastClearance_; }
  Matrix covered(const ScaledFront& front) override { return front.unit; }

  /// The distance that most points are within from their nearest neighbour.
  double resolution(const ScaledFront& front) const override {
    constexpr double kMostPoints = 0.75;
    const Matrix across = acrossOf(front.unit);
    const PointTree tree(across);
    std::vector<double> distances;
    for (const auto point : across.colwise())
      distances.push_back((across.col(tree.nearest(point, 2).back()) - point).norm());
    // A few scattered points say nothing of what lies between them.
    const auto outline = static_cast<double>(std::max(front.size(), kOutlinePointsPerObjective * across.rows()));
    const double coarsest = std::pow(outline, -1 / std::max(1.0, static_cast<double>(across.rows() - 1)));
    return std::max(std::min(quantile(std::move(distances), kMostPoints), coarsest), front.spacing() / 2);
  }

 private:
  struct Aim {
    Vector values;
    double clearance = 0;
    bool isVenture = false;
  };

  static Matrix acrossOf(const Matrix& unit) { return unit.rowwise() - unit.colwise().mean(); }

  std::vector<Guess> plan(const ScaledFront& front, Index room, const Execution& execution) {
    const Matrix across = acrossOf(front.unit);
    PointTree taken(across);
    std::vector<Blend> blends = blendsOf(front, across, taken, execution);
    noteMisses(front, taken);
    for (const Vector& miss : misses_) taken.add(acrossOf(front.extent.normalised(miss)));

    const Index wanted = std::min(
        room, std::max(static_cast<Index>(kGrowthPerRound * static_cast<double>(front.size())), 2 * across.rows()));
    auto ventures = 1 + static_cast<Index>(ventureShare_ * static_cast<double>(wanted));
    std::vector<std::pair<float, std::uint32_t>> ranking(blends.size());  // Small, to stay in the cache.
    for (std::uint32_t k = 0; k < ranking.size(); ++k) ranking[k] = {blends[k].clearance, k};
    std::priority_queue emptiest(std::less<>{}, std::move(ranking));
    std::vector<Guess> guesses;
    while (std::ssize(guesses) < wanted && !emptiest.empty()) {
      const std::uint32_t number = emptiest.top().second;
      Blend& blend = blends[number];
      emptiest.pop();
      if (blend.isVenture && ventures == 0) continue;
      execution.throwIfStopped();
      const Vector place = blend.of([&](Index p) { return across.col(p); });
      blend.clearance = taken.distanceTo(place);
      if (blend.clearance < kLeastClearance) continue;
      // Being nearly the emptiest is as good, and spares most second looks.
      constexpr double kNearly = 0.95;
      if (!emptiest.empty() && blend.clearance < kNearly * emptiest.top().first) {
        emptiest.emplace(blend.clearance, number);
        continue;
      }
      taken.add(place);
      ventures -= blend.isVenture ? 1 : 0;
      lastClearance_ = blend.clearance;
      guesses.push_back(guessOf(front, blend));
      aims_.push_back({guesses.back().aim, blend.clearance, blend.isVenture});
    }
    return guesses;
  }

  void noteMisses(const ScaledFront& front, const PointTree& points) {
    double ventures = 1;
    double successes = 0;
    for (Aim& aim : std::exchange(aims_, {})) {
      const double distance = points.distanceTo(acrossOf(front.extent.normalised(aim.values)));
      if (distance > aim.clearance / 2) misses_.push_back(std::move(aim.values));
      ventures += static_cast<double>(aim.isVenture);
      successes += static_cast<double>(aim.isVenture && distance <= aim.clearance / 2);
    }
    if (ventures > 1) ventureShare_ = std::clamp(successes / ventures, kLeastVentures, kMostVentures);
  }

  std::vector<Blend> blendsOf(const ScaledFront& front, const Matrix& across, const PointTree& tree,
                              const Execution& execution) {
    std::vector<std::vector<Blend>> parts(front.size());  // Each run fills that of its first point.
    const std::uint64_t roundSeed = Random(seed_, Stream::Partners, rounds_++).bits();
    execution.forEachRun(front.size(), [&](Index first, Index end) {
      Random random(roundSeed, Stream::Partners, first);
      for (Index p = first; p < end; ++p) addBlendsAround(p, across, tree, random, parts[first]);
    });
    std::vector<Blend> blends;
    for (const std::vector<Blend>& part : parts) blends.insert(blends.end(), part.begin(), part.end());
    return blends;
  }

  void addBlendsAround(Index p, const Matrix& across, const PointTree& tree, Random& random,
                       std::vector<Blend>& blends) const {
    constexpr Index kMostNeighbours = 12;
    constexpr double kThird = 1.0 / 3;
    const std::vector<Index> near = tree.nearest(across.col(p), 1 + std::min(2 * across.rows() + 2, kMostNeighbours));
    const auto neighbour = [&] { return near[1 + random.below(std::ssize(near) - 1)]; };
    Vector place(across.rows());
    const auto add = [&](Blend blend) {
      place = blend.weights[0] * across.col(p) + blend.weights[1] * across.col(blend.points[1]) +
              blend.weights[2] * across.col(blend.points[2]);
      blend.clearance = kInfinity;
      for (const Index other : near)
        blend.clearance = std::min(blend.clearance, (across.col(other) - place).squaredNorm());
      blend.clearance = std::sqrt(blend.clearance);
      blends.push_back(blend);
    };
    // A pair of neighbours is mostly seen from both sides. The farthest one may be seen from here only.
    for (const Index other : near) {
      if (other > p || (other == near.back() && other != p)) add({{p, other, p}, {0.5, 0.5, 0}});
    }
    for (Index k = 1; k < across.rows(); ++k) add({{p, neighbour(), neighbour()}, {kThird, kThird, kThird}});
    // In case the points are in clusters.
    const double share = random.uniform(0, 0.5);
    add({{p, random.below(across.cols()), p}, {1 - share, share, 0}, true});
    if (!isConvex_) add({{p, neighbour(), neighbour()}, {1 + 2 * kThird, -kThird, -kThird}, true});
  }

  static Guess guessOf(const ScaledFront& front, const Blend& blend) {
    Guess guess{.x = blend.of([&](Index p) -> const Vector& { return front.points[p].x; }),
                .aim = blend.of([&](Index p) -> const Vector& { return front.points[p].values; }),
                .support = {},
                .strictness = kSurfaceStrictness,
                .leeway = kLeeway * blend.clearance};
    for (const Index p : blend.points) {
      guess.support |= front.points[p].support;
      if (!blend.isVenture && std::ranges::count(guess.neighbours, p) == 0) guess.neighbours.push_back(p);
      if (p != blend.points[0]) guess.tradeOff = std::min(guess.tradeOff, front.tradeOffBetween(blend.points[0], p));
      guess.radius = std::max(guess.radius, 2 * (front.points[p].x - guess.x).norm());
    }
    return guess;
  }

  std::uint64_t seed_;
  bool isConvex_;
  std::uint64_t rounds_ = 0;
  Index outlineRounds_ = 0;
  std::vector<Aim> aims_;  ///< Of the last round.
  std::vector<Vector> misses_;
  double ventureShare_ = kMostVentures;
  double lastClearance_ = 0;
};

}  // namespace

std::unique_ptr<GapPlanner> makeSurfacePlanner(std::uint64_t seed, bool isConvex) {
  return std::make_unique<SurfacePlanner>(seed, isConvex);
}

}  // namespace smop
