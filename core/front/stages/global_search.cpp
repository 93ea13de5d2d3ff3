#include <algorithm>
#include <set>

#include "core/front/archive.h"
#include "core/front/stages/axis_scan.h"
#include "core/front/stages/screening.h"
#include "core/front/stages/stages.h"
#include "core/front/stages/variation.h"
#include "core/problem/feasibility.h"

namespace smop {
namespace {

/// After these the search does not return, once it has ended.
constexpr Index kMostPasses = 40;
/// The search returns whenever the front has doubled, from this size to that. Beyond, the planner does better.
constexpr Index kLeastSizeToReturn = 100;
constexpr Index kLargestSizeToReturn = 4000;

constexpr Index kScannedPoints = 3;
constexpr Index kVariationsPerVariable = 200;
constexpr Index kMostVariations = 3000;
constexpr Index kVariationsPerPoint = 8;
constexpr Index kLeastFindsFollowed = 16;
constexpr Index kBlindDescents = 24;
constexpr Index kCheapBlindDescents = 96;
constexpr Index kLeastBlindDescents = 7;
constexpr Index kVariablesInBlindDescents = 4800;
constexpr Index kCostOfKinks = 4;
constexpr Index kDescentsPerRepair = 8;
constexpr Index kMostNearMisses = 16;
/// An improvement is carried to this many places.
constexpr Index kMostCarried = 48;
/// Summed over the scaled objectives. Two solutions of one local front differ by far less.
constexpr double kClearWin = 1e-4;

struct Finds {
  FrontPoints points;
  double separation = 0;  ///< Nearer to a point that stays, they would add nothing.
  /// The ids of those so much better, or so far from the others, that what was known of the front's holes is void.
  std::set<Index> discoveries;
};

/// One pass, with what it needs at hand.
class Pass {
 public:
  Pass(const ScaledFront& front, GapPlanner& planner, Corrector& corrector, FrontPoints& nearMisses, Random random)
      : front_(front),
        nearMisses_(nearMisses),
        corrector_(corrector),
        random_(random),
        resolution_(planner.resolution(front)),
        screening_(corrector.context(), front, planner.covered(front), front.unitScale(), resolution_ / 2),
        variation_{screening_.ranges(), front.points, nearMisses} {}

  Finds run(Index blindDescents) {
    std::set<Index> discoveries;
    FrontPoints found = descend(guesses(blindDescents));
    std::ranges::move(descend(repaired(found, blindDescents / kDescentsPerRepair)), std::back_inserter(found));
    keepNearMisses(found);
    std::ranges::move(descend(carried(found)), std::back_inserter(found));
    spread(found);
    std::vector<Index> chosen = screening_.gainsAmong(found);
    for (Index k = 0; k < std::ssize(found); ++k) {
      const bool wins = winOf(found[k]) >= kClearWin;
      if (wins || screening_.gainOf(found[k]) > 2 * resolution_) discoveries.insert(found[k].id);
      if (wins && std::ranges::count(chosen, k) == 0) chosen.push_back(k);
    }
    return {takePoints(std::move(found), chosen), resolution_ / 2, std::move(discoveries)};
  }

 private:
  Index anyPoint() { return random_.below(front_.size()); }

  Guess guessFrom(Vector x, Vector aim = {}) const {
    Guess guess{std::move(x), std::move(aim), Support().set(), corrector_.context().options.trustRegion.radius,
                front_.outlineStrictness()};
    guess.leeway = 0;
    return guess;
  }

  std::vector<Guess> guesses(Index blindDescents) {
    std::vector<Guess> all;
    const Survey survey = [this](std::vector<Vector> xs) { return screening_.look(std::move(xs)); };
    for (Index k = 0; k < kScannedPoints; ++k) {
      for (Vector& x : scanAxes(survey, screening_.ranges(), front_.points[anyPoint()].x, random_))
        all.push_back(guessFrom(std::move(x)));
    }

    const Index n = front_.points.front().x.size();
    std::vector<Vector> variations(
        std::max(std::min(kVariationsPerVariable * n, kMostVariations), kVariationsPerPoint * front_.size()));
    for (Vector& x : variations) x = variation_.of(front_.points[anyPoint()].x, random_);
    screening_.look(std::move(variations));
    for (Vector& x : screening_.bestFinds(std::max(kLeastFindsFollowed, front_.size() / 4)))
      all.push_back(guessFrom(std::move(x)));

    for (Index k = 0; k < blindDescents; ++k) all.push_back(blindGuess());
    return all;
  }

