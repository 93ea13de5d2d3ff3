#include "ui/plots/plot_chart.h"

#include <QGraphicsLayout>
#include <QGraphicsRectItem>
#include <QLineSeries>

#include "ui/plots/axis_scale.h"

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

PlotChart::PlotChart() : xAxis_(new QCategoryAxis), yAxis_(new QCategoryAxis), layer_(new Layer(this)) {
  legend()->hide();
  setBackgroundRoundness(0);
  setBackgroundPen(Qt::NoPen);
  layout()->setContentsMargins(0, 0, 0, 0);
  auto* anchor = new QLineSeries;  // Axes are laid out only for a series.
  addSeries(anchor);
  for (QCategoryAxis* axis : {xAxis_, yAxis_}) {
    axis->setLabelsPosition(QCategoryAxis::AxisLabelsPositionOnValue);
    axis->setTruncateLabels(false);
    addAxis(axis, axis == xAxis_ ? Qt::AlignBottom : Qt::AlignLeft);
    anchor->attachAxis(axis);
  }
}

void PlotChart::present(const Figure& figure, std::size_t panel, const PlotState& state, const PlotStyle& style,
                        const QFont& font, QSizeF size) {
  plot_ = figure.panels[panel];
  state_ = state;
  view_ = state.view ? *state.view : fullView(figure.panels, state.hiddenNames);
  style_ = style;
  setFont(font);
  legend_ = Legend(*plot_, font, size.width());
  setBackgroundBrush(style.paper);
  const QFontMetricsF metrics(font);
  double top = 0;
  for (const Plot& other : figure.panels) top = std::max(top, Legend(*other, font, size.width()).height());
  const auto labelWidth = [&](int most) {
    double widest = 0;
    for (const auto& [position, label] : ticksOf(plot_->x, view_.left(), view_.right(), most))
      widest = std::max(widest, metrics.horizontalAdvance(label));
    return widest;
  };
  // The last tick's label may hang over the right edge by half its width.
  setMargins({3, qCeil(top), qCeil(std::max(8.0, labelWidth(8) / 2)), 0});
  const double width = size.width() - 5 * metrics.height();
  configure(*xAxis_, plot_->x, view_.left(), view_.right(),
            static_cast<int>(width / std::max(56.0, labelWidth(8) + 16)), font);
  configure(*yAxis_, plot_->y, view_.top(), view_.bottom(),
            static_cast<int>((size.height() - top - 3 * metrics.height()) / (2 * metrics.height())), font);
  setMinimumSize(1, 1);
  resize(size);
  layout()->invalidate();
  layout()->activate();
  layer_->setRect({{}, size});
  layer_->update();
}

void PlotChart::configure(QCategoryAxis& axis, const AxisSpec& spec, double low, double high, int mostTicks,
                          const QFont& font) const {
  axis.setVisible(!plot_->series.empty());
  axis.setTitleText(spec.label.toHtmlEscaped());  // Qt Charts reads its texts as HTML.
  axis.setTitleFont(font);
  axis.setLabelsFont(font);
  axis.setTitleBrush(style_.ink);
  axis.setLabelsBrush(style_.ink);
  axis.setLinePen(QPen(style_.tint(0.5F), 1));
  axis.setGridLinePen(QPen(style_.tint(0.1F), 1));
  axis.setGridLineVisible(!plot_->series.empty() && !plot_->hasCells);
  for (const QString& label : axis.categoriesLabels()) axis.remove(label);
  axis.setStartValue(low - (high - low));
  for (const auto& [position, label] : ticksOf(spec, low, high, std::min(mostTicks, 10))) {
    if (position >= low && position <= high) axis.append(label.toHtmlEscaped(), position);
  }
  axis.setRange(low, high);
}

void PlotChart::paintLayer(QPainter& painter) const {
  painter.setRenderHint(QPainter::Antialiasing);
  legend_.paint(painter, style_, state_.hiddenNames);
  if (plot_->series.empty()) {
    painter.setPen(style_.tint(0.65F));
    painter.drawText(rect().adjusted(20, legend_.height(), -20, 0), Qt::AlignCenter | Qt::TextWordWrap,
                     plot_->emptyText);
    return;
  }
  const Viewport port = viewport();
  if (port.area.isEmpty()) return;
  painter.save();
  painter.setClipRect(port.area, Qt::IntersectClip);
  painter.setPen(QPen(style_.tint(0.25F), 1));
  painter.setBrush(Qt::NoBrush);
  const int cells = plot_->hasCells ? static_cast<int>(plot_->x.fixedTicks.size()) : 0;
  for (int column = 0; column < cells; ++column) {
    for (int row = 0; row + column < cells; ++row)
      painter.drawRect(QRectF(port.toPixels(QPointF(column, row)), port.toPixels(QPointF(column + 1, row + 1))));
  }
  for (const Series& series : plot_->series) {
    if (!isSwitchedOff(series, state_.hiddenNames)) paintSeries(painter, series, port, style_);
  }
  for (const Series& series : plot_->series) {
    if (state_.selected && !isSwitchedOff(series, state_.hiddenNames))
      paintSelection(painter, series, *state_.selected, port, style_);
  }
  painter.restore();
}

}  // namespace smop
