#pragma once

#include "core/formula/graph.h"

namespace smop::formula {

/// A sum in which many pairs of a few factors are multiplied, with those products as one quadratic form. That takes
/// one step where it took three for each pair. Any other sum is returned as it is.
Node withQuadraticForm(Graph& graph, Node sum);

}  // namespace smop::formula
