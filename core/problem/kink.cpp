#include "core/problem/kink.h"

#include <algorithm>
#include <cmath>

#include "core/problem/feasibility.h"

namespace smop {

bool Kink::Piece::isActiveAt(const Vector& x) const {
  constexpr double kLeastCoordinate = 0.01;
  double unit = 0;
  for (const auto& [variable, value] : slope) unit += std::abs(value) * (std::abs(x[variable]) + kLeastCoordinate);
  return level >= -kBindingTolerance * unit;
}

double Kink::valueAt(const Vector& step) const {
  double largest = pieces.empty() ? 0 : -kInfinity;
  for (const Piece& piece : pieces) largest = std::max(largest, piece.level + dot(piece.slope, step));
  return largest;
}

bool Kink::rescale(const Vector& scales, const Vector& reach) {
  bool isWithinReach = false;
  for (Piece& piece : pieces) {
    double rise = 0;
    for (auto& [variable, value] : piece.slope) {
      value *= scales[variable];
      rise += std::abs(value) * reach[variable];
    }
    isWithinReach = isWithinReach || piece.level + rise > 0;
  }
  return isWithinReach;
}

}  // namespace smop
