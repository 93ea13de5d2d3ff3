#include "core/front/paper_procedure.h"

#include <algorithm>
#include <array>

#include "core/base/random.h"
#include "core/metrics/dominance.h"
#include "core/solver/divergence.h"
#include "core/solver/stationarity.h"

namespace smop {
namespace {

std::array<Index, 2> endsOfLargestGap(const FrontPoints& points, Index objective) {
  std::vector<Index> order = indices(std::ssize(points));
  const auto value = [&](Index p) { return points[p].values[objective]; };
  std::ranges::stable_sort(order, {}, value);
  std::array ends{order.front(), order.front()};
  for (std::size_t k = 1; k < order.size(); ++k) {
    if (value(order[k]) - value(order[k - 1]) > value(ends[1]) - value(ends[0])) ends = {order[k - 1], order[k]};
  }
  return ends;
}

class PaperProcedure final : public FrontBuilder {
 public:
  PaperProcedure(const SolverContext& context, const FrontOptions& options)
      : FrontBuilder(context.evaluator, options), context_(context) {}

 private:
  void playRound() override {
    FrontPoints list = progress_.points;
    if (progress_.rounds == 0) append(list, randomStarts(evaluator_.shape(), context_.seed, options_.starts));
    std::erase_if(list, [](const FrontPoint& point) { return !point.values.allFinite(); });
    if (list.empty()) return;
    append(list, neighboursOfLargestGaps(list));
    const Index firstEnd = std::ssize(list);
    append(list, lastIterates(list));
    account().offTheClock([&] { addOmegas(list); });
    for (Index p = firstEnd; p < std::ssize(list); ++p) progress_.log.noteOmega(list[p].omega);
    const std::vector<Index> survivors = nondominated(valuesOf(list), Dominance::Strict);
    progress_.points = takePoints(std::move(list), survivors);
    watchForDivergence();
  }

  void append(FrontPoints& list, std::vector<Vector> xs) {
    std::vector<Evaluation> results = evaluator_.evaluateFully(xs, Need::Values);
    for (std::size_t k = 0; k < xs.size(); ++k) list.push_back({std::move(xs[k]), std::move(results[k].values)});
    account().enter(Phase::Select);
    account().count(Accounting::AsPublished, {std::ssize(xs) * totalTerms(evaluator_.shape().termCounts)});
    account().enter(Phase::Iterate);
  }

  std::vector<Vector> neighboursOfLargestGaps(const FrontPoints& list) const {
    Random random(context_.seed, Stream::Partners, progress_.rounds);
    std::vector<Vector> neighbours;
    for (Index i = 0; i < evaluator_.count(); ++i) {
      for (const Index end : endsOfLargestGap(list, i)) {
        for (Index k = 0; k < options_.neighbours; ++k) {
          for (double& coordinate : neighbours.emplace_back(list[end].x)) {
            coordinate += random.uniform(-options_.neighbourhood, options_.neighbourhood);
          }
        }
      }
    }
    return neighbours;
  }

  std::vector<Vector> lastIterates(const FrontPoints& list) {
    const double radius =
        context_.options.trustRegion.radius * (progress_.rounds < options_.halveRadiusAfter ? 1 : 0.5);
    std::vector<Descent> descents;
    for (const FrontPoint& point : list) {
      descents.insert(descents.end(), options_.repeats,
                      {point.x, Scalarisation::largestOf(evaluator_.count()), radius});
    }
    follow(descents);
    progress_.log.run(context_, descents, options_.runIterations);
    std::vector<Vector> ends;
    for (Descent& descent : descents) ends.push_back(std::move(descent.x));
    return ends;
  }

  /// The followed run goes on from its last iterate, or from the nearest point if that was dropped.
  void follow(std::vector<Descent>& descents) {
    if (!progress_.followed) progress_.followed = progress_.log.newTrajectory();
    if (!progress_.followed) return;
    const Vector last = progress_.followed->empty() ? descents.front().x : progress_.followed->back().x;
    std::ranges::min_element(descents, {}, [&](const Descent& descent) {
      return (descent.x - last).squaredNorm();
    })->trajectory = progress_.followed;
  }

  /// The procedure itself never uses ω, so this time is taken off the clock.
  void addOmegas(FrontPoints& list) {
    std::vector<Vector> xs;
    for (auto p = progress_.points.size(); p < list.size(); ++p) xs.push_back(list[p].x);
    const std::vector<Evaluation> results = evaluator_.observe(xs);
    for (std::size_t k = 0; k < results.size(); ++k)
      measureStationarity(list[progress_.points.size() + k], evaluator_.shape(), results[k]);
  }

  void watchForDivergence() {
    watches_.resize(evaluator_.count());
    for (Index i = 0; i < std::ssize(watches_); ++i) {
      const auto best =
          std::ranges::min_element(progress_.points, {}, [i](const FrontPoint& point) { return point.values[i]; });
      if (const auto objective = watches_[i].unboundedObjective(evaluator_, best->x, {best->values, {}}))
        progress_.fail(StopReason::Unbounded, *objective);
    }
  }

  SolverContext context_;
  std::vector<DivergenceWatch> watches_;
};

}  // namespace

std::unique_ptr<FrontBuilder> makePaperProcedure(const SolverContext& context, const FrontOptions& options) {
  return std::make_unique<PaperProcedure>(context, options);
}

}  // namespace smop
