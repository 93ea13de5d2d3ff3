#include <algorithm>
#include <cmath>
#include <map>
#include <queue>

#include "core/base/random.h"
#include "core/front/gap_planner.h"

namespace smop {
namespace {

constexpr Support kBoth = 0b11;

/// The front as a path. Position is f1 - f2 in scaled units: equal steps in it minimise the spread Δ, and x is a
/// smooth function of it along each piece, even at the ends.
struct Path {
  const FrontPoints& points;
  const Matrix& unit;
  Vector position;
  std::vector<bool> broken = {};  ///< For each gap: a start within it found nothing there.

  Index gapCount() const { return position.size() - 1; }
  double length(Index gap) const { return position[gap + 1] - position[gap]; }
  double distance(Index gap) const { return (points[gap + 1].x - points[gap].x).norm(); }
  bool isWhole(Index gap) const { return gap >= 0 && gap < gapCount() && !broken[gap]; }

  /// Where the front runs nearly along an axis, neighbours hardly differ in one objective. The error in f goes with
  /// ω², and has to stay below that difference.
  double strictnessIn(Index gap) const {
    const double lesserShare = (unit.col(gap + 1) - unit.col(gap)).cwiseAbs().minCoeff() / length(gap);
    return std::clamp(10 * std::sqrt(lesserShare), 0.1, 1.0);
  }

  /// A start on the straight line through a gap's ends; the share may lie outside [0, 1].
  Guess linearGuess(Index gap, double share, double strictness) const {
    const FrontPoint& left = points[gap];
    const FrontPoint& right = points[gap + 1];
    return {left.x + share * (right.x - left.x), left.values + share * (right.values - left.values), kBoth,
            distance(gap), strictness};
  }

  /// x may jump between branches where f does not, and a polynomial through the jump would be useless.
  bool continues(Index neighbour, Index gap) const {
    return isWhole(neighbour) && 8 * length(neighbour) > length(gap) &&
           distance(neighbour) * length(gap) < 4 * distance(gap) * length(neighbour);
  }

  /// A polynomial through up to six points. Most such starts are already critical, and cost one evaluation.
  Guess interpolatedGuess(Index gap, double share, double strictness) const {
    Index first = gap;
    Index last = gap + 1;
    for (int pass = 0; pass < 2; ++pass) {
      if (continues(first - 1, gap)) --first;
      if (continues(last, gap)) ++last;
    }
    Guess guess = linearGuess(gap, share, strictness);
    const double at = position[gap] + share * length(gap);
    Vector x = Vector::Zero(guess.x.size());
    for (Index a = first; a <= last; ++a) {
      double weight = 1;
      for (Index b = first; b <= last; ++b) {
        if (b != a) weight *= (at - position[b]) / (position[a] - position[b]);
      }
      x += weight * points[a].x;
    }
    if ((x - guess.x).norm() < guess.radius / 2) guess.x = std::move(x);
    return guess;
  }
};

/// Into how many parts to cut each gap, so that `room` new points leave the longest part shortest.
std::vector<Index> apportion(const Path& path, Index room) {
  std::vector<Index> parts(path.gapCount(), 1);
  std::priority_queue<std::pair<double, Index>> longest;
  for (Index gap = 0; gap < path.gapCount(); ++gap) {
    if (path.isWhole(gap)) longest.emplace(path.length(gap), gap);
  }
  for (; room > 0 && !longest.empty(); --room) {
    const Index gap = longest.top().second;
    longest.pop();
    longest.emplace(path.length(gap) / static_cast<double>(++parts[gap]), gap);
  }
  return parts;
}

class CurvePlanner final : public GapPlanner {
 public:
  std::vector<Guess> plan(const FrontPoints& front, const Matrix& unit, Index room,
                          const Execution& /*execution*/) override {
    Path path{front, unit, (unit.row(0) - unit.row(1)).transpose()};
    markBrokenGaps(path);
    const double spacing = 2 / static_cast<double>(std::ssize(front) + room);
    std::vector<Guess> guesses;
    for (Index gap = 0; gap < path.gapCount(); ++gap) {
      if (path.broken[gap] && !std::exchange(tried_[key(path, gap)].probed, true))
        probeBrokenGap(path, gap, spacing, guesses);
    }
    // While pieces are still growing their share of the points is unknown, so only the widest gaps are split.
    splitWidestGaps(path, room, guesses.empty() ? 2 : 8, guesses);
    if (std::ssize(guesses) > room) guesses.resize(room);
    return guesses;
  }

