#pragma once

#include "core/fairness/measures.h"
#include "ui/plots/tracks.h"

namespace smop {

/// One measure of every assessed point against another.
Plot measurePlot(const Tracks& tracks, const Measure& x, const Measure& y, bool heldOut);

/// Accuracy against the gap that the leading run trades, on training and on held-out rows. Nothing until all fronts are
/// measured.
std::optional<Figure> realGapFigure(const Tracks& tracks, bool withHeldOut);

}  // namespace smop
