#pragma once

#include <QCategoryAxis>
#include <QChart>

#include "ui/charts/legend.h"

namespace smop {

/// One plot as a graphics item: Qt Charts' axes and grid, under a layer with all else.
/// Its own scatter series is too slow for thousands of points, and its OpenGL series are missing from exports.
/// The window and the exported files both draw this.
class PlotChart : public QChart {
 public:
  PlotChart();

  /// The figure's panels share their ranges and the height of their legends, so that their axes line up.
  void present(const Figure& figure, std::size_t panel, const PlotState& state, const PlotStyle& style,
               const QFont& font, QSizeF size);

  const Frame& frame() const { return *frame_; }
  const Legend& header() const { return legend_; }
  /// What a plane shows, in axis positions.
  QRectF view() const;
  QPointF positionAt(QPointF pixel) const;

 private:
  class Layer;
  /// Qt Charts takes a millisecond to lay out an axis, so one that looks the same is left alone.
  struct ChartAxis {
    QCategoryAxis* axis = new QCategoryAxis;
    Ticks ticks = {};
  };

  void layOut(const Figure& figure, QSizeF size);
  QPolygonF takenPixels() const;
  void restyle(QCategoryAxis& axis) const;
  void configure(ChartAxis& shown, const DrawnAxis& wanted) const;
  void paintLayer(QPainter& painter) const;
  void paintLimits(QPainter& painter) const;

  Plot plot_ = std::make_shared<PlotData>();
  PlotState state_;
  PlotStyle style_{QColor(), QColor()};
  std::unique_ptr<Frame> frame_;
  Legend legend_;
  std::array<ChartAxis, 2> axes_;
  QRectF gridArea_;
  QGraphicsRectItem* layer_;
};

}  // namespace smop
