#include "core/formula/formula_objectives.h"

#include <algorithm>
#include <numeric>

#include "core/base/random.h"
#include "core/formula/function_of_blocks.h"
#include "core/formula/tape_mean.h"

namespace smop {
namespace {

using formula::FunctionOfTerms;
using formula::StatedProblem;
using Functions = std::vector<std::unique_ptr<FunctionOfTerms>>;

/// Steps of tapes that are worth handing to another thread.
constexpr Index kStepsPerTask = 30'000;

class FormulaObjectives final : public Objectives {
 public:
  FormulaObjectives(std::shared_ptr<const StatedProblem> problem, Shape shape, Functions functions)
      : Objectives(std::move(shape)), problem_(std::move(problem)), functions_(std::move(functions)) {
    measureConstraints();
  }

  std::vector<Evaluation> evaluate(std::span<const Query> queries, Need need,
                                   const Execution& execution) const override {
    std::vector<Evaluation> results = zeroEvaluations(queries.size(), need);
    for (Evaluation& at : results) {
      if (need == Need::Exact) at.asStated.setConstant(at.constraints.size(), kUndefined);
    }
    const std::vector<Task> tasks = tasksFor(queries);
    Index steps = 0;
    for (const Task& task : tasks) steps += task.steps;
    (steps > kStepsPerTask ? execution : execution.serial()).forEach(std::ssize(tasks), [&](Index k) {
      const Task& task = tasks[k];
      std::vector<FunctionOfTerms::Job> jobs;
      jobs.reserve(task.end - task.first);
      for (Index p = task.first; p < task.end; ++p)
        jobs.push_back({queries[p].x, sampleSize(task.function, queries[p].sizes), &results[p]});
      functions_[task.function]->evaluate(jobs, task.function, need, execution);
    });
    for (Evaluation& at : results) {
      if (need == Need::Exact) at.asStated = at.asStated.array().isNaN().select(at.constraints, at.asStated);
    }
    noteUnits(queries, results);
    return results;
  }

  Vector batchGradient(Index objective, const Vector& x, std::span<const Index> terms) const override {
    Vector gradient = Vector::Zero(dimension());
    gradient(functions_[objective]->variables()) = functions_[objective]->batchGradient(x, terms);
    return gradient;
  }

  Hessian hessian(Index function, const Vector& x, Index size, const Execution& execution) const override {
    const std::vector<Index>& used = functions_[function]->variables();
    Hessian result{curvature(function, x, size, Matrix::Identity(std::ssize(used), std::ssize(used)), execution),
                   functions_[function]->termsOfHessian(size)};
    if (used == indices(dimension())) return result;
    const Matrix part = std::exchange(result.matrix, Matrix::Zero(dimension(), dimension()));
    result.matrix(used, used) = part;
    return result;
  }

  std::optional<StructuredHessian> sparseHessian(Index function, const Vector& x,
                                                 const KinkMultipliers& multipliers) const override {
    const formula::Tape* tape = functions_[function]->plainTape();
    if (tape == nullptr || (dimension() <= kFewVariables && multipliers.empty())) return std::nullopt;
    if (tape->curvedSteps.empty()) return StructuredHessian();
    const formula::TermTables none;
    const Execution execution;
    formula::BlockPlayer player(*tape, none, execution);
    player.evaluate(x, 1, formula::Wanted::Gradient);
    return player.linearised(multipliers).hessian(dimension());
  }

  HessianOperator hessianOperator(Index objective, const Vector& x, Index size) const override {
    const auto times = [this, objective, x, size](const Vector& v) {
      const std::vector<Index>& used = functions_[objective]->variables();
      Vector product = Vector::Zero(v.size());
      product(used) = curvature(objective, x, size, v(used).transpose(), Execution()).transpose();
      return product;
    };
    return {times, Vector::Ones(dimension()), functions_[objective]->termsOfHessian(size)};
  }

  Index termsOfHessian(Index size) const override {
    Index most = 0;
    for (const auto& function : functions_) most = std::max(most, function->termsOfHessian(size));
    return most;
  }

 private:
  struct Task {
    Index function = 0;
    Index first = 0;
    Index end = 0;
    Index steps = 0;
  };

  std::vector<Task> tasksFor(std::span<const Query> queries) const {
    std::vector<Task> tasks;
    for (Index function = 0; function < functionCount(); ++function) {
      for (Index p = 0; p < std::ssize(queries); ++p) {
        if (p == 0 || tasks.back().steps > kStepsPerTask) tasks.push_back({function, p});
        tasks.back().end = p + 1;
        tasks.back().steps += functions_[function]->stepsFor(sampleSize(function, queries[p].sizes));
      }
    }
    return tasks;
  }

