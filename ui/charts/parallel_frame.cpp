#include <algorithm>

#include "ui/charts/frame.h"

namespace smop {
namespace {

/// An upright axis for each dimension, and a strand across them for each point.
class ParallelFrame final : public Frame {
 public:
  explicit ParallelFrame(const FrameSetup& setup)
      : room_(setup.room), pitch_(room_.width() / static_cast<double>(setup.scales.size())) {
    constexpr int kMostLines = 3;
    qsizetype lines = 1;
    for (const AxisScale& scale : setup.scales)
      lines = std::max(
          lines,
          labels_.emplace_back(labelLines(scale.spec.label, setup.metrics, pitch_ - kTickLength, kMostLines)).size());
    area_ = room_.adjusted(0, setup.metrics.height() / 2, 0,
                           -static_cast<double>(lines) * setup.metrics.height() - 2 * kTickLength);
    for (const AxisScale& scale : setup.scales) {
      const double x = room_.left() + (static_cast<double>(axes_.size()) + 0.5) * pitch_;
      axes_.push_back({scale, {x, area_.bottom(), x, area_.top()}});
    }
  }

  Index pixelsPerPoint() const override { return std::ssize(axes_); }
  bool drawsStrands() const override { return true; }

  QPolygonF pixelsOf(const Series& series) const override {
    QPolygonF pixels;
    pixels.reserve(series.coordinates.size());
    for (const auto point : series.coordinates.colwise()) {
      for (Index k = 0; k < point.size(); ++k) pixels << axes_[k].pixelOf(point[k]);
    }
    return pixels;
  }

  void paintInFront(QPainter& painter, const PlotStyle& style) const override {
    const QFontMetricsF metrics(painter.font());
    QColor veil = style.paper;
    veil.setAlphaF(0.8F);
    std::vector<QRectF> written;
    for (std::size_t k = 0; k < axes_.size(); ++k) {
      const DrawnAxis& axis = axes_[k];
      const Ticks ticks = axis.ticks(metrics);
      if (widestLabel(ticks, metrics) + 2 * kTickLength <= pitch_) {
        for (const auto& [position, label] : ticks) {
          const QPointF foot = axis.pixelOf(valueOn(axis.scale.spec, position));
          const double width = metrics.horizontalAdvance(label) + 2;
          painter.fillRect(
              QRectF(foot.x() - 1.5 * kTickLength - width, foot.y() - metrics.ascent() / 2, width, metrics.ascent()),
              veil);
        }
        axis.paint(painter, style, {-1, 0}, written);
      }
      painter.setPen(QPen(style.ink, 1));
      painter.drawLine(axis.line);
      const double top = area_.bottom() + kTickLength;
      drawLabelLines(painter, {axis.line.x1(), top + static_cast<double>(labels_[k].size()) * metrics.height() / 2},
                     labels_[k], pitch_ - 2);
    }
  }

 private:
  QRectF room_;
  double pitch_;
  std::vector<QStringList> labels_;
};

}  // namespace

std::unique_ptr<Frame> makeParallelFrame(const FrameSetup& setup) { return std::make_unique<ParallelFrame>(setup); }

}  // namespace smop
