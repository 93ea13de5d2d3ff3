#pragma once

#include <functional>
#include <vector>

#include "core/base/random.h"
#include "core/problem/shape.h"

namespace smop {

/// Gives each point a column of numbers to be lowered, on like scales. They are infinite where it cannot be used.
using Survey = std::function<Matrix(std::vector<Vector> xs)>;

/// Moves x along one variable after another, to the deepest dip on that whole line that is lower in every number.
/// This crosses any number of local minima, as long as they lie along the axes. Returns a few of the other dips, and
/// last x, if it has moved.
///
/// It is coordinate search with a grid on each line, refined by successive parabolic interpolation (Brent, 1973).
std::vector<Vector> scanAxes(const Survey& survey, const std::vector<Box>& ranges, const Vector& x, Random& random);

}  // namespace smop
