#pragma once

#include <cstdint>
#include <memory>

#include "core/formula/terms.h"
#include "core/problem/objectives.h"

namespace smop {

/// The bounds and constraints of a stated problem, without its terms.
Shape shapeOf(const formula::StatedProblem& problem, Box startBox);

/// The objectives and constraints as means over draws: of the random parameters, and of the noise's shifts of x.
/// Without either there is one term. Gradients and Hessians are exact.
std::unique_ptr<Objectives> makeFormulaObjectives(std::shared_ptr<const formula::StatedProblem> problem, Box startBox,
                                                  const formula::TermOptions& options, std::uint64_t seed,
                                                  const Execution& execution = Execution());

}  // namespace smop
