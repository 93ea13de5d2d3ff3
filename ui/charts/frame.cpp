#include "ui/charts/frame.h"

#include <algorithm>
#include <cmath>

namespace smop {
namespace {

constexpr float kAxisTint = 0.45F;

class PlaneFrame final : public Frame {
 public:
  explicit PlaneFrame(const FrameSetup& setup) : room_(setup.room), lineHeight_(setup.metrics.height()) {
    const double below = (setup.scales[0].spec.label.isEmpty() ? 1 : 2) * lineHeight_ + 2 * kTickLength;
    area_ = room_.adjusted(0, lineHeight_ / 3, 0, -below);
    const DrawnAxis y{setup.scales[1], {area_.bottomLeft(), area_.topLeft()}};
    area_.setLeft(room_.left() + lineHeight_ +
                  std::max(setup.leastNumberWidth, widestLabel(y.ticks(setup.metrics), setup.metrics)) +
                  3.5 * kTickLength);
    // The last number may hang over the right edge by half its width.
    const Ticks across = DrawnAxis{setup.scales[0], {area_.bottomLeft(), area_.bottomRight()}}.ticks(setup.metrics);
    const AxisScale& x = setup.scales[0];
    const double spare = across.empty() ? 0 : area_.width() * (x.high - across.back().first) / (x.high - x.low);
    area_.setRight(room_.right() - std::max(kTickLength, widestLabel(across, setup.metrics) / 2 - spare + 1));
    // On the middle of a pixel, a thin line is sharp.
    area_ = QRectF(area_.toRect()).translated(-0.5, -0.5);
    axes_ = {{x, {area_.bottomLeft(), area_.bottomRight()}}, {y.scale, {area_.bottomLeft(), area_.topLeft()}}};
  }

  QPolygonF pixelsOf(const Series& series) const override {
    QPolygonF pixels;
    pixels.reserve(series.count());
    for (const QPointF point : series.points)
      pixels << QPointF(axes_[0].pixelOf(point.x()).x(), axes_[1].pixelOf(point.y()).y());
    return pixels;
  }

  void paintBehind(QPainter& painter, const PlotStyle& style) const override {
    painter.setPen(QPen(style.tint(kAxisTint), 0.8));
    painter.drawPolyline(QPolygonF({area_.topLeft(), area_.bottomLeft(), area_.bottomRight()}));
    paintTicks(painter, axes_[0], {0, kTickLength});
    paintTicks(painter, axes_[1], {-kTickLength, 0});
    painter.setPen(style.ink);
    const double widest = 2 * (room_.right() - area_.center().x());
    drawLabel(painter, {area_.center().x(), room_.bottom() - lineHeight_ / 2 - 1}, axes_[0].scale.spec.label, widest);
    // A lone letter reads better upright.
    const QString& label = axes_[1].scale.spec.label;
    drawLabel(painter, {room_.left() + lineHeight_ / 2 + 2, area_.center().y()}, label,
              area_.height() + 2 * lineHeight_, label.size() > 2 ? -90 : 0);
  }

 private:
  static void paintTicks(QPainter& painter, const DrawnAxis& axis, QPointF tick) {
    constexpr double kLeastDecadeLength = 28;
    const auto& [spec, low, high] = axis.scale;
    for (const auto& [position, label] : axis.ticks(QFontMetricsF(painter.font()))) {
      const QPointF foot = axis.line.pointAt((position - low) / (high - low));
      painter.drawLine(foot, foot + tick);
    }
    if (!spec.logarithmic || spec.linearBelow > 0 || axis.line.length() < kLeastDecadeLength * (high - low)) return;
    for (auto decade = static_cast<int>(std::floor(low)); decade < high; ++decade) {
      for (int digit = 1; digit < 10; ++digit) {
        const double share = axis.scale.shareOf(digit * std::pow(10, decade));
        if (share >= 0 && share <= 1) painter.drawLine(axis.line.pointAt(share), axis.line.pointAt(share) + tick / 2);
      }
    }
  }

