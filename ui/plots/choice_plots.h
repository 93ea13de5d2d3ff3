#pragma once

#include "core/fairness/measures.h"
#include "ui/plots/tracks.h"

namespace smop {

/// One measure of every assessed point against another.
Plot measurePlot(const Tracks& tracks, const Measure& x, const Measure& y, bool heldOut);

/// The points' x over the contours of the noise-free objectives. Beyond two variables it is a slice through `through`.
Plot decisionPlot(const Tracks& tracks, const Vector& through, const Execution& execution);

}  // namespace smop