  /// A descent to a place where the front has nothing mostly ends in a poor basin, and is beaten by points elsewhere.
  /// A scan of the axes from there may reach the good basin of that place.
  std::vector<Guess> repaired(const FrontPoints& found, Index count) {
    const Survey survey = [this](std::vector<Vector> xs) { return screening_.look(std::move(xs)); };
    std::vector<Index> order = indices(std::ssize(found));
    std::erase_if(order, [&](Index k) { return !(lossOf(found[k]) > kClearWin); });
    // Those far from any point of the front go first, with enough chance in it to vary them.
    std::vector<double> urgency(found.size(), kInfinity);
    for (const Index k : order) {
      for (const FrontPoint& point : front_.points)
        urgency[k] = std::min(urgency[k], front_.offsetBetween(point.values, found[k].values));
      urgency[k] *= random_.uniform();
    }
    std::ranges::stable_sort(order, std::greater(), [&](Index k) { return urgency[k]; });
    order.resize(std::min(count, std::ssize(order)));
    std::vector<Guess> guesses;
    for (const Index k : order) {
      std::vector<Vector> xs = scanAxes(survey, screening_.ranges(), found[k].x, random_);
      if (!xs.empty()) guesses.push_back(guessFrom(std::move(xs.back())));
    }
    return guesses;
  }

  /// For what values alone do not show: a narrow basin, or one that is hard to hit within the constraints.
  Guess blindGuess() {
    const FrontPoint& parent = front_.points[anyPoint()];
    const Index kind = random_.below(5);
    Vector x = kind == 0  ? randomPoint(corrector_.shape(), random_, random_.below(2) == 0)
               : kind < 3 ? variation_.of(parent.x, random_)
                          : variation_.hopFrom(parent.x, random_);
    return guessFrom(std::move(x), aimNear(parent.values));
  }

  /// Towards another point, or in any direction and perhaps beyond the front's ends.
  Vector aimNear(const Vector& values) {
    if (front_.size() > 1 && random_.below(2) == 0)
      return values + random_.uniform() * (front_.points[anyPoint()].values - values);
    const double reach = std::pow(10, random_.uniform(-1.5, 0.5));
    Vector offset(values.size());
    for (double& entry : offset) entry = reach * random_.normal();
    return values + offset.cwiseQuotient(front_.unitScale());
  }

  /// By how much the front beats a point in every objective.
  double lossOf(const FrontPoint& point) const {
    return (-(front_.unit.colwise() - screening_.unitOf(point.values))).colwise().minCoeff().maxCoeff();
  }

  void keepNearMisses(const FrontPoints& found) {
    for (const FrontPoint& point : found) nearMisses_.push_back({point.x, point.values});
    std::vector<double> losses(nearMisses_.size());
    std::ranges::transform(nearMisses_, losses.begin(), [this](const FrontPoint& point) { return lossOf(point); });
    std::vector<Index> order = indices(std::ssize(losses));
    std::erase_if(order, [&](Index k) { return !(losses[k] > kClearWin); });
    std::ranges::stable_sort(order, {}, [&](Index k) { return losses[k]; });
    order.resize(std::min(std::ssize(order), kMostNearMisses));
    nearMisses_ = takePoints(std::move(nearMisses_), order);
  }

  FrontPoints descend(const std::vector<Guess>& guesses) {
    FrontPoints found = corrector_.correct(guesses, front_);
    std::erase_if(found, [this](const FrontPoint& point) { return !corrector_.admits(point); });
    return found;
  }

  /// By how much a point beats the front's point that it beats most.
  double winOf(const FrontPoint& point) const {
    const Vector place = screening_.unitOf(point.values);
    double most = 0;
    for (const auto other : front_.unit.colwise()) {
      const double win = (other - place).sum();
      if (win > most && (other - place).minCoeff() >= -kLeastTradeOff * win) most = win;
    }
    return most;
  }

  /// From the clearest winner, aimed at the places of the front's points.
  std::vector<Guess> carried(const FrontPoints& found) {
    const auto best = std::ranges::max_element(found, {}, [this](const FrontPoint& point) { return winOf(point); });
    if (best == found.end() || winOf(*best) < kClearWin) return {};
    std::vector<Index> places = indices(front_.size());
    random_.shuffle(places);
    places.resize(std::min(front_.size(), kMostCarried));
    std::vector<Guess> guesses;
    for (const Index p : places) guesses.push_back(guessFrom(best->x, front_.points[p].values));
    return guesses;
  }

