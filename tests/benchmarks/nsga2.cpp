// nsga2 FILE GROUP SECONDS: runs pagmo's NSGA-II for that long and prints its last population as a front.
// It is given this project's own kernels and all cores, so that only the algorithms differ.
#include <iostream>
#include <pagmo/algorithm.hpp>
#include <pagmo/algorithms/nsga2.hpp>
#include <pagmo/bfe.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>

#include "core/base/stopwatch.h"
#include "core/run/problem_loader.h"
#include "core/run/settings.h"

namespace {

using namespace smop;

struct Losses {
  const Objectives* objectives = nullptr;
  Execution execution = Execution();

  // NOLINTBEGIN(readability-identifier-naming): pagmo finds these by name.
  pagmo::vector_double batch_fitness(const pagmo::vector_double& xs) const {
    const Eigen::Map<const Matrix> columns(xs.data(), objectives->dimension(),
                                           std::ssize(xs) / objectives->dimension());
    const std::vector<Vector> points(columns.colwise().begin(), columns.colwise().end());
    pagmo::vector_double values;
    for (const Evaluation& at : objectives->evaluateFully(points, Need::Values, execution))
      values.insert(values.end(), at.values.begin(), at.values.end());
    return values;
  }
  pagmo::vector_double fitness(const pagmo::vector_double& x) const { return batch_fitness(x); }
  std::size_t get_nobj() const { return objectives->count(); }
  /// Holds the whole Pareto set of each benchmark data set.
  std::pair<pagmo::vector_double, pagmo::vector_double> get_bounds() const {
    return {pagmo::vector_double(objectives->dimension(), -6), pagmo::vector_double(objectives->dimension(), 6)};
  }
  // NOLINTEND(readability-identifier-naming)
};

void evolve(const Strings& words) {
  DatasetCache cache;
  const Problem problem =
      loadProblem(specFrom(Task::Front, {{"data", {words.at(1)}}, {"group", {words.at(2)}}}), cache, {});
  pagmo::nsga2 nsga2(10, 0.95, 10, 1 / static_cast<double>(problem.info.dimension), 50, 1);
  nsga2.set_bfe(pagmo::bfe());
  const Stopwatch stopwatch;
  pagmo::population population(Losses{problem.objectives.get(), Execution(0)}, 200, 1);
  while (stopwatch.seconds() < parseNumber(words.at(3)).value_or(0)) population = nsga2.evolve(population);
  std::cout << "f1,f2\n";
  for (const pagmo::vector_double& values : population.get_f())
    std::cout << exactText(values[0]) << ',' << exactText(values[1]) << '\n';
}

}  // namespace

int main(int argc, char** argv) try { evolve({argv, argv + argc}); } catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
