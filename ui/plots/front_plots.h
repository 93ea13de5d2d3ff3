#pragma once

#include "ui/plots/scorekeeper.h"

namespace smop {

/// The one view that shows so many objectives best: a plane, a cube or parallel coordinates.
Geometry mainGeometry(Index objectives);

const char* frontFigureName(Geometry geometry);

/// The tracks' points in objective space. Parallel coordinates can have axes for the variables too.
Plot frontPlot(const Tracks& tracks, const Matrix& knownFront, Geometry geometry, bool withVariables = false);

/// A panel for each track.
std::vector<Plot> frontPanels(const Tracks& tracks, const Matrix& knownFront, Geometry geometry);

/// Of each track's points, from the known front or else from the other tracks' fronts.
Plot distancePlot(const Tracks& tracks, const Scorekeeper::Standing& standing, bool isFromKnown);

/// The variables of the first finished front, against f1.
Plot variablesPlot(const Tracks& tracks);

}  // namespace smop
