#include <algorithm>
#include <set>

#include "core/front/discrete/pieces.h"
#include "core/front/stages/stages.h"

namespace smop {
namespace {

/// How many pieces take a few tenths of a second.
Index piecesPerRound(const Shape& shape) {
  constexpr double kStepsPerRound = 4e5;
  constexpr double kStepsPerRow = 20;  // Of the subproblems.
  const auto rows = static_cast<double>(shape.dimension + std::ssize(shape.constraints));
  return static_cast<Index>(std::clamp(kStepsPerRound / (shape.stepsPerPoint + kStepsPerRow * rows), 32.0, 1500.0));
}

}  // namespace

bool hasFewCombinations(const Shape& shape) {
  constexpr Index kAlwaysFew = 256;
  return shape.combinations() <= static_cast<double>(std::max(kAlwaysFew, 2 * piecesPerRound(shape)));
}

class AssignmentSearch {
 public:
  /// While the front grows, its new points wait until it has doubled.
  bool isDue(FrontState& state) const {
    const Index size = std::ssize(state.front());
    return hasMoreToTry_ || (isPending(state) && (size >= 2 * sizeAtLastRound_ || size >= state.wanted()));
  }

  bool isPending(const FrontState& state) const {
    return !state.progress.points.empty() && (hasMoreToTry_ || pieces_.hasUnchallenged(state.progress.points));
  }

  void playRound(FrontState& state) {
    constexpr Index kMostChallenges = 8;
    constexpr Index kDescentsPerPiece = 4;
    const Shape& shape = state.shape();
    state.progress.caveats.coverage = Coverage::BestFound;
    Index room = piecesPerRound(shape);
    for (std::vector<Vector> starts; room > 0 && !(starts = newStarts(state, room)).empty(); room -= std::ssize(starts))
      pieces_.add(state, starts);
    hasMoreToTry_ = room <= 0;
    Index descents = kDescentsPerPiece * piecesPerRound(shape) + state.options().points;
    for (Index k = 0; k < kMostChallenges && descents > 0 && (k == 0 || pieces_.hasUnchallenged(state.front())); ++k)
      descents -= pieces_.challenge(state, descents);
    if (static_cast<double>(pieces_.count()) == shape.combinations())
      state.progress.caveats.coverage = Coverage::EachSolved;
    sizeAtLastRound_ = std::ssize(state.front());
  }

 private:
  /// Points of assignments that are not known yet: the front's own, and then all or their neighbours.
  std::vector<Vector> newStarts(FrontState& state, Index most) {
    constexpr Index kRoundsPerQuietPass = 4;
    const Shape& shape = state.shape();
    const FrontPoints& front = state.front();
    std::set<Assignment> taken;
    std::vector<Vector> starts;
    const auto offer = [&](Vector x) {
      Assignment assignment = assignmentOf(shape, x);
      if (!pieces_.knows(assignment) && taken.insert(std::move(assignment)).second) starts.push_back(std::move(x));
    };
    for (const FrontPoint& point : front) offer(point.x);
    if (hasFewCombinations(shape)) {
      for (Index k = 0; k < static_cast<Index>(shape.combinations()) && std::ssize(starts) < most; ++k)
        offer(withCombination(shape, front[front.size() / 2].x, k));
      return starts;
    }
    Random random(state.corrector().context().seed, Stream::Search, pieces_.count());
    std::vector<Index> order = indices(std::ssize(front));
    random.shuffle(order);
    const bool mayGoOn = pieces_.count() < kRoundsPerQuietPass * state.options().globalPasses * piecesPerRound(shape);
    // Single moves first. A small batch lets the front improve before its neighbours are chosen again.
    for (const bool isPaired : {false, true}) {
      for (const Index p : order) {
        if (!mayGoOn || 4 * std::ssize(starts) >= most) return starts;
        if (!explored_.emplace(assignmentOf(shape, front[p].x), isPaired).second) continue;
        for (Vector& x : neighboursOf(shape, front[p].x, isPaired, random)) offer(std::move(x));
      }
    }
    return starts;
  }

  static std::vector<Vector> neighboursOf(const Shape& shape, const Vector& x, bool isPaired, Random& random) {
    constexpr Index kMostNeighbours = 64;
    const std::vector<Move> moves = movesFrom(shape, x, random);
    const Index count = std::ssize(moves);
    std::vector<Vector> xs;
    for (Index a = 0; a < count; ++a) {
      if (!isPaired && random.below(count) < kMostNeighbours) xs.push_back(moved(x, moves[a]));
      for (Index b = 0; b < a && isPaired; ++b) {
        if (random.below(count * (count - 1) / 2) < kMostNeighbours) xs.push_back(moved(moved(x, moves[a]), moves[b]));
      }
    }
    return xs;
  }

  Pieces pieces_;
  std::set<std::pair<Assignment, bool>> explored_;  ///< With whether by pairs of moves.
  bool hasMoreToTry_ = true;
  Index sizeAtLastRound_ = 0;
};

namespace {

class AssignmentStage final : public Stage {
 public:
  AssignmentStage(std::shared_ptr<AssignmentSearch> search, bool isLast)
      : search_(std::move(search)), isLast_(isLast) {}

  Phase phase() const override { return Phase::Search; }
  bool explores() const override { return true; }
  bool isPending(const FrontState& state) const override { return search_->isPending(state); }

  bool advance(FrontState& state) override {
    if (!search_->isPending(state) || !(isLast_ || search_->isDue(state))) return false;
    search_->playRound(state);
    return true;
  }

 private:
  std::shared_ptr<AssignmentSearch> search_;
  bool isLast_;
};

}  // namespace

AssignmentStages makeAssignmentStages() {
  const auto search = std::make_shared<AssignmentSearch>();
  return {std::make_unique<AssignmentStage>(search, false), std::make_unique<AssignmentStage>(search, true)};
}

}  // namespace smop
