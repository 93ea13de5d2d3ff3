#include "core/front/discrete/moves.h"

#include <algorithm>
#include <cmath>

namespace smop {

Assignment assignmentOf(const Shape& shape, const Vector& x) {
  Assignment assignment;
  for (const DiscreteVariable& variable : shape.discrete) assignment.push_back(x[variable.number]);
  return assignment;
}

Vector withCombination(const Shape& shape, Vector x, Index number) {
  for (const DiscreteVariable& variable : shape.discrete) {
    const auto count = static_cast<Index>(variable.count());
    x[variable.number] = variable.valueAt(variable.firstRank + static_cast<double>(number % count));
    number /= count;
  }
  return x;
}

std::vector<Move> movesFrom(const Shape& shape, const Vector& x, Random& random) {
  constexpr double kFewValues = 8;
  std::vector<Move> moves;
  for (const DiscreteVariable& variable : shape.discrete) {
    const double rank = variable.rankOf(x[variable.number]);
    for (const double side : {-1.0, 1.0}) {
      const double toEnd = side < 0 ? rank - variable.firstRank : variable.lastRank - rank;
      const double room = toEnd < kInfinity ? toEnd : std::abs(rank) + kFewValues;
      const auto add = [&](double ranks) { moves.push_back({variable.number, variable.valueAt(rank + side * ranks)}); };
      const auto near = static_cast<int>(variable.count() <= kFewValues ? room : std::min(room, 1.0));
      for (int ranks = 1; ranks <= near; ++ranks) add(ranks);
      if (room > near) add(std::min(room, std::floor(2 * std::pow(room, random.uniform()))));
    }
  }
  return moves;
}

}  // namespace smop
