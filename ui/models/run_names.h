#pragma once

#include <span>

#include "core/run/run_spec.h"

namespace smop {

/// "SP1", or "adult.data by sex".
std::string subjectOf(const ProblemSpec& problem);

/// That as a heading: "Your problem", or "adult.data by sex, predicting age".
std::string titleOf(const ProblemSpec& problem);

/// The title and preset, and what sets the run apart from the first earlier one that has the same.
std::string nameOfRun(const RunSpec& spec, std::span<const RunSpec> earlier);

}  // namespace smop
