#include "core/formula/formula_objectives.h"

#include <algorithm>
#include <cmath>

#include "core/base/random.h"
#include "core/base/text.h"

namespace smop {
namespace {

using formula::StatedProblem;
using formula::Tape;
using formula::TapePlayer;

/// A model needs its curvature only roughly, and a term's Hessian costs several gradients.
constexpr Index kTermsOfHessian = 32;
/// Steps of tapes that are worth handing to another thread.
constexpr Index kStepsPerTask = 30'000;

/// A row for each term.
struct Draws {
  Matrix shifts;  ///< No columns without noise.
  Matrix randoms;
};

/// Each parameter has a stream of its own, so that adding one, or more draws, leaves the others as they were.
Matrix drawParameters(const std::vector<formula::RandomParameter>& parameters, Index terms, std::uint64_t seed) {
  constexpr Index kMostDraws = 100'000'000;
  if (terms * std::ssize(parameters) > kMostDraws) {
    throw InputError(countText(terms) + " draws (--samples) of " +
                     countText(std::ssize(parameters), "random parameter") + " are more than the limit of " +
                     countText(kMostDraws, "number") + ".");
  }
  using enum formula::RandomParameter::Law;
  Matrix draws(terms, std::ssize(parameters));
  for (Index k = 0; k < draws.cols(); ++k) {
    Random random(seed, Stream::Parameters, k);
    const auto [law, first, second] = parameters[k];
    for (double& draw : draws.col(k)) {
      draw = law == Uniform ? random.uniform(first, second) : first + second * random.normal();
      if (law == LogNormal) draw = std::exp(draw);
    }
  }
  return draws;
}

/// Adds up one function's terms at several points. Each pair of a point and a term takes a lane.
class Summer {
 public:
  Summer(const Tape& tape, const Draws& draws, Index function, Index terms, const Execution& execution)
      : tape_(tape), draws_(draws), function_(function), player_(tape, terms), execution_(execution) {}

  void add(const Vector& x, Index size, Evaluation& result) {
    for (Index first = 0; first < size;) {
      const Index count = std::min(size - first, player_.lanes() - filled_);
      fill(player_, tape_, draws_, x, filled_, Eigen::seqN(first, count));
      runs_.push_back({&result, first, count, size});
      first += count;
      filled_ += count;
      if (filled_ == player_.lanes()) flush();
    }
  }

  void flush() {
    if (runs_.empty()) return;
    execution_.throwIfStopped();
    const double* values = player_.evaluate(std::exchange(filled_, 0));
    const bool withGradients = runs_.front().result->gradients.size() > 0;
    if (withGradients) player_.differentiate();
    Index lane = 0;
    for (const auto& [result, first, count, size] : runs_) {
      // Summing differences from the first term keeps rounding below the decreases that the solver compares.
      if (first == 0) pivot_ = std::isfinite(values[lane]) ? values[lane] : 0;
      double& sum = result->valueOf(function_);
      sum += (Eigen::Map<const Eigen::ArrayXd>(values + lane, count) - pivot_).sum();
      if (first + count == size) sum = pivot_ + sum / static_cast<double>(size);
      for (Index k = 0; withGradients && k < std::ssize(tape_.variables); ++k)
        result->gradientOf(function_)[tape_.variables[k]] +=
            player_.slopes(k).segment(lane, count).sum() / static_cast<double>(size);
      lane += count;
    }
    runs_.clear();
  }

  template <typename Terms>
  static void fill(TapePlayer& player, const Tape& tape, const Draws& draws, const Vector& x, Index lane,
                   const Terms& terms) {
    const auto count = static_cast<Index>(terms.size());
    Index slot = 0;
    for (const Index j : tape.variables) {
      auto lanes = player.input(slot++).segment(lane, count);
      lanes.setConstant(x[j]);
      if (draws.shifts.cols() > 0) lanes += draws.shifts.col(j)(terms);
    }
    for (const Index k : tape.randoms) player.input(slot++).segment(lane, count) = draws.randoms.col(k)(terms);
  }

 private:
  struct Run {
    Evaluation* result = nullptr;
    Index first = 0;
    Index count = 0;
    Index size = 0;
  };

  const Tape& tape_;
  const Draws& draws_;
  Index function_;
  TapePlayer player_;
  const Execution& execution_;
  std::vector<Run> runs_;
  Index filled_ = 0;
  double pivot_ = 0;
};

class FormulaObjectives final : public Objectives {
 public:
  FormulaObjectives(std::shared_ptr<const StatedProblem> problem, Shape shape, Draws draws, std::uint64_t seed)
      : Objectives(std::move(shape)), problem_(std::move(problem)) {
    const auto ordered = std::make_shared<const Draws>(std::move(draws));
    for (Index i = 0; i < count(); ++i) {
      std::vector<Index> order = indices(ordered->randoms.rows());
      Random(seed, Stream::Shuffle, i).shuffle(order);
      functions_.push_back(
          {&problem_->objectives[i].tape,
           std::make_shared<Draws>(ordered->shifts(order, Eigen::all), ordered->randoms(order, Eigen::all))});
    }
    for (const formula::Constraint& constraint : problem_->constraints)
      functions_.push_back({&constraint.tape, ordered});
    measureConstraints();
  }

  std::vector<Evaluation> evaluate(std::span<const Query> queries, Need need,
                                   const Execution& execution) const override {
    std::vector<Evaluation> results = zeroEvaluations(queries.size(), need);
    const std::vector<Task> tasks = tasksFor(queries);

    Index steps = 0;
    for (const Task& task : tasks) steps += task.terms * functions_[task.function].tape->slotCount();
    (steps > kStepsPerTask ? execution : execution.serial()).forEach(std::ssize(tasks), [&](Index k) {
      const auto [function, first, end, terms] = tasks[k];
      Summer summer(*functions_[function].tape, *functions_[function].draws, function, terms, execution);
      for (Index p = first; p < end; ++p)
        summer.add(*queries[p].x, distinctTerms(function, sampleSize(function, queries[p].sizes)), results[p]);
      summer.flush();
    });
    noteUnits(queries, results);
    return results;
  }

