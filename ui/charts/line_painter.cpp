#include "ui/charts/line_painter.h"

#include <QPainterPath>
#include <algorithm>
#include <cmath>

#include "ui/charts/point_painter.h"

namespace smop {
namespace {

/// Keeps each pixel column's first, lowest, highest and last point, which draws the same picture.
QPolygonF thinnedLine(const Series& series, const Frame& frame) {
  QPolygonF line;
  qsizetype columnStart = 0;
  for (const QPointF pixel : frame.pixelsOf(series)) {
    if (series.kind == Series::Kind::Steps && !line.isEmpty() && line.back().y() != pixel.y())
      line << QPointF(pixel.x(), line.back().y());
    if (line.isEmpty() || std::isnan(pixel.y() + line.back().y()) ||
        std::floor(pixel.x()) != std::floor(line[columnStart].x()))
      columnStart = line.size();
    line << pixel;
    if (line.size() - columnStart > 4) {
      const auto [low, high] = std::ranges::minmax(std::span(line).subspan(columnStart + 1), {}, &QPointF::y);
      line.resize(columnStart + 1);
      line << low << high << pixel;
    }
  }
  return line;
}

/// Liang and Barsky's clipping.
std::optional<QLineF> clipSegment(const QLineF& segment, const QRectF& area) {
  if (std::isnan(segment.dx() + segment.dy())) return std::nullopt;
  double enter = 0;
  double leave = 1;
  for (const auto& [start, change, low, high] : {std::array{segment.x1(), segment.dx(), area.left(), area.right()},
                                                 std::array{segment.y1(), segment.dy(), area.top(), area.bottom()}}) {
    if (change == 0 && (start < low || start > high)) return std::nullopt;
    if (change == 0) continue;
    enter = std::max(enter, std::min((low - start) / change, (high - start) / change));
    leave = std::min(leave, std::max((low - start) / change, (high - start) / change));
  }
  return enter <= leave ? std::optional(QLineF(segment.pointAt(enter), segment.pointAt(leave))) : std::nullopt;
}

void paintLine(QPainter& painter, const Series& series, const Frame& frame, const PlotStyle& style) {
  constexpr qsizetype kLongLine = 400;
  constexpr double kBetweenMarkers = 60;
  const QPolygonF line = thinnedLine(series, frame);
  QPen pen = style.linePen(series);
  // A long jagged line reads better thin, and Qt strokes it far quicker so.
  if (line.size() > kLongLine) pen.setWidthF(std::min(1.0, pen.widthF()));
  painter.setPen(pen);
  for (const QPolygonF& part : clipLine(line, frame.area())) painter.drawPolyline(part);
  // A few markers name the line without its colour. Each look puts them elsewhere, so that equal lines both show.
  double next = frame.area().left() + kBetweenMarkers / 5 * (std::abs(series.look) % 5);
  for (const QPointF& pixel : line) {
    if (isUndefined(pixel)) continue;
    if ((pixel.x() < next && &pixel != &line.back()) || series.size == 0 || !frame.area().contains(pixel)) continue;
    style.drawMarker(painter, pixel, series, style.colour(series.look), markerSize(series, frame));
    next += kBetweenMarkers * std::ceil((pixel.x() - next + 1) / kBetweenMarkers);
  }
}

/// As one path, so that no seams show. The polygons are small or upright, so clamping their corners clips them.
void paintArea(QPainter& painter, const Series& series, const Frame& frame, const PlotStyle& style) {
  const QRectF area = frame.area();
  QPainterPath path;
  path.setFillRule(Qt::WindingFill);
  QPolygonF polygon;
  for (const QPointF& pixel : frame.pixelsOf(series)) {
    if (isUndefined(pixel)) {
      path.addPolygon(std::exchange(polygon, {}));
      path.closeSubpath();
    } else {
      polygon << QPointF(std::clamp(pixel.x(), area.left(), std::max(area.left(), area.right())),
                         std::clamp(pixel.y(), area.top(), std::max(area.top(), area.bottom())));
    }
  }
  if (series.size > 0) {
    const QPainterPath rim =
        QPainterPathStroker(QPen(Qt::black, series.size, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin))
            .createStroke(path);
    path.addPath(rim);
  }
  painter.fillPath(path, areaColour(series, style));
}

}  // namespace

QColor areaColour(const Series& series, const PlotStyle& style) {
  QColor colour = style.colour(series.look);
  colour.setAlphaF(0.22F);
  return colour;
}

std::vector<QPolygonF> clipLine(const QPolygonF& line, const QRectF& area) {
  std::vector<QPolygonF> parts;
  for (qsizetype k = 1; k < line.size(); ++k) {
    const auto segment = clipSegment({line[k - 1], line[k]}, area);
    if (!segment) continue;
    if (parts.empty() || parts.back().back() != segment->p1()) parts.emplace_back() << segment->p1();
    parts.back() << segment->p2();
  }
  return parts;
}

void setBandStyle(QPainter& painter, const Series& series, const PlotStyle& style) {
  QColor colour = style.colour(series.look);
  painter.setPen(QPen(colour, 0.8, std::array{Qt::DashDotLine, Qt::DashLine, Qt::DotLine}[std::abs(series.look) % 3]));
  colour.setAlphaF(0.12F);
  painter.setBrush(colour);
}

void paintBand(QPainter& painter, const Series& series, const Frame& frame, const PlotStyle& style) {
  constexpr std::size_t kMostCorners = 1000;
  Series outline;
  for (std::size_t k = 0; k < series.range.size(); k += 1 + series.range.size() / kMostCorners) {
    if (std::isnan(series.range[k].x() + series.range[k].y())) continue;
    outline.points.insert(outline.points.begin(), {series.points[k].x(), series.range[k].x()});
    outline.points.emplace_back(series.points[k].x(), series.range[k].y());
  }
  if (outline.points.empty()) return;
  outline.points.push_back(outline.points.front());
  const QPolygonF pixels = frame.pixelsOf(outline);
  setBandStyle(painter, series, style);
  for (const QPolygonF& part : clipLine(pixels, frame.area())) painter.drawPolyline(part);
  painter.setPen(Qt::NoPen);
  painter.drawPolygon(frame.area().contains(pixels.boundingRect()) ? pixels : pixels.intersected(frame.area()));
}

void paintLines(QPainter& painter, const Series& series, const Frame& frame, const PlotStyle& style) {
  if (series.kind == Series::Kind::Line || series.kind == Series::Kind::Steps)
    return paintLine(painter, series, frame, style);
  if (series.kind == Series::Kind::Area) return paintArea(painter, series, frame, style);
  QPolygonF ends = frame.pixelsOf(series);
  if (series.kind == Series::Kind::Cursor)
    ends = {{ends[0].x(), frame.area().top()}, {ends[0].x(), frame.area().bottom()}};
  QColor colour = style.colour(series.look);
  colour.setAlphaF(0.55F);
  painter.setPen(QPen(colour, 0.8));
  for (qsizetype k = 1; k < ends.size(); k += 2) {
    if (const auto segment = clipSegment({ends[k - 1], ends[k]}, frame.area())) painter.drawLine(*segment);
  }
}

}  // namespace smop
