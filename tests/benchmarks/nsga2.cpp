// nsga2 SECONDS OPTION=VALUE...: runs pagmo's NSGA-II for that long, and prints the feasible part of its last
// population as a front. It is given this project's own evaluation and all cores, so that only the algorithms differ.
#include <iostream>
#include <pagmo/algorithm.hpp>
#include <pagmo/algorithms/nsga2.hpp>
#include <pagmo/bfe.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>

#include "core/base/stopwatch.h"
#include "core/problem/feasibility.h"
#include "core/run/problem_loader.h"
#include "core/run/settings.h"

namespace {

using namespace smop;

/// pagmo's NSGA-II takes no constraints. Infeasible points get values above this, in the order of their violation,
/// which is the rule of the original algorithm.
constexpr double kInfeasible = 1e100;

struct Fitness {
  const Objectives* objectives = nullptr;
  Execution execution = Execution();

  // NOLINTBEGIN(readability-identifier-naming): pagmo finds these by name.
  pagmo::vector_double batch_fitness(const pagmo::vector_double& xs) const {
    const Eigen::Map<const Matrix> columns(xs.data(), objectives->dimension(),
                                           std::ssize(xs) / objectives->dimension());
    const Shape& shape = objectives->shape();
    std::vector<Vector> points(columns.colwise().begin(), columns.colwise().end());
    for (Vector& x : points) {
      for (const DiscreteVariable& variable : shape.discrete)
        x[variable.number] = variable.valueAt(std::min(std::floor(x[variable.number]), variable.lastRank));
    }
    pagmo::vector_double values;
    for (Evaluation& at : objectives->evaluateFully(points, Need::Values, execution)) {
      double violation = at.values.allFinite() ? 0 : kInfeasible;
      for (Index j = 0; j < at.constraints.size(); ++j) violation += excessOf(shape.constraints[j], at.constraints[j]);
      if (violation > 0) at.values.setConstant(kInfeasible * (1 + std::min(violation, kInfeasible)));
      values.insert(values.end(), at.values.begin(), at.values.end());
    }
    return values;
  }
  pagmo::vector_double fitness(const pagmo::vector_double& x) const { return batch_fitness(x); }
  std::size_t get_nobj() const { return objectives->count(); }

  std::pair<pagmo::vector_double, pagmo::vector_double> get_bounds() const {
    const Shape& shape = objectives->shape();
    // Holds the whole Pareto set of each benchmark data set.
    if (!shape.isConstrained())
      return {pagmo::vector_double(objectives->dimension(), -6), pagmo::vector_double(objectives->dimension(), 6)};
    pagmo::vector_double lower(shape.lower.begin(), shape.lower.end());
    pagmo::vector_double upper(shape.upper.begin(), shape.upper.end());
    // Each discrete value gets a stretch of equal length, so that none is favoured.
    for (const DiscreteVariable& variable : shape.discrete) {
      lower[variable.number] = variable.firstRank;
      upper[variable.number] = variable.lastRank + 1;
    }
    return {lower, upper};
  }
  // NOLINTEND(readability-identifier-naming)
};

void evolve(const Strings& words) {
  DatasetCache cache;
  Settings settings;
  for (const std::string& word : std::span(words).subspan(2))
    settings[word.substr(0, word.find('='))].push_back(word.substr(word.find('=') + 1));
  const Problem problem = loadProblem(specFrom(Task::Front, settings), cache, {});
  pagmo::nsga2 nsga2(10, 0.95, 10, 1 / static_cast<double>(problem.info.dimension), 50, 1);
  nsga2.set_bfe(pagmo::bfe());
  const Stopwatch stopwatch;
  pagmo::population population(Fitness{problem.objectives.get(), Execution(0)}, 200, 1);
  while (stopwatch.seconds() < parseNumber(words.at(1)).value_or(0)) population = nsga2.evolve(population);
  for (Index i = 1; i <= problem.objectives->count(); ++i) std::cout << (i > 1 ? ",f" : "f") << i;
  for (const pagmo::vector_double& values : population.get_f()) {
    for (std::size_t i = 0; i < values.size() && values[0] < kInfeasible; ++i)
      std::cout << (i > 0 ? ',' : '\n') << exactText(values[i]);
  }
  std::cout << '\n';
}

}  // namespace

int main(int argc, char** argv) try { evolve({argv, argv + argc}); } catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