  Matrix curvature(Index function, const Vector& x, Index size, const Matrix& directions,
                   const Execution& execution) const {
    Matrix products = functions_[function]->curvature(x, size, directions, execution);
    // At the edge of a formula's domain the model falls back to first order.
    if (!std::isfinite(products.sum())) products = products.array().isFinite().select(products, 0);
    return products;
  }

  std::shared_ptr<const StatedProblem> problem_;
  Functions functions_;
};

/// Each objective takes the draws in an order of its own. A copy in that order is read faster, while all copies fit.
formula::OrderedDraws shuffled(formula::OrderedDraws draws, Index objective, Index objectives, std::uint64_t seed) {
  constexpr Index kMostCopiedNumbers = 32'000'000;
  draws.order.resize(draws.rows->rows());
  std::iota(draws.order.begin(), draws.order.end(), 0);
  Random(seed, Stream::Shuffle, objective).shuffle(draws.order);
  if (objectives * draws.rows->size() > kMostCopiedNumbers) return draws;
  return {std::make_shared<Matrix>((*draws.rows)(draws.order, Eigen::indexing::all)), draws.firstShift};
}

}  // namespace

Shape shapeOf(const StatedProblem& problem, Box startBox) {
  Shape shape{.dimension = std::ssize(problem.variables), .termCounts = {}, .startBox = startBox};
  if (!problem.isConstrained()) return shape;
  shape.lower.resize(shape.dimension);
  shape.upper.resize(shape.dimension);
  std::ranges::transform(problem.variables, shape.lower.begin(), &formula::Variable::low);
  std::ranges::transform(problem.variables, shape.upper.begin(), &formula::Variable::high);
  for (Index j = 0; j < shape.dimension; ++j) {
    const formula::Variable& variable = problem.variables[j];
    if (variable.isInteger) shape.discrete.push_back({j, variable.low, variable.high});
    if (!variable.listed.empty())
      shape.discrete.push_back({j, 0, static_cast<double>(variable.listed.size() - 1), variable.listed});
  }
  for (const formula::Constraint& constraint : problem.constraints)
    shape.constraints.push_back({1, constraint.isEquality});
  return shape;
}

std::unique_ptr<Objectives> makeFormulaObjectives(std::shared_ptr<const StatedProblem> problem, Box startBox,
                                                  const formula::TermOptions& options, std::uint64_t seed,
                                                  const Execution& execution) {
  Shape shape = shapeOf(*problem, startBox);
  const bool isShifted = options.noiseWidth > 0;
  const formula::TermTables tables = termsOf(*problem, options, seed, execution);
  const formula::OrderedDraws draws{tables.front(),
                                    isShifted ? std::optional(std::ssize(problem->randoms)) : std::nullopt};
  const Index q = std::ssize(problem->objectives);
  formula::BlockPlanner planner(*problem, isShifted);
  Functions functions;
  Sizes terms;
  for (const formula::StatedFunction* function : problem->functions()) {
    execution.throwIfStopped();
    const Index number = std::ssize(functions);
    if (!planner.covers(*function)) {
      const bool isRandom = isShifted || !function->tape.randoms.empty();
      // Only a leading run of Sobol's points is even.
      const bool isShuffled = number < q && isRandom && !usesSobol(*problem, options);
      functions.push_back(makeTapeMean(function->tape, isShuffled ? shuffled(draws, number, q, seed) : draws));
      terms.push_back(isRandom ? draws.rows->rows() : 1);
      shape.leastTerms.push_back(1);
      continue;
    }
    formula::BlockTapes tapes = planner.tapesOf(*function, number < q, tables);
    terms.push_back(termCountOf(tapes.exact, tables));
    shape.leastTerms.push_back(leastTermsOf(tapes.exact, tables));
    shape.isSmoothed = shape.isSmoothed || tapes.isSmoothed;
    if (number >= q) shape.constraints[number - q].isSmoothed = tapes.isSmoothed;
    functions.push_back(makeFunctionOfBlocks(std::move(tapes), tables));
  }
  for (std::size_t k = 0; k < functions.size(); ++k)
    shape.stepsPerPoint += static_cast<double>(functions[k]->stepsFor(terms[k]));
  shape.hasKinks = std::ranges::any_of(functions, &FunctionOfTerms::hasKinks);
  // A constraint is sampled as the objectives are, so one of those that is not random still has terms.
  const Index most = std::max(draws.rows->rows(), std::ranges::max(terms));
  for (Index i = 0; i < q; ++i) shape.termCounts.push_back(terms[i] > 1 ? terms[i] : most);
  for (std::size_t j = 0; j < shape.constraints.size(); ++j) shape.constraints[j].terms = terms[q + j];
  return std::make_unique<FormulaObjectives>(std::move(problem), std::move(shape), std::move(functions));
}

}  // namespace smop
