#include <algorithm>

#include "ui/charts/frame.h"

namespace smop {
namespace {

/// A triangle of cells. Column a shows dimension a across, and row b shows dimension b + 1 upward.
class PairsFrame final : public Frame {
 public:
  explicit PairsFrame(const FrameSetup& setup)
      : count_(std::ssize(setup.scales) - 1), room_(setup.room), lineHeight_(setup.metrics.height()) {
    const auto cells = static_cast<double>(count_);
    double numbers = 0;
    for (const AxisScale& scale : setup.scales) {
      const DrawnAxis trial{scale, {0, 0, 0, room_.height() / cells}};
      numbers = std::max(numbers, widestLabel(trial.ticks(setup.metrics), setup.metrics));
      lines_ = std::max(
          lines_, static_cast<int>(
                      labelLines(scale.spec.label, setup.metrics, 0.75 * room_.height() / cells, kMostLines).size()));
    }
    const double labels = lines_ * lineHeight_ + 3 * kTickLength;
    area_ = room_.adjusted(labels + numbers, lineHeight_ / 3, -lineHeight_ / 2, -labels - lineHeight_);
    const QSizeF cell((area_.width() + kGap) / cells - kGap, (area_.height() + kGap) / cells - kGap);
    for (Index a = 0; a < count_; ++a) {
      const QPointF corner(area_.left() + static_cast<double>(a) * (cell.width() + kGap), area_.bottom());
      axes_.push_back({setup.scales[a], {corner, corner + QPointF(cell.width(), 0)}});
    }
    for (Index b = 0; b < count_; ++b) {
      const QPointF corner(area_.left(), area_.top() + static_cast<double>(b) * (cell.height() + kGap));
      axes_.push_back({setup.scales[b + 1], {corner + QPointF(0, cell.height()), corner}});
    }
  }

  Index pixelsPerPoint() const override { return count_ * (count_ + 1) / 2; }

  QPolygonF pixelsOf(const Series& series) const override {
    QPolygonF pixels;
    pixels.reserve(series.count() * pixelsPerPoint());
    std::vector<double> xs(count_);
    for (const auto point : series.coordinates.colwise()) {
      for (Index b = 0; b < count_; ++b) {
        xs[b] = axes_[b].pixelOf(point[b]).x();
        const double y = axes_[count_ + b].pixelOf(point[b + 1]).y();
        for (Index a = 0; a <= b; ++a) pixels << QPointF(xs[a], y);
      }
    }
    return pixels;
  }

  void paintBehind(QPainter& painter, const PlotStyle& style) const override {
    const QFontMetricsF metrics(painter.font());
    const double inset = lines_ * lineHeight_ / 2 + 1;
    std::vector<QRectF> written;
    for (Index b = 0; b < count_; ++b) {
      const DrawnAxis& across = axes_[b];
      const DrawnAxis& upward = axes_[count_ + b];
      painter.setPen(QPen(style.tint(0.35F), 0.8));
      painter.setBrush(Qt::NoBrush);
      for (Index a = 0; a <= b; ++a)
        painter.drawRect(
            QRectF(QPointF(axes_[a].line.x1(), upward.line.y2()), QPointF(axes_[a].line.x2(), upward.line.y1())));
      across.paint(painter, style, {0, 1}, written);
      upward.paint(painter, style, {-1, 0}, written);
      for (const DrawnAxis* axis : {&across, &upward}) {
        const double width = axis->line.length();
        const QStringList lines = labelLines(axis->scale.spec.label, metrics, width, lines_);
        const QPointF middle = axis->line.center();
        if (axis == &across) drawLabelLines(painter, {middle.x(), room_.bottom() - inset}, lines, width);
        if (axis == &upward)
          drawLabelLines(painter, {room_.left() + inset, middle.y()}, lines, width,
                         axis->scale.spec.label.size() > 2 ? -90 : 0);
      }
    }
  }

 private:
  static constexpr double kGap = 10;
  static constexpr int kMostLines = 2;

  Index count_;
  QRectF room_;
  double lineHeight_;
  int lines_ = 1;
};

}  // namespace

std::unique_ptr<Frame> makePairsFrame(const FrameSetup& setup) { return std::make_unique<PairsFrame>(setup); }

}  // namespace smop
