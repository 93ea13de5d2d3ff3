#pragma once

#include <QPainter>

#include "ui/plots/plot_data.h"
#include "ui/plots/plot_style.h"

namespace smop {

/// Where a view of a plot lies on a page or the screen.
struct Viewport {
  const PlotData& plot;
  QRectF view;  ///< In axis coordinates.
  QRectF area;  ///< In pixels.

  QPointF toPixels(QPointF value) const;
  QPointF axesAt(QPointF pixel) const;
};

/// Draws a series, thinned to the pixels available. Qt Charts' own scatter series makes a graphics item of each point,
/// which takes 64 ms for 5,000, and its logarithmic axis hides a line that touches 0.
void paintSeries(QPainter& painter, const Series& series, const Viewport& viewport, const PlotStyle& style);

/// Rings the point wherever the series shows it.
void paintSelection(QPainter& painter, const Series& series, const PointId& selected, const Viewport& viewport,
                    const PlotStyle& style);

}  // namespace smop
