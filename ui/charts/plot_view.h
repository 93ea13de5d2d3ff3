#pragma once

#include <QGraphicsView>
#include <QLabel>
#include <QMenu>
#include <QRubberBand>
#include <QToolButton>

#include "ui/charts/plot_chart.h"

namespace smop {

/// A plot that can be zoomed or turned, read, picked from, filtered, copied and exported, by mouse or keyboard.
/// plot_view_input.cpp has the mouse and the keys.
class PlotView : public QGraphicsView {
  Q_OBJECT

 public:
  explicit PlotView(const QString& name, QWidget* parent = nullptr);

  /// Shows one panel of a figure. The whole figure sets the axes, and is what is exported.
  void setFigure(Figure figure, std::size_t panel = 0);
  const Figure& figure() const { return figure_; }
  const PlotData& plot() const { return *figure_.panels[panel_]; }

  const PlotState& state() const { return state_; }
  void setState(const PlotState& state);
  void setMarks(const std::optional<PointId>& selected, const std::vector<PointId>& pins);
  void setLimits(const Limits& limits);
  void resetZoom();
  /// Hides the series of this name, or shows them again.
  void toggle(const QString& name);
  const PlotChart& chart() const { return *chart_; }

 signals:
  void stateChanged();
  void picked(const smop::PointId& point);
  /// The arrow keys ask for a neighbour of the selected point.
  void stepped(int steps);
  /// A drag along an axis asks for these.
  void limited(const smop::Limits& limits);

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

  struct Press {
    QPoint pixel;
    QRectF view;
    Turn turn;
    std::optional<DrawnAxis> axis = std::nullopt;  ///< One that filters, if the press was on it.
    bool isDragging = false;
  };

  void redraw();
  void changeState();
  void offerMenu();
  void buildMenu();
  void listSeries(QMenu& menu);
  void listAxes(QMenu& menu);
  void zoomTo(const QRectF& view);
  void zoomBy(double factor, QPointF centre);
  void turnTo(const Turn& turn);
  void filterAlong(const DrawnAxis& axis, QPointF from, QPointF to);
  std::optional<DrawnAxis> filteringAxisAt(QPointF pixel) const;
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
  Press press_;
  bool hasKeyboardFocus_ = false;
};

}  // namespace smop
