#pragma once

#include <optional>

#include "core/problem/evaluator.h"

namespace smop {

struct ExactPoint {
  Vector x;
  Vector values;
  Vector constraints;
  Vector units;
};

/// Gives points of a smoothed problem their exact values. Where an exact constraint is broken, or has room that its
/// stand-in had not, Newton steps with the smooth normals move the point onto it. None for a point that stays
/// infeasible or undefined.
///
/// Each result is there as soon as it is known, so a stop or a limit, which throws, leaves some.
void makeExact(std::span<const ExactPoint> smooth, const Evaluator& evaluator,
               std::span<std::optional<ExactPoint>> exact);

}  // namespace smop
