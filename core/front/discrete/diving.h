#pragma once

#include "core/solver/descent.h"

namespace smop {

struct Dives {
  std::vector<Vector> points;      ///< Their discrete variables have values of theirs. They may be infeasible.
  std::optional<Index> unbounded;  ///< An objective that falls for ever along a variable without a bound.
};

/// Good first points for a problem with discrete variables. It solves the continuous relaxation at the front's ends and
/// at that many places between them. From each it dives: it rounds the variables that are nearest to a value, solves
/// for the others again, and so on, so that those can make up for the rounding in the constraints.
///
/// This is fractional diving: Bonami and Gonçalves, "Heuristics for convex mixed integer nonlinear programs", 2012.
Dives diveFromRelaxation(const SolverContext& context, Index count);

}  // namespace smop
