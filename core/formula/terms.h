#pragma once

#include <cstdint>
#include <optional>

#include "core/base/text.h"
#include "core/formula/block_player.h"
#include "core/formula/stated_problem.h"

namespace smop::formula {

enum class DrawRule : std::uint8_t { Automatic, Random, Sobol };

/// How a stated problem gets its terms. core/run/option_table.cpp gives each field's meaning.
struct TermOptions {
  double noiseWidth = 0;
  std::optional<Index> samples = std::nullopt;
  DrawRule draws = DrawRule::Automatic;
  double holdOut = 0;
};

bool usesSobol(const StatedProblem& problem, const TermOptions& options);
Index mostDraws(const StatedProblem& problem, const TermOptions& options);
/// Enough for about 200 draws in the thinnest tail, within the limits.
Index drawsForTails(const StatedProblem& problem, const TermOptions& options);
/// 1 if nothing is drawn.
Index drawCount(const StatedProblem& problem, const TermOptions& options);

/// A sentence for each function whose tail has too few terms to be trusted.
Strings warningsOnTails(const StatedProblem& problem, const TermOptions& options);

/// A row for each draw. The columns are the random parameters, and then with noise the shift of each variable.
/// Throws InputError if they are too many.
Matrix drawsOf(const StatedProblem& problem, const TermOptions& options, std::uint64_t seed,
               const Execution& execution);

Index heldOutRowsOf(const StatedTable& table, const TermOptions& options);
/// The draws, and then each table's rows that are not held out, shuffled. Throws InputError.
TermTables termsOf(const StatedProblem& problem, const TermOptions& options, std::uint64_t seed,
                   const Execution& execution);

/// Fresh draws are this many independent runs of Sobol's points, whose scatter gives the error.
inline constexpr Index kFreshRuns = 32;

/// Whether there are draws or rows that no method sees. The noise of a test problem is part of its definition.
bool hasFreshTerms(const StatedProblem& problem, const TermOptions& options);
/// Fresh draws, and each table's held-out rows. A table without any gives all its rows.
TermTables freshTermsOf(const StatedProblem& problem, const TermOptions& options, std::uint64_t seed,
                        const Execution& execution);

}  // namespace smop::formula
