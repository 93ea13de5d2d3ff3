#include <algorithm>
#include <set>

#include "core/base/random.h"
#include "core/front/gap_planner.h"

namespace smop {
namespace {

struct Chord {
  Index from = 0;
  Index to = 0;
  Vector middle;
  double clearance = 0;  ///< The squared distance from the middle to the nearest point.
};

/// Takes the middles of chords that lie farthest from all points, one after another.
///
/// The solver moves a start along (1, ..., 1) in scaled objective space, so distances are measured across that
/// direction. A start between two points minimises just the objectives that they did, which fills the edges and
/// faces of the front as well as its inside.
class SurfacePlanner final : public GapPlanner {
 public:
  explicit SurfacePlanner(std::uint64_t seed) : random_(seed, Stream::Partners) {}

  std::vector<Guess> outline(const ScaledFront& front, const Execution& execution) override {
    constexpr Index kOutlinePoints = 40;  // Enough to show a surface's shape.
    return plan(front.points, front.unit, std::min(front.room(), kOutlinePoints - front.size()), execution);
  }

  std::vector<Guess> fill(const ScaledFront& front, const std::vector<bool>& /*reserved*/,
                          const Execution& execution) override {
    return plan(front.points, front.unit, front.room(), execution);
  }

 private:
  std::vector<Guess> plan(const FrontPoints& front, const Matrix& unit, Index room, const Execution& execution) {
    if (room <= 0) return {};
    const Matrix across = unit.rowwise() - unit.colwise().mean();
    const Index size = std::ssize(front);
    const Index wanted = std::min({room, std::max(size / 2, unit.rows()), mostGuessesInRound(size)});
    std::vector<Chord> chords = untriedChords(front, across, 2 * wanted, execution);
    execution.forEach(std::ssize(chords), [&](Index k) {
      chords[k].clearance = (across.colwise() - chords[k].middle).colwise().squaredNorm().minCoeff();
    });
    std::vector<Guess> guesses;
    while (std::ssize(guesses) < wanted && !chords.empty()) {
      execution.throwIfStopped();
      const Chord chosen = *std::ranges::max_element(chords, {}, &Chord::clearance);
      if (chosen.clearance <= 0) break;
      for (Chord& chord : chords)
        chord.clearance = std::min(chord.clearance, (chord.middle - chosen.middle).squaredNorm());
      const FrontPoint& from = front[chosen.from];
      const FrontPoint& to = front[chosen.to];
      tried_.emplace(from.id, to.id);
      guesses.push_back({(from.x + to.x) / 2, (from.values + to.values) / 2, from.support | to.support,
                         (from.x - to.x).norm(), kSurfaceStrictness});
    }
    return guesses;
  }

  /// From some points to their nearest neighbours, and to a few others in case the front is in clusters.
  std::vector<Chord> untriedChords(const FrontPoints& front, const Matrix& across, Index origins,
                                   const Execution& execution) {
    const Index size = across.cols();
    std::vector<Index> order = indices(size);
    random_.shuffle(order);
    order.resize(std::min(size, std::max<Index>(origins, 1000)));
    const Index nearest = std::min(size, 3 * across.rows() + 1);
    std::set<std::pair<Index, Index>> pairs;
    for (const Index from : order) {
      execution.throwIfStopped();
      const Vector distances = (across.colwise() - across.col(from)).colwise().squaredNorm();
      std::vector<Index> partners = indices(size);
      std::ranges::partial_sort(partners, partners.begin() + nearest, {},
                                [&](Index p) { return std::pair(distances[p], p); });
      partners.resize(nearest);
      partners.push_back(random_.below(size));
      for (const Index to : partners) pairs.emplace(std::min(from, to), std::max(from, to));
    }
    std::vector<Chord> chords;
    for (const auto& [from, to] : pairs) {
      if (from == to || tried_.contains({front[from].id, front[to].id})) continue;
      chords.push_back({from, to, (across.col(from) + across.col(to)) / 2});
    }
    return chords;
  }

  Random random_;
  std::set<std::pair<Index, Index>> tried_;
};

}  // namespace

std::unique_ptr<GapPlanner> makeSurfacePlanner(std::uint64_t seed) { return std::make_unique<SurfacePlanner>(seed); }

}  // namespace smop
