#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include "core/problem/objectives.h"

namespace smop {

/// A noise-free objective. When `gradient` is not null it has x's size and receives the gradient.
using Function = std::function<double(const Vector& x, Vector* gradient)>;

/// Gives one objective. Each function it returns is used by one thread.
using FunctionSource = std::function<Function(Index objective)>;

struct Noise {
  double width = 0.1;  ///< Each coordinate of a shift is uniform on an interval this long, centred on 0.
  Index samples = 500;
  bool operator==(const Noise&) const = default;
};

/// The shifts, a column each. Without noise all terms would be equal, so there is just one.
Matrix drawShifts(Index dimension, const Noise& noise, std::uint64_t seed);

/// f_i(x) is the mean of function i over x plus each shift. The shape's term counts are set from the shifts.
std::unique_ptr<Objectives> makeNoisyObjectives(Shape shape, Index count, FunctionSource functions,
                                                const Matrix& shifts, std::uint64_t seed);

}  // namespace smop