  /// A long way may lead out of a winner's basin. So each also takes short steps to the nearest places that it has not
  /// beaten, and what wins there goes on from there: a continuation.
  void spread(FrontPoints& found) {
    constexpr Index kMostWaves = 24;
    constexpr double kShortStep = 0.1;
    std::vector<Index> open = indices(front_.size());
    for (Index wave = 0, first = 0; wave < kMostWaves && first < std::ssize(found); ++wave) {
      std::vector<Index> winners;
      for (; first < std::ssize(found); ++first) {
        if (winOf(found[first]) < kClearWin) continue;
        winners.push_back(first);
        const Vector place = screening_.unitOf(found[first].values);
        std::erase_if(open, [&](Index p) { return (front_.unit.col(p) - place).minCoeff() >= 0; });
      }
      std::vector<Guess> guesses;
      for (const Index k : winners) {
        const auto offset = [&](Index p) { return front_.offsetBetween(front_.points[p].values, found[k].values); };
        for (Index side = 0; side < front_.unit.rows() && !open.empty() && std::ssize(guesses) < kMostCarried; ++side) {
          const auto nearest = std::ranges::min_element(open, {}, offset);
          guesses.push_back(guessFrom(found[k].x, front_.points[*nearest].values));
          guesses.back().radius *= kShortStep * variableScales(corrector_.shape(), found[k].x).minCoeff();
          open.erase(nearest);
        }
      }
      std::ranges::move(descend(guesses), std::back_inserter(found));
    }
  }

  const ScaledFront& front_;
  FrontPoints& nearMisses_;
  Corrector& corrector_;
  Random random_;
  double resolution_;
  Screening screening_;
  Variation variation_;
};

class GlobalSearchStage final : public Stage {
 public:
  explicit GlobalSearchStage(bool isCheap) : isCheap_(isCheap) {}

  Phase phase() const override { return Phase::Search; }
  bool explores() const override { return true; }

  bool advance(FrontState& state) override {
    if (!isDue(state)) return false;
    const bool wasOpen = state.search.isOpen();
    if (2 * state.progress.rounds >= state.options().maxRounds) {
      state.cutSearch(StopReason::Rounds);  // Half of them are left for filling the front.
      return false;
    }
    if (makePass(state) && wasOpen) state.restartPlanner();
    if (wasOpen && !state.search.isOpen()) state.front() = thinned(std::move(state.front()), state.options().points);
    return true;
  }

 private:
  bool isDue(FrontState& state) const {
    const SearchProgress& search = state.search;
    const Index size = std::ssize(state.front());
    const bool hasGrown = size >= std::max(2 * search.sizeAtClose, kLeastSizeToReturn) && size <= kLargestSizeToReturn;
    return search.passesLeft > 0 ||
           (isCheap_ && hasGrown && search.isNeeded && search.passes < kMostPasses + state.options().globalPasses);
  }

  /// Returns whether the front has taken a discovery.
  bool makePass(FrontState& state) {
    SearchProgress& search = state.search;
    const Random random(state.corrector().context().seed, Stream::Search, search.passes);
    // In many variables a descent is dear, and one at random seldom finds anything.
    const Index size = state.shape().dimension * (state.shape().hasKinks ? kCostOfKinks : 1);
    const Index affordable = std::max(kLeastBlindDescents, kVariablesInBlindDescents / size);
    Finds finds = Pass(state.scaled(), state.planner(), state.corrector(), nearMisses_, random)
                      .run(std::min(affordable, isCheap_ ? kCheapBlindDescents : kBlindDescents));
    state.add(std::move(finds.points), finds.separation);
    const bool hasDiscovered = std::ranges::any_of(
        state.front(), [&](const FrontPoint& point) { return finds.discoveries.contains(point.id); });
    search.countPass(hasDiscovered, state.options().globalPasses);
    state.progress.caveats.wasStillDiscovering =
        search.passesLeft > 0 && (hasDiscovered || state.progress.caveats.wasStillDiscovering);
    if (search.passesLeft == 0) search.sizeAtClose = std::ssize(state.front());
    return hasDiscovered;
  }

  bool isCheap_;
  FrontPoints nearMisses_;
};

}  // namespace

std::unique_ptr<Stage> makeGlobalSearchStage(bool isCheap) { return std::make_unique<GlobalSearchStage>(isCheap); }

}  // namespace smop
