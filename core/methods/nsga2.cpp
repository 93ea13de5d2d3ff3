#include <algorithm>
#include <cmath>

#include "core/base/errors.h"
#include "core/front/archive.h"
#include "core/methods/plan.h"
#include "core/metrics/dominance.h"
#include "core/problem/feasibility.h"

namespace smop {
namespace {

// The operators' settings are pymoo's.
constexpr double kCrossoverChance = 0.9;
constexpr double kCrossoverIndex = 15;
constexpr double kMutationIndex = 20;

struct Individual {
  FrontPoint point;
  double violation = 0;  ///< Summed over the constraints; infinite where a value is undefined.
  Index rank = 0;
  double crowding = 0;

  bool beats(const Individual& other) const {
    return std::tuple(violation, rank, -crowding) < std::tuple(other.violation, other.rank, -other.crowding);
  }
};

using Population = std::vector<Individual>;

Matrix valuesAmong(const Population& population, const std::vector<Index>& members) {
  Matrix values(population.front().point.values.size(), std::ssize(members));
  for (Index k = 0; k < values.cols(); ++k) values.col(k) = population[members[k]].point.values;
  return values;
}

/// The sum of the sides of the box between an individual's neighbours in its layer. Infinite at the layer's ends.
void assignCrowding(Population& population, std::vector<Index> layer) {
  for (const Index p : layer) population[p].crowding = 0;
  for (Index i = 0; i < population.front().point.values.size(); ++i) {
    const auto value = [&](Index p) { return population[p].point.values[i]; };
    std::ranges::stable_sort(layer, {}, value);
    const double span = value(layer.back()) - value(layer.front());
    if (span == 0) continue;
    population[layer.front()].crowding = population[layer.back()].crowding = kInfinity;
    for (std::size_t k = 1; k + 1 < layer.size(); ++k)
      population[layer[k]].crowding += (value(layer[k + 1]) - value(layer[k - 1])) / span;
  }
}

/// Non-dominated sorting of the feasible individuals. The others follow by their violation.
void keepFittest(Population& population, Index size) {
  std::vector<Index> unranked = indices(std::ssize(population));
  std::erase_if(unranked, [&](Index p) { return population[p].violation > 0; });
  for (const Index p : unranked) population[p].rank = std::ssize(population);
  for (Index rank = 0, ranked = 0; ranked < size && !unranked.empty(); ++rank) {
    std::vector<Index> layer = nondominated(valuesAmong(population, unranked), Dominance::Distinct);
    for (Index& p : layer) population[p = unranked[p]].rank = rank;
    assignCrowding(population, layer);
    ranked += std::ssize(layer);
    std::erase_if(unranked, [&](Index p) { return population[p].rank == rank; });
  }
  std::ranges::stable_sort(population, &Individual::beats);
  population.resize(std::min(size, std::ssize(population)));
}

Box boundsOf(const Shape& shape, Index variable) {
  return shape.isConstrained() ? Box{shape.lower[variable], shape.upper[variable]} : Box{-kInfinity, kInfinity};
}

/// Simulated binary crossover, whose distribution is cut off at the bounds.
void cross(Vector& first, Vector& second, const Shape& shape, Random& random) {
  constexpr double kPower = kCrossoverIndex + 1;
  for (Index j = 0; j < first.size(); ++j) {
    const double low = std::min(first[j], second[j]);
    const double high = std::max(first[j], second[j]);
    if (random.below(2) == 0 || low == high) continue;
    const double draw = random.uniform();
    const auto spread = [&](double room) {
      const double share = draw * (2 - std::pow(1 + 2 * room / (high - low), -kPower));
      return (high - low) / 2 * std::pow(share <= 1 ? share : 1 / (2 - share), 1 / kPower);
    };
    first[j] = (low + high) / 2 - spread(low - boundsOf(shape, j).low);
    second[j] = (low + high) / 2 + spread(boundsOf(shape, j).high - high);
    if (random.below(2) == 0) std::swap(first[j], second[j]);
  }
}

/// Polynomial mutation of one variable on average. Without bounds the start range gives the step, and may be left.
void mutate(Vector& x, const Shape& shape, Random& random) {
  constexpr double kPower = kMutationIndex + 1;
  for (Index j = 0; j < x.size(); ++j) {
    const double width = startRange(shape, j).high - startRange(shape, j).low;
    if (random.below(std::max<Index>(2, x.size())) > 0 || width == 0) continue;
    const double draw = random.uniform();
    const bool isUp = random.below(2) == 0;
    const double room = std::min(1.0, (isUp ? boundsOf(shape, j).high - x[j] : x[j] - boundsOf(shape, j).low) / width);
    x[j] += (isUp ? width : -width) * (1 - std::pow(draw + (1 - draw) * std::pow(1 - room, kPower), 1 / kPower));
  }
}

/// That step is mostly too short to change a variable with few values. So each also goes to a next value, as often.
void mutateDiscrete(Vector& x, const Shape& shape, Random& random) {
  constexpr double kManyValues = 30;
  for (const DiscreteVariable& variable : shape.discrete) {
    if (variable.count() == 1 || variable.count() > kManyValues || random.below(std::max<Index>(2, x.size())) > 0)
      continue;
    const double rank = variable.rankOf(x[variable.number]);
    const bool isUp = rank == variable.firstRank || (rank < variable.lastRank && random.below(2) == 0);
    x[variable.number] = variable.valueAt(rank + (isUp ? 1 : -1));
  }
}

/// The shortest Newton step onto the equalities, in the variables that no bound holds back.
Vector towardsEqualities(const Shape& shape, const Vector& x, const Evaluation& at) {
  std::vector<Index> rows = indices(at.constraints.size());
  std::erase_if(rows, [&](Index k) { return !shape.constraints[k].isEquality; });
  Vector scales = variableScales(shape, x);
  Vector next = x;
  for (int pass = 0; pass < 2; ++pass) {
    next = x + shortestStepBy(-at.constraints(rows), at.normals(Eigen::indexing::all, rows), scales);
    if (!next.allFinite()) return x;
    next = confined(shape, std::move(next));
    scales = (next.array() == x.array()).select(0, scales);
  }
  return next;
}

/// NSGA-II: binary tournaments, crossover and mutation, and survival by rank and crowding distance. A generation is a
/// round, and the front is the first layer of the population.
///
/// Deb, Pratap, Agarwal and Meyarivan, "A fast and elitist multiobjective genetic algorithm: NSGA-II", IEEE
/// Transactions on Evolutionary Computation 6(2), 2002, with the constrained domination of its section VI. No random
/// point meets an equality, so those are repaired as by Chootinan and Chen, Computers & Operations Research 33, 2006.
class Nsga2 final : public FrontBuilder {
 public:
  explicit Nsga2(const MethodSetup& setup)
      : FrontBuilder(setup.evaluator, setup.front),
        shape_(setup.evaluator.shape()),
        random_(setup.seed, Stream::Evolution) {}

