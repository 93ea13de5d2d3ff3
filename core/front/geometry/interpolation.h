#pragma once

#include <vector>

#include "core/base/types.h"

// Polynomial interpolation on [0, 1].
namespace smop {

/// Lagrange's polynomials for distinct nodes, in barycentric form (Berrut and Trefethen, SIAM Review 46, 2004).
class LagrangeBasis {
 public:
  explicit LagrangeBasis(std::vector<double> nodes);

  const std::vector<double>& nodes() const { return nodes_; }
  /// The factor on each node's value in the interpolant at this place. O(nodes).
  Vector at(double place) const;

 private:
  std::vector<double> nodes_;
  Vector weights_;
};

/// Chebyshev's extreme points in rising order, 0 and 1 among them.
std::vector<double> chebyshevPoints(Index count);

/// A few hundred of them.
const std::vector<double>& fineGrid();

/// Leja's points: each lies where the product of the distances to the nodes and the earlier ones is largest. An
/// interpolant's error has that product as a factor, so they are the best places both to test it and to extend it.
/// Reichel, "Newton interpolation at Leja points", BIT 30, 1990.
std::vector<double> lejaPoints(std::vector<double> nodes, Index count);

/// Up to `most` of the candidates, in Leja's order, that interpolate stably. The first and last candidates are 0 and 1.
std::vector<Index> stableNodes(const std::vector<double>& candidates, Index most);

}  // namespace smop
