#pragma once

#include "ui/plots/tracks.h"

namespace smop {

/// The points' x over the feasible region and the contours of the objectives, which are drawn without noise on x.
/// Beyond two variables it is a slice through `through`, with only the points that lie in it.
Plot decisionPlot(const Tracks& tracks, const Vector& through, const Execution& execution);

}  // namespace smop
