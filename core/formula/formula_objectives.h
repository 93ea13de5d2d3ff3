#pragma once

#include <cstdint>
#include <memory>

#include "core/formula/stated_problem.h"
#include "core/problem/noisy_objectives.h"

namespace smop {

/// The bounds and constraints of a stated problem, without its terms.
Shape shapeOf(const formula::StatedProblem& problem, Box startBox);

/// The objectives and constraints as means over draws: of the random parameters, and of the noise's shifts of x.
/// Without either there is one term. Gradients and Hessians are exact.
std::unique_ptr<Objectives> makeFormulaObjectives(std::shared_ptr<const formula::StatedProblem> problem, Box startBox,
                                                  const Noise& noise, std::uint64_t seed);

}  // namespace smop
