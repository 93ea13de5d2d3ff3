#include "ui/charts/plot_style.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace smop {
namespace {

constexpr std::size_t kLooks = kFirstPartnerLook + kFirstSpareLook;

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
  if (look < 0) return look == kFaintLook ? tint(0.2F) : ink;
  constexpr std::array<QRgb, kLooks> kOnLight{0x009E73, 0x0072B2, 0xE69F00, 0xCC79A7, 0x785EF0, 0xD55E00, 0x56B4E9,
                                              0x6B6B6B, 0x8C564B, 0x004D38, 0x9AD1F2, 0x6E3500, 0x70204F, 0xC5B9FA};
  constexpr std::array<QRgb, kLooks> kOnDark{0x19B88C, 0x3590D6, 0xF5B52E, 0xD98CB6, 0xA08CFF, 0xEB6F14, 0xA5DAF7,
                                             0xF0E442, 0xC49C94, 0xB5F0DD, 0xD3ECFC, 0xB0560C, 0x9C3F75, 0xE0D9FF};
  return (paper.lightness() < 128 ? kOnDark : kOnLight).at(look);
}

QColor PlotStyle::shade(float share) const {
  if (std::isnan(share)) return colour(kFaintLook);
  // Five colours of viridis. Its darkest would be lost on dark paper.
  constexpr std::array<QRgb, 5> kStops{0x440154, 0x3B528B, 0x21918C, 0x5EC962, 0xFDE725};
  const float at = std::lerp(paper.lightness() < 128 ? 0.9F : 0.0F, 3.999F, std::clamp(share, 0.0F, 1.0F));
  const auto below = static_cast<std::size_t>(at);
  return PlotStyle{kStops[below], kStops[below + 1]}.tint(at - std::floor(at));
}

QPen PlotStyle::linePen(const Series& series) const {
  QPen pen(colour(series.look), series.size == 0 ? 0.9 : 0.4 + 1.3 * series.nesting, Qt::SolidLine, Qt::FlatCap,
           Qt::BevelJoin);
  if (series.dash > 0) {
    QList<qreal> pattern{series.dash % 2 == 1 ? 3.5 : 1, 1.5};
    for (int dots = (series.dash - 1) / 2 % 4; dots > 0; --dots) pattern << (series.dash % 2 == 1 ? 1 : 7) << 1.5;
    pen.setDashPattern(pattern);
  }
  return pen;
}

void PlotStyle::drawMarker(QPainter& painter, QPointF centre, const Series& series, const QColor& fill,
                           double size) const {
  const double radius = size / 2;
  if (series.kind == Series::Kind::Crosses) {
    painter.setPen(QPen(fill, 1.1));
    for (const double tilt : {radius, -radius})
      painter.drawLine(centre - QPointF(radius, tilt), centre + QPointF(radius, tilt));
    return;
  }
  painter.setPen(Qt::NoPen);
  painter.setBrush(fill);
  if (series.kind == Series::Kind::Rings) {
    painter.setPen(QPen(fill, 1));
    painter.setBrush(Qt::NoBrush);
  }
  if (series.look == kStarLook) {
    painter.setPen(QPen(paper, 1));
    painter.drawPolygon(regularShape(centre, 1.2 * radius, 10, 0, 0.45));
    return;
  }
  struct Outline {
    int corners;
    double turn;
  };
  constexpr std::array<Outline, 6> kOutlines{{{3, 0}, {0, 0}, {4, 0.5}, {4, 0}, {3, 0.5}, {5, 0}}};
  const auto [corners, turn] = kOutlines[series.look < 0 ? 1 : series.look % kOutlines.size()];
  if (corners == 0) {
    painter.drawEllipse(centre, radius, radius);
  } else {
    const double angle = 2 * std::numbers::pi / corners;
    painter.drawPolygon(regularShape(centre, radius * std::sqrt(angle / std::sin(angle)), corners, turn));
  }
}

}  // namespace smop
