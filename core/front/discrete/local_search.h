#pragma once

#include "core/base/random.h"
#include "core/front/discrete/lookout.h"

namespace smop {

/// Looks at every move from x, and at the pairs of moves that promise a new point of the front if their effects add up.
/// As they may not, it also tries some pairs at random. Returns about how many looks all that has cost.
///
/// This is one step of Pareto local search: Paquete, Chiarandini and Stützle, 2004.
Index exploreNeighbours(const FrontPoint& point, Lookout& lookout, Random& random);

/// Walks from x by the best move that changes no recently changed variable, for about that many looks. It minimises a
/// random scalarisation under these factors, plus penalties that grow while a constraint is broken and shrink while it
/// holds. So it crosses ridges and infeasible ground.
///
/// This is tabu search with strategic oscillation: Glover and Laguna, "Tabu Search", 1997.
void walkFrom(Vector x, const Vector& scale, Index looks, Lookout& lookout, Random& random);

}  // namespace smop
