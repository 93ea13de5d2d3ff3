#pragma once

#include "ui/charts/frame.h"

namespace smop {

/// Draws a series that is not of points, thinned to the pixels available. It is clipped here, as QSvgGenerator ignores
/// clipping; and Qt Charts' own logarithmic axis would hide a line that touches 0.
void paintLines(QPainter& painter, const Series& series, const Frame& frame, const PlotStyle& style);

/// A series' band, behind all lines.
void paintBand(QPainter& painter, const Series& series, const Frame& frame, const PlotStyle& style);

/// A faint fill, and an edge whose dashes differ between looks.
QColor areaColour(const Series& series, const PlotStyle& style);
void setBandStyle(QPainter& painter, const Series& series, const PlotStyle& style);

/// The parts of a line that lie in the area. A point that is not a number breaks it.
std::vector<QPolygonF> clipLine(const QPolygonF& line, const QRectF& area);

}  // namespace smop