  Vector batchGradient(Index objective, const Vector& x, std::span<const Index> terms) const override {
    const Tape& tape = *functions_[objective].tape;
    Vector sum = Vector::Zero(dimension());
    forLanesOf(objective, x, terms, [&](TapePlayer& player, Index count) {
      player.differentiate();
      for (Index k = 0; k < std::ssize(tape.variables); ++k)
        sum[tape.variables[k]] += player.slopes(k).head(count).sum();
    });
    return sum / static_cast<double>(terms.size());
  }

  Hessian hessian(Index function, const Vector& x, Index size, const Execution& execution) const override {
    const std::vector<Index>& used = functions_[function].tape->variables;
    Hessian result{Matrix::Zero(dimension(), dimension()), termsOfHessian(size)};
    result.matrix(used, used) =
        curvature(function, x, size, Matrix::Identity(std::ssize(used), std::ssize(used)), execution);
    return result;
  }

  HessianOperator hessianOperator(Index objective, const Vector& x, Index size) const override {
    const auto times = [this, objective, x, size](const Vector& v) {
      const std::vector<Index>& used = functions_[objective].tape->variables;
      Vector product = Vector::Zero(v.size());
      product(used) = curvature(objective, x, size, v(used).transpose(), Execution()).transpose();
      return product;
    };
    return {times, Vector::Ones(dimension()), termsOfHessian(size)};
  }

  Index termsOfHessian(Index size) const override { return std::min(size, kTermsOfHessian); }

 private:
  struct Function {
    const Tape* tape = nullptr;
    std::shared_ptr<const Draws> draws;
  };

  struct Task {
    Index function = 0;
    Index first = 0;
    Index end = 0;
    Index terms = 0;
  };

  /// All terms of a function without randomness are the same.
  Index distinctTerms(Index function, Index size) const {
    const auto& [tape, draws] = functions_[function];
    return tape->randoms.empty() && draws->shifts.cols() == 0 ? std::min<Index>(size, 1) : size;
  }

  std::vector<Task> tasksFor(std::span<const Query> queries) const {
    std::vector<Task> tasks;
    for (Index function = 0; function < functionCount(); ++function) {
      for (Index p = 0; p < std::ssize(queries); ++p) {
        if (p == 0 || tasks.back().terms * functions_[function].tape->slotCount() > kStepsPerTask)
          tasks.push_back({function, p});
        tasks.back().end = p + 1;
        tasks.back().terms += distinctTerms(function, sampleSize(function, queries[p].sizes));
      }
    }
    return tasks;
  }

  template <typename Use>
  void forLanesOf(Index function, const Vector& x, std::span<const Index> terms, const Use& use) const {
    const auto& [tape, draws] = functions_[function];
    TapePlayer player(*tape, std::ssize(terms));
    for (Index first = 0; first < std::ssize(terms); first += player.lanes()) {
      const Index count = std::min(player.lanes(), std::ssize(terms) - first);
      Summer::fill(player, *tape, *draws, x, 0, terms.subspan(first, count));
      player.evaluate(count);
      use(player, count);
    }
  }

  Matrix curvature(Index function, const Vector& x, Index size, const Matrix& directions,
                   const Execution& execution) const {
    const std::vector<Index> terms = indices(distinctTerms(function, termsOfHessian(size)));
    Matrix products = Matrix::Zero(directions.rows(), directions.cols());
    forLanesOf(function, x, terms,
               [&](TapePlayer& player, Index) { player.addCurvature(directions, products, execution); });
    // At the edge of a formula's domain the model falls back to first order.
    return products.array().isFinite().select(products / static_cast<double>(terms.size()), 0);
  }

  std::shared_ptr<const StatedProblem> problem_;
  std::vector<Function> functions_;
};

}  // namespace

Shape shapeOf(const StatedProblem& problem, Box startBox) {
  Shape shape{.dimension = std::ssize(problem.variables), .termCounts = {}, .startBox = startBox};
  if (!problem.isConstrained()) return shape;
  shape.lower.resize(shape.dimension);
  shape.upper.resize(shape.dimension);
  std::ranges::transform(problem.variables, shape.lower.begin(), &formula::Variable::low);
  std::ranges::transform(problem.variables, shape.upper.begin(), &formula::Variable::high);
  for (const formula::Constraint& constraint : problem.constraints)
    shape.constraints.push_back({1, constraint.isEquality});
  return shape;
}

std::unique_ptr<Objectives> makeFormulaObjectives(std::shared_ptr<const StatedProblem> problem, Box startBox,
                                                  const Noise& noise, std::uint64_t seed) {
  Shape shape = shapeOf(*problem, startBox);
  const bool isShifted = noise.width > 0;
  const Index terms = isShifted || !problem->randoms.empty() ? noise.samples : 1;
  shape.termCounts.assign(problem->objectives.size(), terms);
  for (std::size_t j = 0; j < shape.constraints.size(); ++j)
    shape.constraints[j].terms = isShifted || !problem->constraints[j].tape.randoms.empty() ? terms : 1;
  Draws draws{isShifted ? Matrix(drawShifts(shape.dimension, noise, seed).transpose()) : Matrix(terms, 0),
              drawParameters(problem->randoms, terms, seed)};
  return std::make_unique<FormulaObjectives>(std::move(problem), std::move(shape), std::move(draws), seed);
}

}  // namespace smop
