#pragma once

#include <vector>

#include "core/base/random.h"
#include "core/problem/shape.h"

namespace smop {

/// The values of the discrete variables, in their order.
using Assignment = std::vector<double>;

Assignment assignmentOf(const Shape& shape, const Vector& x);

/// x with the discrete values of one combination. Those are numbered from 0, and there must be finitely many.
Vector withCombination(const Shape& shape, Vector x, Index number);

/// Another value for one variable.
struct Move {
  Index variable = 0;
  double value = 0;
};

/// For each discrete variable the values next to its own, and a farther one on each side. Of a short list it has all,
/// as their order may mean nothing.
std::vector<Move> movesFrom(const Shape& shape, const Vector& x, Random& random);

inline Vector moved(Vector x, const Move& move) {
  x[move.variable] = move.value;
  return x;
}

}  // namespace smop
