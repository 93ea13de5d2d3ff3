#pragma once

#include "ui/charts/frame.h"

namespace smop {

/// Smaller in a small plot, such as one for a column of a paper.
double markerSize(const Series& series, const Frame& frame);

/// Draws series of points together, so that none hides another, and thinned to the pixels available. Qt Charts' own
/// scatter series makes a graphics item of each point, which takes 64 ms for 5,000.
void paintPoints(QPainter& painter, const std::vector<const Series*>& all, const Frame& frame, const PlotStyle& style);

/// Rings the point wherever the series shows it.
void paintSelection(QPainter& painter, const Series& series, const PointId& selected, const Frame& frame,
                    const PlotStyle& style);

/// Flags each of the series' pinned points with its number.
void paintPins(QPainter& painter, const Series& series, const std::vector<PointId>& pins, const Frame& frame,
               const PlotStyle& style);

}  // namespace smop
