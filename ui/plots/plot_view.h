#pragma once

#include <QGraphicsView>
#include <QLabel>
#include <QMenu>
#include <QRubberBand>
#include <QToolButton>

#include "ui/plots/plot_chart.h"

namespace smop {

/// A plot that can be zoomed, panned, read, picked from, copied and exported, by mouse or keyboard.
class PlotView : public QGraphicsView {
  Q_OBJECT

 public:
  explicit PlotView(const QString& name, QWidget* parent = nullptr);

  /// Shows one panel of a figure. The whole figure sets the axes, and is what is exported.
  void setFigure(Figure figure, std::size_t panel = 0);
  void setPlot(const Plot& plot) { setFigure({objectName().toStdString(), {plot}}); }
  const PlotData& plot() const { return *figure_.panels[panel_]; }

  const PlotState& state() const { return state_; }
  void setState(const PlotState& state);
  void setSelected(const std::optional<PointId>& point);
  void resetZoom() { zoomTo(std::nullopt); }
  const PlotChart& chart() const { return *chart_; }

 signals:
  void stateChanged();
  void picked(const smop::PointId& point);
  /// The arrow keys ask for a neighbour of the selected point.
  void stepped(int steps);

 protected:
  bool event(QEvent* event) override;
  void wheelEvent(QWheelEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;
  void mouseDoubleClickEvent(QMouseEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;
  void contextMenuEvent(QContextMenuEvent* event) override;
  void resizeEvent(QResizeEvent* event) override;
  void drawForeground(QPainter* painter, const QRectF& rect) override;

 private:
  struct Hit {
    const Series* series;
    Index point;
  };

  void redraw();
  void buildMenu();
  void toggle(const QString& name);
  void zoomTo(const std::optional<QRectF>& view);
  void zoomBy(double factor, QPointF centre);
  std::optional<Hit> nearest(QPointF pixel, bool pickableOnly) const;
  void showReadout(QPointF pixel);

  Figure figure_;
  std::size_t panel_ = 0;
  PlotState state_;
  PlotChart* chart_;
  QLabel* readout_;
  QMenu* menu_;
  QToolButton* menuButton_;
  QRubberBand* band_;
  QPoint pressedAt_;
  QRectF viewAtPress_;
  bool isDragging_ = false;
};

}  // namespace smop
