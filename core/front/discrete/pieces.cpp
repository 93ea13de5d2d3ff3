#include "core/front/discrete/pieces.h"

#include <algorithm>

#include "core/problem/feasibility.h"

namespace smop {
namespace {

/// In units of the front's extent. Less is within the descents' tolerance.
constexpr double kLeastGainOfPiece = 1e-7;

/// Each objective alone, but for a trace of the others, which picks the best of its minimisers.
FrontPoints endsFrom(std::vector<Vector> xs, Index objective, const Vector& scale, Corrector& corrector) {
  constexpr double kTraceOfOthers = 1e-6;
  const Vector weights = scale.array() * (Vector::Unit(scale.size(), objective).array() + kTraceOfOthers);
  std::vector<Descent> descents;
  for (Vector& x : xs) {
    descents.push_back({.x = std::move(x),
                        .scalarisation = Scalarisation::weightedSum(weights),
                        .radius = corrector.context().options.trustRegion.radius,
                        .tolerance = kNodeStrictness * corrector.tolerance(),
                        .usesAllTerms = true});
  }
  return corrector.finish(std::move(descents));
}

}  // namespace

/// A point of the front, or the corner behind one of its holes.
struct Pieces::Target {
  Vector values;
  Index id = 0;
  const Piece* owner = nullptr;
  bool isBeaten = false;
};

struct Pieces::Contest {
  Piece* piece = nullptr;
  std::vector<Index> open;  ///< The targets that it may still beat.
  std::size_t conesHeeded = 0;
};

void Pieces::add(FrontState& state, const std::vector<Vector>& starts) {
  Corrector& corrector = state.corrector();
  const Shape& shape = state.shape();
  const Vector scale = state.scaled().unitScale();
  FrontPoints ends = endsFrom(starts, 0, scale, corrector);
  // A descent may be caught where the constraints are broken, so those get a second start.
  Random random(corrector.context().seed, Stream::Feasibility, pieces_.size());
  std::vector<Vector> again;
  for (const FrontPoint& end : ends) {
    pieces_[assignmentOf(shape, end.x)];
    if (corrector.admits(end) || state.looksConvex) continue;
    again.push_back(randomPoint(shape, random, random.below(2) == 0));
    for (const DiscreteVariable& variable : shape.discrete) again.back()[variable.number] = end.x[variable.number];
  }
  std::ranges::move(endsFrom(std::move(again), 0, scale, corrector), std::back_inserter(ends));
  std::erase_if(ends, [&](const FrontPoint& end) { return !corrector.admits(end); });
  std::vector<Vector> feasible;
  for (const FrontPoint& end : ends) feasible.push_back(end.x);
  for (Index i = 1; i < scale.size(); ++i)
    std::ranges::move(endsFrom(feasible, i, scale, corrector), std::back_inserter(ends));
  for (FrontPoint& end : ends) {
    if (!corrector.admits(end)) continue;
    Piece& piece = pieces_[assignmentOf(shape, end.x)];
    piece.ideal = piece.ideal.size() == 0 ? end.values : piece.ideal.cwiseMin(end.values);
    piece.known.push_back({end.x, end.values});
  }
  state.add(std::move(ends));
}

bool Pieces::hasUnchallenged(const FrontPoints& front) const {
  return std::ranges::any_of(front, [this](const FrontPoint& point) { return point.id > lastChallenged_; });
}

std::vector<Pieces::Target> Pieces::targetsOf(FrontState& state) {
  const FrontPoints& front = state.front();
  const std::vector<bool> holes = state.planner().holes(state.scaled());
  std::vector<Target> targets;
  for (Index p = 0; p < std::ssize(front); ++p) {
    const auto found = pieces_.find(assignmentOf(state.shape(), front[p].x));
    targets.push_back({front[p].values, front[p].id, found == pieces_.end() ? nullptr : &found->second});
    if (p < std::ssize(holes) && holes[p])
      targets.push_back({front[p].values.cwiseMax(front[p + 1].values), std::numeric_limits<Index>::max()});
  }
  return targets;
}

Index Pieces::playWave(FrontState& state, std::vector<Contest>& contests, std::vector<Target>& targets, Index width) {
  const ScaledFront front = state.scaled();
  const Vector scale = front.unitScale();
  const Vector margin = kLeastGainOfPiece * scale.cwiseInverse();
  std::vector<Guess> guesses;
  std::vector<std::pair<Piece*, Target*>> pairings;
  for (auto& [piece, open, conesHeeded] : contests) {
    const std::span cones = std::span(piece->cones).subspan(std::exchange(conesHeeded, piece->cones.size()));
    std::erase_if(open, [&](Index t) {
      const auto shields = [&](const Vector& cone) {
        return ((targets[t].values - margin).array() <= cone.array()).all();
      };
      return targets[t].isBeaten || std::ranges::any_of(cones, shields);
    });
    const Index count = std::min(width, std::ssize(open));
    for (Index k = count - 1; k >= 0; --k) {
      const auto chosen = open.begin() + (2 * k + 1) * (std::ssize(open) + count - 1 - k) / (2 * count);
      Target& target = targets[*chosen];
      open.erase(chosen);
      const auto offset = [&](const FrontPoint& point) { return front.offsetBetween(point.values, target.values); };
      guesses.push_back(
          {std::ranges::min_element(piece->known, {}, offset)->x, target.values, Support().set(), kInfinity});
      guesses.back().leeway = 0;
      pairings.emplace_back(piece, &target);
    }
  }
  FrontPoints found = state.corrector().correct(guesses, front);
  FrontPoints winners;
  for (std::size_t k = 0; k < found.size(); ++k) {
    if (!state.corrector().admits(found[k])) continue;
    const auto [piece, target] = pairings[k];
    const double excess = (found[k].values - target->values).cwiseProduct(scale).maxCoeff();
    piece->cones.emplace_back(target->values + excess * scale.cwiseInverse());
    piece->known.push_back({found[k].x, found[k].values});
    if (!(excess < -kLeastGainOfPiece)) continue;
    target->isBeaten = true;
    winners.push_back(std::move(found[k]));
  }
  state.add(std::move(winners));
  return std::ssize(guesses);
}

Index Pieces::challenge(FrontState& state, Index mostDescents) {
  std::vector<Target> targets = targetsOf(state);
  const Vector margin = kLeastGainOfPiece * state.scaled().unitScale().cwiseInverse();
  lastChallenged_ = state.progress.log.newPointId();
  std::vector<Contest> contests;
  for (auto& [assignment, piece] : pieces_) {
    Contest contest{&piece, {}};
    for (Index t = 0; t < std::ssize(targets) && piece.ideal.size() > 0; ++t) {
      const Target& target = targets[t];
      if (target.id > piece.lastChallenged && target.owner != &piece &&
          ((piece.ideal + margin).array() < target.values.array()).all())
        contest.open.push_back(t);
    }
    piece.lastChallenged = lastChallenged_;
    if (!contest.open.empty()) contests.push_back(std::move(contest));
  }
  Index descents = 0;
  for (Index width = 1; !contests.empty() && descents < mostDescents; width *= 2) {
    descents +=
        playWave(state, contests, targets, std::min(width, 1 + (mostDescents - descents) / std::ssize(contests)));
    std::erase_if(contests, [](const Contest& contest) { return contest.open.empty(); });
  }
  return descents;
}

}  // namespace smop
