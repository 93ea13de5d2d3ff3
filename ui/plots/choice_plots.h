#pragma once

#include "core/fairness/measures.h"
#include "ui/plots/tracks.h"

namespace smop {

/// One measure of every assessed point against another.
Plot measurePlot(const Tracks& tracks, const Measure& x, const Measure& y, bool heldOut);

/// Accuracy against a gap, by default the one that the leading run trades, on training and on held-out rows. Nothing
/// until all fronts are measured.
std::optional<Figure> realGapFigure(const Tracks& tracks, bool withHeldOut, std::optional<TradeOff> gapKind);

}  // namespace smop
