#include "ui/plots/plot_style.h"

#include <array>
#include <cmath>
#include <numbers>

namespace smop {
namespace {

/// Every other corner lies at `inner` of the radius.
QPolygonF regularShape(QPointF centre, double radius, int corners, double turn, double inner = 1) {
  QPolygonF polygon;
  for (int k = 0; k < corners; ++k) {
    const double angle = 2 * std::numbers::pi * (k + turn) / corners;
    polygon << centre + radius * (k % 2 == 0 ? 1 : inner) * QPointF(std::sin(angle), -std::cos(angle));
  }
  return polygon;
}

}  // namespace

QColor PlotStyle::tint(float share) const {
  return QColor::fromRgbF(std::lerp(paper.redF(), ink.redF(), share), std::lerp(paper.greenF(), ink.greenF(), share),
                          std::lerp(paper.blueF(), ink.blueF(), share));
}

QColor PlotStyle::colour(int look) const {
  if (look < 0) return look == kKnownFrontLook ? tint(0.22F) : ink;
  constexpr std::array<QRgb, 7> kOnLight{0x009E73, 0x0072B2, 0xE69F00, 0xCC79A7, 0xD55E00, 0x56B4E9, 0x6B6B6B};
  constexpr std::array<QRgb, 7> kOnDark{0x19B88C, 0x3D9BE0, 0xF0AB1A, 0xD98CB6, 0xEB6F14, 0xA5DAF7, 0xF0E442};
  return (paper.lightness() < 128 ? kOnDark : kOnLight)[look % kOnLight.size()];
}

QPen PlotStyle::linePen(const Series& series) const {
  // Methods often follow the same path, so those drawn first are wider.
  const double width = series.size == 0 ? 1.3 : std::clamp(3.1 - 0.8 * series.look, 1.4, 2.8);
  QPen pen(colour(series.look), series.look < 0 ? 1.4 : width, Qt::SolidLine, Qt::FlatCap, Qt::BevelJoin);
  if (series.dash > 0) {
    QList<qreal> pattern{series.dash % 2 == 1 ? 3.5 : 1, 1.5};
    for (int dots = (series.dash - 1) / 2 % 4; dots > 0; --dots) pattern << (series.dash % 2 == 1 ? 1 : 7) << 1.5;
    pen.setDashPattern(pattern);
  }
  return pen;
}

void PlotStyle::drawMarker(QPainter& painter, QPointF centre, Series::Kind kind, int look, double size) const {
  const double radius = size / 2;
  if (kind == Series::Kind::Crosses) {
    painter.setPen(QPen(colour(look), 1.1));
    for (const double tilt : {radius, -radius})
      painter.drawLine(centre - QPointF(radius, tilt), centre + QPointF(radius, tilt));
    return;
  }
  painter.setPen(look == kPooledLook ? QPen(paper, 1) : QPen(Qt::NoPen));
  painter.setBrush(colour(look));
  struct Outline {
    int corners;
    double turn;
    double scale;
  };
  constexpr std::array<Outline, 6> kOutlines{
      {{3, 0, 1.35}, {0, 0, 1}, {4, 0.5, 1.25}, {4, 0, 1.3}, {3, 0.5, 1.35}, {5, 0, 1.15}}};
  const Outline outline = kOutlines[look < 0 ? 1 : look % kOutlines.size()];
  if (look == kPooledLook) {
    painter.drawPolygon(regularShape(centre, 1.2 * radius, 10, 0, 0.45));
  } else if (outline.corners == 0) {
    painter.drawEllipse(centre, radius, radius);
  } else {
    painter.drawPolygon(regularShape(centre, outline.scale * radius, outline.corners, outline.turn));
  }
}

}  // namespace smop