 private:
  void playRound() override {
    constexpr Index kBatch = 32;  // What a limit lets finish is kept, so the first batches are smaller still.
    account().enter(Phase::Search);
    const Index termsOfPoint = evaluator_.termsIn(shape_.termCounts);
    if (population_.empty()) account().overdraw(termsOfPoint);
    const std::vector<Vector> offspring = breed();
    for (std::span rest = offspring; !rest.empty();) {
      const Index count = std::clamp<Index>(account().fevLeft() / termsOfPoint, 1,
                                            std::min({kBatch, std::ssize(rest), 1 + std::ssize(population_)}));
      evaluate({rest.begin(), rest.begin() + count});
      rest = rest.subspan(count);
    }
    select();
    account().offTheClock([this] { report(); });
  }

  std::vector<Vector> breed() {
    const auto winner = [this]() -> const Vector& {
      const Individual& first = population_[random_.below(std::ssize(population_))];
      const Individual& second = population_[random_.below(std::ssize(population_))];
      return (second.beats(first) ? second : first).point.x;
    };
    std::vector<Vector> offspring;
    while (population_.empty() && std::ssize(offspring) < options_.population)
      offspring.push_back(randomPoint(shape_, random_, false));
    // A copy of a parent would waste an evaluation, unless no variable can change.
    constexpr Index kMostTries = 20;
    for (Index tries = 0; std::ssize(offspring) < options_.population; ++tries) {
      const std::array parents{winner(), winner()};
      std::array children = parents;
      if (random_.uniform() < kCrossoverChance) cross(children[0], children[1], shape_, random_);
      for (Vector& child : children) {
        mutate(child, shape_, random_);
        mutateDiscrete(child, shape_, random_);
        if (!shape_.discrete.empty()) child = confined(shape_, std::move(child));
        if (std::ranges::count(parents, child) == 0 || tries > kMostTries * options_.population)
          offspring.push_back(confined(shape_, std::move(child)));
      }
    }
    offspring.resize(options_.population);
    return offspring;
  }

