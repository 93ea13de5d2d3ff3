#pragma once

#include "ui/plots/scorekeeper.h"
#include "ui/plots/views.h"

// The window plots no noise. Files keep every number.
namespace smop {

/// Why the view has nothing to say of these tracks, at any moment of them. Empty if it has.
QString reasonToOmit(View view, const Tracks& tracks, const Scorekeeper::Standing& standing);

/// Without the tracks whose ω by round would be only noise.
Tracks withRelatedRounds(Tracks tracks);

/// With all that lies under the floor, or hardly above it, drawn on it.
Plot raisedTo(double floor, const Plot& plot);

}  // namespace smop