 private:
  struct Attempt {
    Vector aim;  ///< Of the start that split the gap; empty once that is known to have failed.
    bool probed = false;
  };

  static std::pair<Index, Index> key(const Path& path, Index gap) {
    return {path.points[gap].id, path.points[gap + 1].id};
  }

  /// A gap that is still there after it was split has a hole. The hole is remembered in objective space, so that it
  /// outlasts the moving of the gap's ends.
  void markBrokenGaps(Path& path) {
    for (Index gap = 0; gap < path.gapCount(); ++gap) {
      const auto attempt = tried_.find(key(path, gap));
      if (attempt != tried_.end() && attempt->second.aim.size() > 0)
        holes_.push_back(std::exchange(attempt->second.aim, {}));
      const Vector& left = path.points[gap].values;
      const Vector& right = path.points[gap + 1].values;
      path.broken.push_back(attempt != tried_.end() || std::ranges::any_of(holes_, [&](const Vector& hole) {
                              return left[0] < hole[0] && hole[0] < right[0] && right[1] < hole[1] && hole[1] < left[1];
                            }));
    }
  }

  /// Looks for a hidden piece in the gap, and pushes the pieces on both sides into it by steps of doubling length.
  static void probeBrokenGap(const Path& path, Index gap, double spacing, std::vector<Guess>& guesses) {
    constexpr double kStrictness = 0.01;
    const auto parts = static_cast<int>(std::clamp(path.length(gap) / spacing, 2.0, 8.0));
    for (int part = 1; part < parts; ++part)
      guesses.push_back(path.linearGuess(gap, static_cast<double>(part) / parts, kStrictness));
    for (double reach = spacing; reach < path.length(gap) / 2; reach *= 2) {
      const double share = reach / path.length(gap);
      guesses.push_back(path.isWhole(gap - 1) ? path.linearGuess(gap - 1, 1 + reach / path.length(gap - 1), kStrictness)
                                              : path.linearGuess(gap, share, kStrictness));
      guesses.push_back(path.isWhole(gap + 1) ? path.linearGuess(gap + 1, -reach / path.length(gap + 1), kStrictness)
                                              : path.linearGuess(gap, 1 - share, kStrictness));
    }
  }

  void splitWidestGaps(const Path& path, Index room, Index leastParts, std::vector<Guess>& guesses) {
    const std::vector<Index> parts = apportion(path, room);
    std::vector<Index> widest = indices(path.gapCount());
    std::ranges::stable_sort(widest, std::greater(), [&](Index gap) { return parts[gap]; });
    widest.resize(std::min(path.gapCount(), mostGuessesInRound(path.gapCount())));
    for (const Index gap : widest) {
      if (parts[gap] < leastParts) break;
      const Index leftParts = parts[gap] / 2;
      // Later starts are interpolated from the coarse points and inherit their error, so those are held to more.
      guesses.push_back(path.interpolatedGuess(gap, static_cast<double>(leftParts) / static_cast<double>(parts[gap]),
                                               path.strictnessIn(gap) * (parts[gap] >= 8 ? 0.4 : 1)));
      tried_[key(path, gap)].aim = guesses.back().aim;
    }
  }

  std::map<std::pair<Index, Index>, Attempt> tried_;
  std::vector<Vector> holes_;
};

}  // namespace

std::unique_ptr<GapPlanner> makeCurvePlanner() { return std::make_unique<CurvePlanner>(); }

}  // namespace smop
