#include <algorithm>
#include <set>

#include "core/base/errors.h"
#include "core/front/discrete/diving.h"
#include "core/front/discrete/local_search.h"
#include "core/front/stages/stages.h"

namespace smop {
namespace {

constexpr Index kTasksOfPass = 16;

class DiscreteSearchStage final : public Stage {
  Phase phase() const override { return hasStarted_ ? Phase::Search : Phase::Ends; }

  bool advance(FrontState& state) override {
    // A large front can always be improved a little, so the search has to end somewhere.
    constexpr Index kMostPassesPerQuietPass = 12;
    if (!std::exchange(hasStarted_, true)) {
      start(state);
      return true;
    }
    const Index quietPasses = state.options().globalPasses;
    const bool hasExplored = explore(state);
    const bool hasDiscovered = walk(state) || hasExplored;
    SearchProgress& search = state.search;
    search.countPass(hasDiscovered || state.front().empty(), quietPasses);
    if (search.passesLeft > 0 && search.passes < kMostPassesPerQuietPass * quietPasses) return true;
    state.progress.caveats.wasStillDiscovering = hasDiscovered;
    harvest_.conclude(state, StopReason::Exhausted);
    return true;
  }

  void start(FrontState& state) {
    const SolverContext& context = state.corrector().context();
    state.search.passesLeft = state.options().globalPasses;
    state.search.passesLeft += static_cast<Index>(state.search.passesLeft == 0);
    starts_ = randomStarts(state.shape(), context.seed, state.options().starts);
    harvest_.gather(state, std::ssize(starts_), [&](Index k, Lookout& lookout) { lookout.look({starts_[k]}); });
    Dives dives;
    context.evaluator.account().allow(0.5);
    try {
      dives = diveFromRelaxation(context, state.options().starts);
    } catch (const LimitReached&) {  // NOLINT(bugprone-empty-catch): the search goes on from the random starts
    }
    context.evaluator.account().allow(1);
    if (dives.unbounded) state.progress.log.noteDivergence(*dives.unbounded);
    harvest_.gather(state, 1, [&](Index, Lookout& lookout) { lookout.look(dives.points); });
    starts_.insert(starts_.begin(), dives.points.begin(), dives.points.end());
  }

  Random randomFor(FrontState& state, Index task) const {
    return {state.corrector().context().seed, Stream::Search, static_cast<std::uint64_t>(waves_ * kTasksOfPass + task)};
  }

  /// The neighbours of the points that are new, and then of those that this adds, for half of a pass.
  bool explore(FrontState& state) {
    constexpr Index kMostPointsInWave = 8 * kTasksOfPass;
    bool hasDiscovered = false;
    for (Index left = pointsPerPass(state.shape()) / 2; left > 0; ++waves_) {
      FrontPoints open;
      std::vector<Index> order = indices(std::ssize(state.front()));
      randomFor(state, 0).shuffle(order);
      const Index most = std::clamp<Index>(left / (4 * state.shape().dimension), 1, kMostPointsInWave);
      for (const Index p : order) {
        if (std::ssize(open) < most && explored_.insert(state.front()[p].id).second) open.push_back(state.front()[p]);
      }
      if (open.empty()) break;
      std::vector<Index> costs(kTasksOfPass, 1);
      hasDiscovered |= harvest_.gather(state, kTasksOfPass, [&](Index task, Lookout& lookout) {
        Random random = randomFor(state, task);
        for (Index p = task; p < std::ssize(open); p += kTasksOfPass)
          costs[task] += exploreNeighbours(open[p], lookout, random);
      });
      left -= totalTerms(costs) + std::ssize(order);
    }
    return hasDiscovered;
  }

  /// Mostly from the front's points, and otherwise from the starts and from random places.
  bool walk(FrontState& state) {
    constexpr Index kUsualSteps = 60;
    const Shape& shape = state.shape();
    const FrontPoints& front = state.front();
    const Vector scale =
        front.empty() ? Vector(Vector::Ones(std::ssize(shape.termCounts))) : state.scaled().unitScale();
    const Index all = pointsPerPass(shape) / 2;
    const Index tasks = std::clamp<Index>(all / (kUsualSteps * shape.dimension), 2, kTasksOfPass);
    const Index firstStart = state.search.passes * tasks;
    ++waves_;
    return harvest_.gather(state, tasks, [&](Index task, Lookout& lookout) {
      Random random = randomFor(state, task);
      while (lookout.looks() < all / tasks) {
        const Index kind = random.below(front.empty() ? 2 : 8);
        const bool takesStart = lookout.looks() == 0 && front.empty();
        const Vector x = takesStart  ? starts_[(firstStart + task) % std::ssize(starts_)]
                         : kind == 0 ? randomPoint(shape, random, random.below(2) == 0)
                         : kind == 1 ? starts_[random.below(std::ssize(starts_))]
                                     : front[random.below(std::ssize(front))].x;
        const Index steps = (front.empty() ? 8 : 1 + random.below(4)) * kUsualSteps;
        walkFrom(x, scale, std::min(all / tasks, steps * shape.dimension), lookout, random);
      }
    });
  }

  Harvest harvest_;
  bool hasStarted_ = false;
  std::vector<Vector> starts_;
  std::set<Index> explored_;  ///< Points' ids.
  Index waves_ = 0;
};

}  // namespace

std::unique_ptr<Stage> makeDiscreteSearchStage() { return std::make_unique<DiscreteSearchStage>(); }

}  // namespace smop
