#pragma once

#include <QCategoryAxis>
#include <QChart>
#include <QSet>

#include "ui/plots/legend.h"
#include "ui/plots/series_painter.h"

namespace smop {

/// What the user has done to a plot. It outlasts updates of the data, and exports follow it.
struct PlotState {
  std::optional<QRectF> view = std::nullopt;  ///< In axis coordinates; none fits the data.
  QSet<QString> hiddenNames = {};
  std::optional<PointId> selected = std::nullopt;
};

/// One plot as a graphics item: Qt Charts' axes and grid, under a layer with the series and the legend.
/// The window and the exported files both draw this.
class PlotChart : public QChart {
 public:
  PlotChart();

  /// The figure's panels share their ranges and the height of their legends, so that their axes line up.
  void present(const Figure& figure, std::size_t panel, const PlotState& state, const PlotStyle& style,
               const QFont& font, QSizeF size);

  Viewport viewport() const { return {*plot_, view_, plotArea()}; }
  const Legend& header() const { return legend_; }

 private:
  class Layer;
  void paintLayer(QPainter& painter) const;
  void configure(QCategoryAxis& axis, const AxisSpec& spec, double low, double high, int mostTicks,
                 const QFont& font) const;

  Plot plot_ = std::make_shared<PlotData>();
  PlotState state_;
  QRectF view_{0, 0, 1, 1};
  PlotStyle style_;
  Legend legend_;
  QCategoryAxis* xAxis_;
  QCategoryAxis* yAxis_;
  QGraphicsRectItem* layer_;
};

}  // namespace smop
