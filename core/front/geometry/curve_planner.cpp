#include <algorithm>
#include <cmath>
#include <map>
#include <queue>

#include "core/base/random.h"
#include "core/front/geometry/gap_planner.h"
#include "core/front/geometry/interpolation.h"
#include "core/front/geometry/stretch.h"

namespace smop {
namespace {

/// The outline has no gap wider than this share of the front, so any wider hole is found with it.
constexpr Index kOutlineGaps = 8;
/// A gap that is to get this many parts is coarse. Later guesses are interpolated from its point and inherit the
/// error, so that is held to a stricter tolerance.
constexpr Index kCoarseParts = 8;
constexpr double kCoarseStrictness = 0.4;

/// A corrected point may end this share of its gap from where it was aimed, and still leave the front even.
constexpr double kLeewayInGap = 0.15;

/// x that moves this many times faster in one gap than in the next has jumped to another branch.
constexpr double kLargestSpeedRatio = 4;

/// Beside a hole the front is often almost flat, and a loose tolerance would pass points that are not on it.
constexpr double kProbeStrictness = 0.01;
/// A hole is searched for a hidden piece in up to this many parts, and again when its edges have moved by one of them.
constexpr double kMostSearchParts = 8;
/// How many spacings the edges of a sample's hole may lie from the true ones.
constexpr double kSampledEdgeError = 8;

/// A front of two objectives as a path.
struct Path {
  const ScaledFront& front;
  std::vector<bool> broken;  ///< For each gap: a guess within it found nothing there.

  Index gapCount() const { return front.size() - 1; }
  double length(Index gap) const { return front.position(gap + 1) - front.position(gap); }
  double distance(Index gap) const { return (front.points[gap + 1].x - front.points[gap].x).norm(); }
  bool isWhole(Index gap) const { return gap >= 0 && gap < gapCount() && !broken[gap]; }

  /// Where the front runs nearly along an axis, neighbours hardly differ in one objective. The error in f goes with
  /// ω², and has to stay below that difference.
  double strictnessIn(Index gap) const {
    constexpr double kSteepShare = 0.01;
    constexpr double kStrictest = 0.1;
    const double lesserShare = (front.unit.col(gap + 1) - front.unit.col(gap)).cwiseAbs().minCoeff() / length(gap);
    return std::clamp(std::sqrt(lesserShare / kSteepShare), kStrictest, 1.0);
  }

  /// A guess on the straight line through a gap's ends; the share may lie outside [0, 1].
  Guess linearGuess(Index gap, double share, double strictness) const {
    const FrontPoint& left = front.points[gap];
    const FrontPoint& right = front.points[gap + 1];
    return {left.x + share * (right.x - left.x),
            left.values + share * (right.values - left.values),
            kBothObjectives,
            distance(gap),
            strictness,

            {},
            kInfinity,
            front.tradeOffBetween(gap, gap + 1)};
  }

  /// Whether a polynomial may pass through both gaps. A much shorter neighbour would magnify its points' errors, and
  /// one in which x moves much faster is a jump between branches.
  bool continues(Index neighbour, Index gap) const {
    constexpr double kLargestLengthRatio = 8;

    return isWhole(neighbour) && kLargestLengthRatio * length(neighbour) > length(gap) &&
           distance(neighbour) * length(gap) < kLargestSpeedRatio * distance(gap) * length(neighbour);
  }

  /// Whether x moves so much faster across a gap than beside it that the gap may hide a hole.
  bool jumps(Index gap) const {
    const auto isFarSlower = [&](Index neighbour) {
      return !isWhole(neighbour) ||
             kLargestSpeedRatio * distance(neighbour) * length(gap) < distance(gap) * length(neighbour);
    };
    return (isWhole(gap - 1) || isWhole(gap + 1)) && isFarSlower(gap - 1) && isFarSlower(gap + 1);
  }

  /// x has a kink wherever a bound or constraint begins or ceases to bind.
  bool bindsAlike(Index point, Index other) const {
    return front.points[point].activeSet == front.points[other].activeSet;
  }

