#include "core/formula/terms.h"

#include <algorithm>
#include <cmath>

#include "core/base/random.h"
#include "core/problem/noisy_objectives.h"

namespace smop::formula {
namespace {

/// The random parameters, and then any shifts.
std::vector<RandomParameter> withShifts(const StatedProblem& problem, double noiseWidth) {
  std::vector<RandomParameter> all = problem.randoms;
  if (noiseWidth > 0)
    all.insert(all.end(), problem.variables.size(), {"", findLaw("uniform"), {-noiseWidth / 2, noiseWidth / 2}});
  return all;
}

/// With so many, a probability is right to about 7%.
constexpr double kDrawsInTail = 200;

/// The share of a source's terms that the function's thinnest tail has: 1 without one. A probability without a limit is
/// taken to have the given tail.
double tailOf(const StatedFunction& function, TermSource source, bool isShifted, double ofProbability) {
  double least = 1;
  for (const Block& block : function.tape.blocks) {
    if (!block.statistic.isRough() || (block.source != source && !isShifted)) continue;
    const bool isLimited = function.chance && &block == &function.tape.blocks.back();
    least = std::min(least, isLimited ? std::min(function.chance->limit, 1 - function.chance->limit)
                                      : block.statistic.tail().value_or(ofProbability));
  }
  return least;
}

/// A run of the table's rows in their shuffled order, with the columns that are used. Tables of one length are shuffled
/// alike, so that a row which is held out of one is held out of all.
std::shared_ptr<const Matrix> shuffledRows(const StatedTable& table, Index first, Index count, std::uint64_t seed,
                                           const Execution& execution) {
  std::vector<Index> order = indices(table.file->numbers.rows());
  Random(seed, Stream::Split).shuffle(order);
  auto rows = std::make_shared<Matrix>(count, std::ssize(table.used));
  execution.forEach(rows->cols(), [&](Index k) {
    execution.throwIfStopped();
    rows->col(k) = table.file->numbers.col(table.used[k])(std::span(order).subspan(first, count));
  });
  return rows;
}

/// Shifts would make a table's rows, or a quadratic form's factors, depend on the draws.
void checkNoise(const StatedProblem& problem) {
  for (const StatedFunction* function : problem.functions()) {
    for (const Block& block : function->tape.blocks) {
      if (block.source > kDrawn || block.hessian)
        throw InputError("A problem with a table or a large quadratic form takes no noise on x (--noise).");
    }
  }
}

void warnOfFewRows(const StatedProblem& problem, const TermOptions& options, Strings& warnings) {
  constexpr double kFewRowsInTail = 10;
  for (TermSource source = kDrawn; const StatedTable& table : problem.tables) {
    ++source;
    const Index rows = table.file->numbers.rows() - heldOutRowsOf(table, options);
    double tail = 1;
    for (const StatedFunction* function : problem.functions()) {
      if (const double own = tailOf(*function, source, false, 1); own > 0) tail = std::min(tail, own);
    }
    if (tail < 1 && tail * static_cast<double>(rows) < kFewRowsInTail) {
      warnings.push_back("A tail of the table " + table.name + " holds only " +
                         roundedText(tail * static_cast<double>(rows), 2) + " of its " + countText(rows, "row") +
                         ", so it says little about other rows.");
    }
  }
}

}  // namespace

bool usesSobol(const StatedProblem& problem, const TermOptions& options) {
  return options.draws == DrawRule::Automatic ? problem.namesStatistic : options.draws == DrawRule::Sobol;
}

Index mostDraws(const StatedProblem& problem, const TermOptions& options) {
  const Index columns = std::max<Index>(1, std::ssize(withShifts(problem, options.noiseWidth)));
  return std::min(limits::kDraws, limits::kDrawnNumbers / columns);
}

Index drawsForTails(const StatedProblem& problem, const TermOptions& options) {
  constexpr Index kRun = 4096;  // Each such run of Sobol's points is even.
  double tail = 1;
  for (const StatedFunction* function : problem.functions()) {
    // No number of draws finds the very worst case, so that asks for no more than a probability does.
    const double own = tailOf(*function, kDrawn, options.noiseWidth > 0, kAssumedTail);
    tail = std::min(tail, own > 0 ? own : kAssumedTail);
  }
  const auto most = static_cast<double>(mostDraws(problem, options));
  return static_cast<Index>(std::min(most, kRun * std::ceil(kDrawsInTail / tail / kRun)));
}

Index drawCount(const StatedProblem& problem, const TermOptions& options) {
  if (problem.randoms.empty() && options.noiseWidth == 0) return 1;
  if (options.samples) return *options.samples;
  return problem.namesStatistic ? drawsForTails(problem, options) : Noise().samples;
}

Strings warningsOnTails(const StatedProblem& problem, const TermOptions& options) {
  constexpr std::size_t kMostWarnings = 3;
  const Index count = drawCount(problem, options);
  const Index advised = drawsForTails(problem, options);
  Strings warnings;
  for (Index number = 0; const StatedFunction* function : problem.functions()) {
    ++number;
    const double tail = tailOf(*function, kDrawn, options.noiseWidth > 0, 1);
    const double inTail = tail * static_cast<double>(count);
    if (tail == 0 || tail == 1 || inTail >= kDrawsInTail / 2 || warnings.size() == kMostWarnings) continue;
    warnings.push_back(
        "The tail of " + (function->name.empty() ? "objective " + std::to_string(number) : inQuotes(function->name)) +
        " holds only " + roundedText(inTail, 2) + " of the " + countText(count, "draw") + ", too few to trust. " +
        (advised > count ? "--samples " + std::to_string(advised) + " would give it " +
                               countText(std::llround(tail * static_cast<double>(advised))) + "."
                         : "No more can be drawn."));
  }
  warnOfFewRows(problem, options, warnings);
  return warnings;
}

Matrix drawsOf(const StatedProblem& problem, const TermOptions& options, std::uint64_t seed,
               const Execution& execution) {
  const Index count = drawCount(problem, options);
  const std::vector<RandomParameter> all = withShifts(problem, options.noiseWidth);
  const DrawSeries series{usesSobol(problem, options), seed};
  // Plain shifts are those of the test problems, so that a typed copy of one is the same problem.
  const Index drawn = std::ssize(series.isSobol ? all : problem.randoms);
  if (count * drawn > limits::kDrawnNumbers) {
    throw InputError(countText(count) + " draws (--samples) of " + countText(drawn, "random parameter") +
                     " are more than the limit of " + countText(limits::kDrawnNumbers, "number") + ".");
  }
  Matrix draws(count, std::ssize(all));
  draw(std::span(all).first(drawn), problem.copula, series, draws.leftCols(drawn), execution);
  if (const Index shifts = draws.cols() - drawn; shifts > 0)
    draws.rightCols(shifts) = drawShifts(shifts, {options.noiseWidth, count}, seed).transpose();
  return draws;
}

Index heldOutRowsOf(const StatedTable& table, const TermOptions& options) {
  const Index rows = table.file->numbers.rows();
  if (options.holdOut == 0 || rows < 2) return 0;
  return std::clamp<Index>(std::llround(options.holdOut * static_cast<double>(rows)), 1, rows - 1);
}

TermTables termsOf(const StatedProblem& problem, const TermOptions& options, std::uint64_t seed,
                   const Execution& execution) {
  if (options.noiseWidth > 0) checkNoise(problem);
  TermTables tables{std::make_shared<Matrix>(drawsOf(problem, options, seed, execution))};
  for (const StatedTable& table : problem.tables)
    tables.push_back(
        shuffledRows(table, 0, table.file->numbers.rows() - heldOutRowsOf(table, options), seed, execution));
  return tables;
}

bool hasFreshTerms(const StatedProblem& problem, const TermOptions& options) {
  return std::ranges::any_of(problem.functions(), [&](const StatedFunction* function) {
    const auto isFresh = [&](TermSource source) {
      return source == kDrawn || heldOutRowsOf(problem.tables[source - 1], options) > 0;
    };
    return !function->tape.randoms.empty() || (problem.namesStatistic && options.noiseWidth > 0) ||
           std::ranges::any_of(sourcesOf(function->tape), isFresh);
  });
}

TermTables freshTermsOf(const StatedProblem& problem, const TermOptions& options, std::uint64_t seed,
                        const Execution& execution) {
  constexpr Index kLeastPerRun = 512;
  const std::vector<RandomParameter> all = withShifts(problem, options.noiseWidth);
  const Index wanted =
      std::min(std::max(2 * drawsForTails(problem, options), drawCount(problem, options)), mostDraws(problem, options));
  const Index perRun = kLeastPerRun * ((wanted - 1) / (kFreshRuns * kLeastPerRun) + 1);
  auto draws = std::make_shared<Matrix>(all.empty() ? 0 : kFreshRuns * perRun, std::ssize(all));
  execution.forEach(all.empty() ? 0 : kFreshRuns, [&](Index run) {
    draw(all, problem.copula, {true, seed, static_cast<std::uint64_t>(run + 1)},
         draws->middleRows(run * perRun, perRun), execution.serial());
  });
  TermTables tables{draws};
  for (const StatedTable& table : problem.tables) {
    const Index rows = table.file->numbers.rows();
    const Index heldOut = heldOutRowsOf(table, options);
    tables.push_back(
        shuffledRows(table, heldOut > 0 ? rows - heldOut : 0, heldOut > 0 ? heldOut : rows, seed, execution));
  }
  return tables;
}

}  // namespace smop::formula
