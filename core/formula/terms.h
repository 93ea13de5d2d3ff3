#pragma once

#include <cstdint>
#include <optional>

#include "core/formula/stated_problem.h"

namespace smop::formula {

enum class DrawRule : std::uint8_t { Automatic, Random, Sobol };

/// How a stated problem gets its terms. core/run/option_table.cpp gives each field's meaning.
struct TermOptions {
  double noiseWidth = 0;
  std::optional<Index> samples = std::nullopt;
  DrawRule draws = DrawRule::Automatic;
};

bool usesSobol(const StatedProblem& problem, const TermOptions& options);
/// 1 if nothing is random.
Index drawCount(const StatedProblem& problem, const TermOptions& options);

/// A row for each draw. The columns are the random parameters, and then with noise the shift of each variable.
/// Throws InputError if they are too many.
Matrix drawsOf(const StatedProblem& problem, const TermOptions& options, std::uint64_t seed,
               const Execution& execution);

}  // namespace smop::formula