  /// A polynomial through up to six points. Most such guesses are already critical, and cost one evaluation.
  Guess interpolatedGuess(Index gap, double share, double strictness) const {
    constexpr int kNeighboursEachSide = 2;
    Index first = gap;
    Index last = gap + 1;
    for (int pass = 0; pass < kNeighboursEachSide && bindsAlike(gap, gap + 1); ++pass) {
      if (continues(first - 1, gap) && bindsAlike(first - 1, gap)) --first;
      if (continues(last, gap) && bindsAlike(last + 1, gap + 1)) ++last;
    }
    std::vector<double> nodes;
    for (Index p = first; p <= last; ++p) nodes.push_back(front.position(p));
    const Vector factors = LagrangeBasis(std::move(nodes)).at(front.position(gap) + share * length(gap));
    Guess guess = linearGuess(gap, share, strictness);
    Vector x = Vector::Zero(guess.x.size());
    for (Index p = first; p <= last; ++p) x += factors[p - first] * front.points[p].x;
    if ((x - guess.x).norm() < guess.radius / 2) guess.x = std::move(x);
    guess.neighbours = {gap, gap + 1};
    guess.tangent = front.points[gap + 1].x - front.points[gap].x;
    guess.leeway = kLeewayInGap * length(gap);
    return guess;
  }
};

/// A hole is remembered in objective space, so that it outlasts the moving of its edges.
struct Hole {
  Vector inside;
  double probedLength = kInfinity;

  bool liesIn(const ScaledFront& front, Index gap) const {
    const Vector& left = front.points[gap].values;
    const Vector& right = front.points[gap + 1].values;
    return left[0] < inside[0] && inside[0] < right[0] && right[1] < inside[1] && inside[1] < left[1];
  }
};

/// Looks for a hidden piece in the gap, and pushes the pieces on both sides into it by steps of doubling length. Once
/// a step has failed, an edge is no farther off than it has just `moved`.
void probeHole(const Path& path, Index gap, double moved, std::vector<Guess>& guesses) {
  const double spacing = path.front.spacing();
  const double length = path.length(gap);
  const auto parts = static_cast<int>(std::clamp(length / spacing, 2.0, kMostSearchParts));
  for (int part = 1; part < parts && moved > length / kMostSearchParts; ++part)
    guesses.push_back(path.linearGuess(gap, static_cast<double>(part) / parts, kProbeStrictness));
  for (double reach = spacing; reach < std::min(length / 2, 2 * (moved + spacing)); reach *= 2) {
    guesses.push_back(path.isWhole(gap - 1)
                          ? path.linearGuess(gap - 1, 1 + reach / path.length(gap - 1), kProbeStrictness)
                          : path.linearGuess(gap, reach / length, kProbeStrictness));
    guesses.push_back(path.isWhole(gap + 1) ? path.linearGuess(gap + 1, -reach / path.length(gap + 1), kProbeStrictness)
                                            : path.linearGuess(gap, 1 - reach / length, kProbeStrictness));
  }
}

class CurvePlanner final : public GapPlanner {
 public:
  explicit CurvePlanner(Outline outline) : outline_(outline) {}

  std::vector<Guess> outline(const ScaledFront& front, const Execution& /*execution*/) override {
    return plan(front, std::max<Index>(2, front.wanted / kOutlineGaps),
                std::vector<bool>(front.size() - 1, outline_ == Outline::None));
  }

  std::vector<Guess> fill(const ScaledFront& front, const std::vector<bool>& reserved,
                          const Execution& /*execution*/) override {
    return plan(front, 2, reserved);
  }

  /// A gap that is still there after it was split has a hole.
  std::vector<bool> holes(const ScaledFront& front) override {
    std::vector<bool> broken;
    for (Index gap = 0; gap + 1 < front.size(); ++gap) {
      const auto attempt = tried_.find(key(front, gap));
      if (attempt != tried_.end() && attempt->second.aim.size() > 0)
        holes_.push_back({std::exchange(attempt->second.aim, {})});
      broken.push_back(attempt != tried_.end() || holeIn(front, gap) != nullptr);
    }
    return broken;
  }

  /// Points are placed, so only copies are dropped.
  double separation(const ScaledFront& front) const override { return separationOfCopies(front.wanted); }

  /// Within a whole gap the curve cannot be better than the corner between its ends.
  Matrix covered(const ScaledFront& front) override {
    const std::vector<bool> broken = holes(front);
    Matrix places = front.unit;
    for (Index gap = 0; gap + 1 < front.size(); ++gap) {
      if (!broken[gap]) places(1, gap) = front.unit(1, gap + 1);
    }
    return places;
  }

  double resolution(const ScaledFront& front) const override { return front.spacing() / 2; }

  /// The ends of each piece, and a few well spread between them. Any more are found sooner by interpolation.
  std::vector<Index> skeleton(const ScaledFront& front) override {
    const std::vector<bool> broken = holes(front);
    std::vector<Index> kept;
    for (Index first = 0, last = 0; last < front.size(); ++last) {
      if (last + 1 < front.size() && !broken[last]) continue;
      for (const Index k :
           last > first ? stableNodes(placesBetween(front, first, last), kFirstNodes) : std::vector<Index>{0})
        kept.push_back(first + k);
      first = last + 1;
    }
    std::ranges::sort(kept);
    return kept;
  }

