#pragma once

#include "core/fairness/measures.h"
#include "ui/plots/tracks.h"

namespace smop {

/// One measure of every assessed point against another.
Plot measurePlot(const Tracks& tracks, const Measure& x, const Measure& y, bool heldOut);

}  // namespace smop