  QRectF room_;
  double lineHeight_;
};

}  // namespace

double DrawnAxis::shareAt(QPointF pixel) const {
  const QPointF along = line.p2() - line.p1();
  return QPointF::dotProduct(pixel - line.p1(), along) / QPointF::dotProduct(along, along);
}

Ticks DrawnAxis::ticks(const QFontMetricsF& metrics) const {
  constexpr int kMostTicks = 9;
  const double rows = std::abs(line.dy()) / (1.6 * metrics.height());
  for (int most = kMostTicks;; --most) {
    Ticks ticks = ticksOf(scale, most);
    const double columns = std::abs(line.dx()) / (widestLabel(ticks, metrics) + metrics.height());
    const double needed =
        ticks.size() < 2 ? 0 : (scale.high - scale.low) / (ticks.back().first - ticks[ticks.size() - 2].first);
    if (most == 2 || needed <= std::max(rows, columns)) return ticks;
  }
}

double DrawnAxis::paint(QPainter& painter, const PlotStyle& style, QPointF outward,
                        std::vector<QRectF>& written) const {
  const QFontMetricsF metrics(painter.font());
  const QPen pen(style.tint(kAxisTint), 0.8);
  painter.setPen(pen);
  painter.drawLine(line);
  double reach = kTickLength;
  for (const auto& [position, label] : ticks(metrics)) {
    const QPointF foot = line.pointAt((position - scale.low) / (scale.high - scale.low));
    const QSizeF size(metrics.horizontalAdvance(label), metrics.capHeight());
    const double across = std::abs(outward.x()) * size.width() + std::abs(outward.y()) * size.height();
    painter.setPen(pen);
    painter.drawLine(foot, foot + kTickLength * outward);
    painter.setPen(style.ink);
    QRectF box({}, size + QSizeF(4, 4));
    box.moveCenter(foot + (1.75 * kTickLength + across / 2) * outward);
    if (std::ranges::any_of(written, [&](const QRectF& other) { return box.intersects(other); })) continue;
    written.push_back(box);
    drawLabel(painter, box.center(), label, box.width());
    reach = std::max(reach, 1.75 * kTickLength + across);
  }
  return reach;
}

std::unique_ptr<Frame> makePlaneFrame(const FrameSetup& setup) { return std::make_unique<PlaneFrame>(setup); }

double widestLabel(const Ticks& ticks, const QFontMetricsF& metrics) {
  double widest = 0;
  for (const auto& [position, label] : ticks) widest = std::max(widest, metrics.horizontalAdvance(label));
  return widest;
}

void drawLabel(QPainter& painter, QPointF centre, const QString& text, double width, double degrees) {
  const QFontMetricsF metrics(painter.font());
  const QString shown = metrics.elidedText(text, Qt::ElideRight, width + 1);
  painter.save();
  painter.translate(centre);
  painter.rotate(degrees);
  painter.drawText(QPointF(-metrics.horizontalAdvance(shown) / 2, metrics.capHeight() / 2), shown);
  painter.restore();
}

QStringList labelLines(const QString& label, const QFontMetricsF& metrics, double width, int most) {
  QStringList lines;
  for (const QString& word : label.split(' ', Qt::SkipEmptyParts)) {
    if (lines.isEmpty() || (lines.size() < most && metrics.horizontalAdvance(lines.back() + ' ' + word) > width)) {
      lines << word;
    } else {
      lines.back() += ' ' + word;
    }
  }
  return lines;
}

void drawLabelLines(QPainter& painter, QPointF centre, const QStringList& lines, double width, double degrees) {
  const QPointF down = QTransform().rotate(degrees).map(QPointF(0, QFontMetricsF(painter.font()).height()));
  for (int k = 0; k < lines.size(); ++k)
    drawLabel(painter, centre + (k - static_cast<double>(lines.size() - 1) / 2) * down, lines[k], width, degrees);
}

}  // namespace smop