  void carryOver(const ScaledFront& sampled, const FrontPoints& moved) override {
    std::vector<Hole> carried;
    for (Index gap = 0; gap + 1 < sampled.size(); ++gap) {
      if (holeIn(sampled, gap) == nullptr) continue;
      const double length = sampled.position(gap + 1) - sampled.position(gap);
      carried.push_back(
          {(moved[gap].values + moved[gap + 1].values) / 2, length + kSampledEdgeError * sampled.spacing()});
    }
    holes_ = std::move(carried);
    tried_.clear();
  }

 private:
  struct Attempt {
    Vector aim;  ///< Of the guess that split the gap; empty once that is known to have failed.
    bool probed = false;
  };

  static std::pair<Index, Index> key(const ScaledFront& front, Index gap) {
    return {front.points[gap].id, front.points[gap + 1].id};
  }

  Hole* holeIn(const ScaledFront& front, Index gap) {
    const auto found = std::ranges::find_if(holes_, [&](const Hole& hole) { return hole.liesIn(front, gap); });
    return found == holes_.end() ? nullptr : &*found;
  }

  std::vector<Guess> plan(const ScaledFront& front, Index leastParts, const std::vector<bool>& reserved) {
    const Path path{front, holes(front)};
    std::vector<Guess> guesses;
    for (Index gap = 0; gap < path.gapCount(); ++gap) {
      if (!path.broken[gap] || std::exchange(tried_[key(front, gap)].probed, true)) continue;
      Hole* hole = holeIn(front, gap);
      const double before = hole != nullptr ? std::exchange(hole->probedLength, path.length(gap)) : kInfinity;
      // On a flat stretch an edge may improve by a hair in every round.
      constexpr double kLeastMove = 0.05;
      if (const double moved = std::abs(before - path.length(gap)); moved > kLeastMove * front.spacing())
        probeHole(path, gap, moved, guesses);
    }
    // While pieces are still growing their share of the points is unknown, so only coarse gaps are split.
    splitWidestGaps(path, guesses.empty() ? leastParts : std::max(leastParts, kCoarseParts), reserved, guesses);
    if (std::ssize(guesses) > front.room()) guesses.resize(std::max<Index>(0, front.room()));
    return guesses;
  }

  void splitWidestGaps(const Path& path, Index leastParts, const std::vector<bool>& reserved,
                       std::vector<Guess>& guesses) {
    std::vector<double> lengths;
    for (Index gap = 0; gap < path.gapCount(); ++gap) lengths.push_back(path.isWhole(gap) ? path.length(gap) : 0);
    const std::vector<Index> parts = apportion(lengths, path.front.room());
    // Where many x give the same values it jumps everywhere, and this would never end.
    const bool splitsJumps = outline_ == Outline::GapsAndJumps && path.gapCount() < kOutlineGaps * kOutlineGaps / 2;
    std::vector<Index> widest = indices(path.gapCount());
    std::erase_if(widest, [&](Index gap) {
      return reserved[gap] || parts[gap] < (splitsJumps && path.jumps(gap) ? 2 : leastParts);
    });
    std::ranges::stable_sort(widest, std::greater(), [&](Index gap) { return parts[gap]; });

    for (const Index gap : widest) {
      const Index leftParts = parts[gap] / 2;
      guesses.push_back(
          path.interpolatedGuess(gap, static_cast<double>(leftParts) / static_cast<double>(parts[gap]),
                                 path.strictnessIn(gap) * (parts[gap] >= kCoarseParts ? kCoarseStrictness : 1)));
      tried_[key(path.front, gap)].aim = guesses.back().aim;
    }
  }

  Outline outline_;
  std::map<std::pair<Index, Index>, Attempt> tried_;
  std::vector<Hole> holes_;
};

}  // namespace

std::vector<Index> apportion(const std::vector<double>& lengths, Index cuts) {
  std::vector<Index> parts(lengths.size(), 1);
  std::priority_queue<std::pair<double, Index>> longest;
  for (Index k = 0; k < std::ssize(lengths); ++k) {
    if (lengths[k] > 0) longest.emplace(lengths[k], k);
  }
  for (; cuts > 0 && !longest.empty(); --cuts) {
    const Index k = longest.top().second;
    longest.pop();
    longest.emplace(lengths[k] / static_cast<double>(++parts[k]), k);
  }
  return parts;
}

std::unique_ptr<GapPlanner> makeCurvePlanner(Outline outline) { return std::make_unique<CurvePlanner>(outline); }

}  // namespace smop
