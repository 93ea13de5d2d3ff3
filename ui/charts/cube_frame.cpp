#include <QtMath>
#include <algorithm>
#include <numbers>

#include "ui/charts/frame.h"

namespace smop {
namespace {

using Eigen::Vector3d;

/// Three dimensions in the unit cube, seen from afar with the third upright.
class CubeFrame final : public Frame {
 public:
  explicit CubeFrame(const FrameSetup& setup) : scales_(setup.scales) {
    const double around = qDegreesToRadians(setup.turn.around);
    const double above = qDegreesToRadians(setup.turn.above);
    right_ = {-std::sin(around), std::cos(around), 0};
    up_ = {-std::cos(around) * std::sin(above), -std::sin(around) * std::sin(above), std::cos(above)};
    toViewer_ = {std::cos(around) * std::cos(above), std::sin(around) * std::cos(above), std::sin(above)};
    area_ = setup.room;
    const double line = setup.metrics.height();
    const QRectF inner = area_.adjusted(4.5 * line, line / 2, -2.5 * line, -2.6 * line);
    centre_ = inner.center();
    // The size holds while the cube turns round, and it may be up to a third wider than high to use the room.
    const double across = inner.width() / std::numbers::sqrt2;
    const double upward = inner.height() / (std::cos(above) + std::numbers::sqrt2 * std::abs(std::sin(above)));
    size_ = {std::max(1.0, std::min(across, 1.33 * upward)), std::max(1.0, std::min(upward, across))};
    far_ = (toViewer_.array() < 0).cast<double>();

    // The flat axes run along the near edges of the far floor, and the upright one along the leftmost edge.
    const Vector3d near = Vector3d::Ones() - far_;
    const std::array<Vector3d, 3> starts{
        {{0, near[1], far_[2]}, {near[0], 0, far_[2]}, {right_[0] < 0 ? 1.0 : 0.0, right_[1] < 0 ? 1.0 : 0.0, 0}}};
    for (int k = 0; k < 3; ++k)
      edges_.push_back({scales_[k], {pixelOf(starts[k]), pixelOf(starts[k] + Vector3d::Unit(k))}});
  }

  QPolygonF pixelsOf(const Series& series) const override {
    QPolygonF pixels;
    pixels.reserve(series.count());
    for (Index p = 0; p < series.count(); ++p) pixels << pixelOf(inCube(series, p));
    return pixels;
  }

  std::vector<float> depthsOf(const Series& series) const override {
    std::vector<float> depths;
    for (Index p = 0; p < series.count(); ++p)
      depths.push_back(static_cast<float>((inCube(series, p) - far_).dot(toViewer_) / toViewer_.lpNorm<1>()));
    return depths;
  }

  void paintBehind(QPainter& painter, const PlotStyle& style) const override {
    for (int wall = 0; wall < 3; ++wall) paintWall(painter, style, wall);
    const double line = QFontMetricsF(painter.font()).height();
    std::vector<QRectF> written;
    for (const DrawnAxis& edge : edges_) {
      if (edge.line.length() < 2 * line) continue;  // It points at the viewer.
      const QLineF normal = edge.line.normalVector().unitVector();
      QPointF outward = normal.p2() - normal.p1();
      if (QPointF::dotProduct(outward, edge.line.center() - centre_) < 0) outward = -outward;
      const double reach = edge.paint(painter, style, outward, written);
      const QString& label = edge.scale.spec.label;
      const double slope = edge.line.dx() == 0 ? -90 : qRadiansToDegrees(std::atan(edge.line.dy() / edge.line.dx()));
      drawLabel(painter, edge.line.center() + (reach + 0.8 * line) * outward, label, edge.line.length() + 2 * line,
                label.size() > 2 ? slope : 0);
    }
  }

 private:
  Vector3d inCube(const Series& series, Index p) const {
    const auto point = series.coordinates.col(p);
    return {scales_[0].shareOf(point[0]), scales_[1].shareOf(point[1]), scales_[2].shareOf(point[2])};
  }

  QPointF pixelOf(const Vector3d& point) const {
    const Vector3d offset = point - Vector3d::Constant(0.5);
    return centre_ + QPointF(size_.width() * offset.dot(right_), -size_.height() * offset.dot(up_));
  }

  /// The far one of the two faces across this dimension, with its grid.
  void paintWall(QPainter& painter, const PlotStyle& style, int wall) const {
    const Vector3d corner = far_[wall] * Vector3d::Unit(wall);
    const std::array sides{(wall + 1) % 3, (wall + 2) % 3};
    const Vector3d first = Vector3d::Unit(sides[0]);
    const Vector3d second = Vector3d::Unit(sides[1]);
    painter.setPen(QPen(style.tint(0.3F), 0.8));
    painter.setBrush(style.tint(wall == 2 ? 0.06F : 0.025F));
    painter.setRenderHint(QPainter::Antialiasing, painter.device()->devType() != QInternal::Widget);
    painter.drawPolygon(QPolygonF(
        {pixelOf(corner), pixelOf(corner + first), pixelOf(corner + first + second), pixelOf(corner + second)}));
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(style.tint(0.16F), 0.7));
    for (const int side : sides) {
      const AxisScale& scale = scales_[side];
      for (const auto& [position, label] : edges_[side].ticks(QFontMetricsF(painter.font()))) {
        const Vector3d start = corner + (position - scale.low) / (scale.high - scale.low) * Vector3d::Unit(side);
        painter.drawLine(pixelOf(start), pixelOf(start + (side == sides[0] ? second : first)));
      }
    }
  }

  std::vector<AxisScale> scales_;
  std::vector<DrawnAxis> edges_;  ///< Not the frame's axes, as a drag turns the cube and filters nothing.
  Vector3d right_;
  Vector3d up_;
  Vector3d toViewer_;
  Vector3d far_;  ///< The corner at the back.
  QPointF centre_;
  QSizeF size_;
};

}  // namespace

std::unique_ptr<Frame> makeCubeFrame(const FrameSetup& setup) { return std::make_unique<CubeFrame>(setup); }

}  // namespace smop
