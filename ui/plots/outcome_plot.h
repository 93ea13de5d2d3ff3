#pragma once

#include "core/run/point_outcome.h"
#include "ui/plots/tracks.h"

namespace smop {

/// A histogram, with the limit and the tail marked.
Plot outcomePlot(const Tracks& tracks, const PointOutcome& found);
/// Its chance of failure and where its tail begins, as far as it has those, and what it was measured on.
QString outcomeText(const PointOutcome& found);

}  // namespace smop
