#pragma once

#include "core/front/front_point.h"

namespace smop {

/// Whether no tangent at one of these points rises above its function at another, and equalities are flat. A problem
/// that passes on random starts and the ends of descents from them has, as far as anyone can tell, one front.
/// It needs the points' gradients, and no further evaluation.
bool looksConvex(const Shape& shape, const FrontPoints& points);

}  // namespace smop