  void evaluate(std::vector<Vector> xs) {
    constexpr int kMostRepairs = 6;
    const bool hasEqualities =
        shape_.hasContinuousVariables() && std::ranges::any_of(shape_.constraints, &ConstraintShape::isEquality);
    for (int repairs = 0; !xs.empty(); ++repairs) {
      std::vector<Evaluation> results = evaluator_.evaluateFully(xs, hasEqualities ? Need::Gradients : Need::Values);
      std::vector<Vector> repaired;
      for (std::size_t k = 0; k < xs.size(); ++k) {
        Evaluation& at = results[k];
        const auto [ofInequalities, ofEqualities] = violationsOf(at);
        if (hasEqualities && ofEqualities > 0 && repairs < kMostRepairs && at.isFinite()) {
          repaired.push_back(towardsEqualities(shape_, xs[k], at));
          continue;
        }
        const double violation = at.values.allFinite() ? ofInequalities + ofEqualities : kInfinity;
        population_.push_back({{.x = std::move(xs[k]), .values = at.values, .constraints = at.constraints}, violation});
      }
      xs = std::move(repaired);
    }
  }

  std::pair<double, double> violationsOf(const Evaluation& at) const {
    std::pair<double, double> sums;
    for (Index k = 0; k < at.constraints.size(); ++k) {
      const double excess = excessOf(constraintNear(shape_.constraints, at.units, k), at.constraints[k]);
      if (!shape_.constraints[k].isEquality) sums.first += excess;
      if (shape_.constraints[k].isEquality && excess > kFeasibilityTolerance) sums.second += excess;
    }
    return sums;
  }

  void select() {
    keepFittest(population_, options_.population);
    FrontPoints front;
    for (const Individual& individual : population_) {
      if (individual.violation == 0 && individual.rank == 0) front.push_back(individual.point);
    }
    std::ranges::stable_sort(front, {}, [](const FrontPoint& point) { return point.values[0]; });
    progress_.points = thinned(std::move(front), options_.points);
  }

  /// The method knows nothing of ω, so a round shows that of three points, and follows the one with the least f1.
  void report() {
    const FrontPoints& front = progress_.points;
    if (front.empty()) return;
    const std::vector xs{front.front().x, front[front.size() / 2].x, front.back().x};
    const std::vector<Evaluation> results = evaluator_.observe(xs);
    for (std::size_t k = 0; k < xs.size(); ++k)
      progress_.log.noteOmega(omegaOf(shape_, xs[k], results[k], evaluator_.execution()));
    if (!progress_.followed) progress_.followed = progress_.log.newTrajectory();
    if (progress_.followed) progress_.followed->push_back({xs.front(), {.sizes = shape_.termCounts}, account().work()});
  }

  void settle(double /*seconds*/) override {
    try {
      if (population_.empty()) evaluate({randomPoint(shape_, random_, false)});
    } catch (const LimitReached&) {
      return;
    }
    select();
    if (progress_.points.empty() && progress_.stop == StopReason::Rounds) explainEmptyFront();
    account().offTheClock([this] {
      std::vector<Vector> xs;
      for (FrontPoint& point : progress_.points) {
        xs.push_back(point.x);
        point.units.resize(point.constraints.size());
        std::ranges::transform(shape_.constraints, point.units.begin(), &ConstraintShape::unit);
      }
      try {
        for (Index k = 0; const Evaluation& at : evaluator_.observe(xs)) {
          progress_.points[k].units = at.units;
          measureStationarity(progress_.points[k++], shape_, at, evaluator_.execution());
        }
      } catch (const LimitReached&) {
        return;  // ω stays undefined.
      }
    });
  }

  void explainEmptyFront() {
    const FrontPoint& nearest = population_.front().point;
    if (nearest.values.allFinite()) {
      progress_.fail(StopReason::Infeasible,
                     evaluator_.count() + violationOf(shape_, nearest.constraints, {}).constraint);
    } else {
      progress_.stop = StopReason::Undefined;
    }
  }

  /// More generations improve the points, however many there are.
  bool isSearching() const override { return true; }

  const Shape& shape_;
  Random random_;
  Population population_;
};

}  // namespace

MethodInfo describeNsga2() {
  return {.key = "nsga2",
          .label = "NSGA-II",
          .help = "Deb's genetic algorithm, the usual baseline. It makes whole fronts only, a generation a round.",
          .takesConstraints = true,
          .makeFront = [](const MethodSetup& setup) -> std::unique_ptr<FrontBuilder> {
            return std::make_unique<Nsga2>(setup);
          }};
}

}  // namespace smop
