#include "ui/charts/plot_chart.h"

#include <QGraphicsLayout>
#include <QGraphicsRectItem>
#include <QLineSeries>
#include <cmath>

#include "ui/charts/line_painter.h"
#include "ui/charts/point_painter.h"

namespace smop {

class PlotChart::Layer final : public QGraphicsRectItem {
 public:
  explicit Layer(PlotChart* chart) : QGraphicsRectItem(chart), chart_(*chart) { setZValue(100); }
  void paint(QPainter* painter, const QStyleOptionGraphicsItem* /*option*/, QWidget* /*widget*/) override {
    chart_.paintLayer(*painter);
  }

 private:
  const PlotChart& chart_;
};

PlotChart::PlotChart() : layer_(new Layer(this)) {
  legend()->hide();
  setBackgroundRoundness(0);
  setBackgroundPen(Qt::NoPen);
  setMargins({});
  setMinimumSize(1, 1);
  layout()->setContentsMargins(0, 0, 0, 0);
  auto* anchor = new QLineSeries;  // Axes are laid out only for a series.
  addSeries(anchor);
  for (const auto& [axis, ticks] : axes_) {
    axis->setLabelsPosition(QCategoryAxis::AxisLabelsPositionOnValue);
    axis->setTruncateLabels(false);
    addAxis(axis, axis == axes_[0].axis ? Qt::AlignBottom : Qt::AlignLeft);
    anchor->attachAxis(axis);
  }
  present({"", {plot_}}, 0, {}, {}, font(), {200, 200});
}

void PlotChart::present(const Figure& figure, std::size_t panel, const PlotState& state, const PlotStyle& style,
                        const QFont& font, QSizeF size) {
  plot_ = figure.panels[panel];
  state_ = state;
  if (std::exchange(style_, style) != style || font != this->font()) {
    setFont(font);
    setBackgroundBrush(style.paper);
    for (const auto& [axis, ticks] : axes_) restyle(*axis);
  }
  layOut(figure, size);
  const bool hasGrid = plot_->geometry == Geometry::Plane && !plot_->series.empty() && frame_->area().isValid();
  for (std::size_t k = 0; k < axes_.size(); ++k) {
    axes_[k].axis->setVisible(hasGrid);
    if (hasGrid) configure(axes_[k], frame_->axes()[k]);
  }
  resize(size);
  const QRectF gridArea = hasGrid ? frame_->area() : QRectF();
  // Qt Charts does not move its axes along with the plot area.
  if (std::exchange(gridArea_, gridArea) != gridArea && hasGrid) {
    setPlotArea(gridArea);
    layout()->invalidate();
  }
  layout()->activate();
  layer_->setRect({{}, size});
  layer_->update();
}

void PlotChart::layOut(const Figure& figure, QSizeF size) {
  const std::vector<AxisScale> scales = scalesOf(figure.panels, state_);
  const auto placeFrame = [&](bool withEntries) {
    double top = 0;
    for (const Plot& panel : figure.panels)
      top = std::max(top, Legend(*panel, font(), state_.legendNames).placeAbove(size, withEntries));
    legend_.placeAbove(size, withEntries);
    constexpr std::array kMakers{makePlaneFrame, makePairsFrame, makeParallelFrame, makeCubeFrame};
    frame_ = kMakers[static_cast<std::size_t>(plot_->geometry)](
        {scales, QRectF(0, top, size.width(), size.height() - top), QFontMetricsF(font()), state_.turn,
         state_.isStacked ? QFontMetricsF(font()).horizontalAdvance("0.000") : 0});
  };
  legend_ = Legend(*plot_, font(), state_.legendNames);
  const bool isAbove = state_.legend == LegendPlace::Above ||
                       (state_.legend == LegendPlace::Automatic && plot_->geometry == Geometry::Parallel);
  placeFrame(isAbove);
  if (!isAbove && state_.legend != LegendPlace::None &&
      !legend_.placeInside(state_.legend, frame_->area(), takenPixels()))
    placeFrame(true);
}

/// Where there is data: at the points, and every few pixels along the lines and across the bands.
QPolygonF PlotChart::takenPixels() const {
  constexpr double kStep = 3;
  QPolygonF taken;
  const auto takeLine = [&](const QPolygonF& line) {
    for (const QPolygonF& part : clipLine(line, frame_->area())) {
      for (qsizetype k = 1; k < part.size(); ++k) {
        const QLineF segment(part[k - 1], part[k]);
        const int steps = qCeil(segment.length() / kStep) + 1;
        for (int step = 0; step <= steps; ++step) taken << segment.pointAt(static_cast<double>(step) / steps);
      }
    }
  };
  for (const Series& series : plot_->series) {
    QPolygonF pixels = frame_->pixelsOf(series);
    if (series.kind == Series::Kind::Steps) {
      for (qsizetype k = 1; k < pixels.size(); ++k)
        takeLine({{pixels[k - 1], {pixels[k].x(), pixels[k - 1].y()}, pixels[k]}});
    }
    if (series.kind == Series::Kind::Line) takeLine(pixels);
    pixels.removeIf(isUndefined);
    taken << pixels;
    for (std::size_t k = 0; k < series.range.size(); ++k) {
      const double x = series.points[k].x();
      takeLine(frame_->pixelsOf({.name = {}, .points = {{x, series.range[k].x()}, {x, series.range[k].y()}}}));
    }
  }
  return taken;
}

void PlotChart::restyle(QCategoryAxis& axis) const {
  axis.setLabelsFont(font());
  axis.setLabelsBrush(style_.ink);
  axis.setLineVisible(false);  // It would lie half a pixel off the frame.
  axis.setGridLinePen(QPen(style_.tint(0.08F), 0.7));
}

void PlotChart::configure(ChartAxis& shown, const DrawnAxis& wanted) const {
  const auto& [spec, low, high] = wanted.scale;
  QCategoryAxis& axis = *shown.axis;
  Ticks ticks = wanted.ticks(QFontMetricsF(font()));
  if (ticks != shown.ticks) {
    {
      const QSignalBlocker oneLayoutOnly(axis);
      for (const QString& label : axis.categoriesLabels()) axis.remove(label);
      axis.setStartValue(low - (high - low));
      for (const auto& [position, label] : ticks) axis.append(label, position);
    }
    emit axis.categoriesChanged();
    shown.ticks = std::move(ticks);
  }
  axis.setRange(low, high);
}

QRectF PlotChart::view() const {
  if (plot_->geometry != Geometry::Plane) return {0, 0, 1, 1};
  const AxisScale& x = frame_->axes()[0].scale;
  const AxisScale& y = frame_->axes()[1].scale;
  return {QPointF(x.low, y.low), QPointF(x.high, y.high)};
}

QPointF PlotChart::positionAt(QPointF pixel) const {
  const QRectF& area = frame_->area();
  const QRectF shown = view();
  return shown.topLeft() + QPointF(shown.width() * (pixel.x() - area.left()) / area.width(),
                                   shown.height() * (area.bottom() - pixel.y()) / area.height());
}

void PlotChart::paintLayer(QPainter& painter) const {
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setFont(font());
  if (plot_->series.empty()) {
    painter.setPen(style_.tint(0.65F));
    painter.drawText(rect().adjusted(20, 20, -20, 0), Qt::AlignCenter | Qt::TextWordWrap, plot_->emptyText);
  } else if (frame_->area().isValid()) {
    frame_->paintBehind(painter, style_);
    std::vector<const Series*> points;
    std::vector<const Series*> lines;
    for (const Series& series : plot_->series) {
      if (state_.hides(series)) continue;
      (series.isPoints() ? points : lines).push_back(&series);
      if (!state_.hiddenNames.contains(bandEntryName(*plot_, series))) paintBand(painter, series, *frame_, style_);
    }
    // The known front is a thin line on top of the points, and all other lines lie under them.
    const auto onTop = std::ranges::stable_partition(
        lines, [](const Series* line) { return line->kind != Series::Kind::Line || line->look != kInkLook; });
    for (const Series* line : std::span(lines.begin(), onTop.begin())) paintLines(painter, *line, *frame_, style_);
    paintPoints(painter, points, *frame_, style_);
    for (const Series* line : onTop) paintLines(painter, *line, *frame_, style_);
    frame_->paintInFront(painter, style_);
    paintLimits(painter);
    for (const Series* series : points) {
      if (state_.selected) paintSelection(painter, *series, *state_.selected, *frame_, style_);
      paintPins(painter, *series, state_.pins, *frame_, style_);
    }
  }
  legend_.paint(painter, style_, state_.hiddenNames);
}

void PlotChart::paintLimits(QPainter& painter) const {
  painter.setPen(QPen(style_.tint(0.55F), 5, Qt::SolidLine, Qt::FlatCap));
  for (const DrawnAxis& axis : frame_->axes()) {
    const auto found = state_.limits.find(axis.scale.spec.key);
    if (found == state_.limits.end()) continue;
    const auto pixelOf = [&](double value) {
      const double share = axis.scale.shareOf(value);
      return axis.line.pointAt(share > 0 ? std::min(share, 1.0) : 0);
    };
    painter.drawLine(pixelOf(found->second.first), pixelOf(found->second.second));
  }
}

}  // namespace smop
