#include "core/solver/steps/piecewise_model.h"

#include <algorithm>

namespace smop {

Vector PiecewiseModel::risesAt(const Vector& step) const {
  Vector rises(levels.size());
  for (Index k = 0; k < rises.size(); ++k) rises[k] = dot(slopes[k], step);
  for (std::size_t k = 0; k < kinks.size(); ++k) {
    const double value = kinks[k].valueAt(step);
    for (const auto& [piece, factor] : usesOfKinks[k]) rises[piece] += factor * value;
  }
  return rises;
}

std::vector<Index> PiecewiseModel::largestOfGroups(const Vector& pieces) const {
  std::vector<Index> largest(std::ranges::max(groups) + 1, -1);
  for (Index k = 0; k < pieces.size(); ++k) {
    Index& best = largest[groups[k]];
    if (best < 0 || pieces[k] > pieces[best]) best = k;
  }
  return largest;
}

double PiecewiseModel::valueAt(const Vector& step) const {
  const Vector pieces = levels + risesAt(step);
  return pieces(largestOfGroups(pieces)).sum() + step.dot(hessian * step) / 2;
}

}  // namespace smop
