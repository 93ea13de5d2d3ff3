#include "ui/plots/series_painter.h"

#include <QPaintEngine>
#include <algorithm>
#include <cmath>

#include "ui/plots/axis_scale.h"

namespace smop {
namespace {

bool isDrawable(QPointF pixel) { return !std::isnan(pixel.x()) && !std::isnan(pixel.y()); }

/// Smaller in a small plot, such as one for a column of a paper.
double markerSize(const Series& series, const Viewport& viewport) {
  return series.size * std::clamp(std::sqrt(viewport.area.width() * viewport.area.height()) / 420, 0.65, 1.0);
}

/// Keeps each pixel column's first, lowest, highest and last point, which draws the same picture.
QPolygonF thinnedLine(const Series& series, const Viewport& viewport) {
  QPolygonF line;
  qsizetype columnStart = 0;
  for (const QPointF value : series.points) {
    const QPointF pixel = viewport.toPixels(value);
    if (!isDrawable(pixel)) continue;
    if (series.kind == Series::Kind::Steps && !line.isEmpty() && line.back().y() != pixel.y())
      line << QPointF(pixel.x(), line.back().y());
    if (line.isEmpty() || std::floor(pixel.x()) != std::floor(line[columnStart].x())) columnStart = line.size();
    line << pixel;
    if (line.size() - columnStart > 4) {
      const auto [low, high] = std::ranges::minmax(std::span(line).subspan(columnStart + 1), {}, &QPointF::y);
      line.resize(columnStart + 1);
      line << low << high << pixel;
    }
  }
  return line;
}

void paintBand(QPainter& painter, const Series& series, const Viewport& viewport, QColor colour) {
  QPolygonF upper;
  QPolygonF lower;
  const std::size_t stride = 1 + series.range.size() / 1000;
  for (std::size_t k = 0; k < series.range.size(); k += stride) {
    const QPointF low = viewport.toPixels({series.points[k].x(), series.range[k].x()});
    const QPointF high = viewport.toPixels({series.points[k].x(), series.range[k].y()});
    if (!isDrawable(low) || !isDrawable(high)) continue;
    upper << high;
    lower.prepend(low);
  }
  colour.setAlphaF(0.15F);
  painter.setPen(Qt::NoPen);
  painter.setBrush(colour);
  painter.drawPolygon(upper + lower);
}

void paintLine(QPainter& painter, const Series& series, const Viewport& viewport, const PlotStyle& style) {
  if (!series.range.empty()) paintBand(painter, series, viewport, style.colour(series.look));
  const QPolygonF line = thinnedLine(series, viewport);
  QPen pen = style.linePen(series);
  // A long jagged line reads better thin, and Qt strokes it far quicker so.
  if (line.size() > 400) pen.setWidth(1);
  painter.setPen(pen);
  painter.drawPolyline(line);
  // A few markers name the line without its colour. Each look puts them elsewhere, so that equal lines both show.
  double next = viewport.area.left() + (line.size() < 4 ? 0 : 12 * (std::abs(series.look) % 5));
  for (const QPointF pixel : line) {
    if (pixel.x() < next || series.size == 0 || !viewport.area.contains(pixel)) continue;
    style.drawMarker(painter, pixel, Series::Kind::Markers, series.look, markerSize(series, viewport));
    next += 60 * std::ceil((pixel.x() - next + 1) / 60);
  }
}

void paintMarkers(QPainter& painter, const Series& series, const Viewport& viewport, const PlotStyle& style) {
  const double size = markerSize(series, viewport);
  // On the screen one picture of the marker is stamped, which is far quicker than filling each.
  QImage stamp;
  const double half = std::ceil(size) + 1;
  const double ratio = painter.device()->devicePixelRatioF();
  if (painter.device()->devType() == QInternal::Widget) {
    stamp = QImage(QSizeF(2 * half * ratio, 2 * half * ratio).toSize(), QImage::Format_ARGB32_Premultiplied);
    stamp.setDevicePixelRatio(ratio);
    stamp.fill(Qt::transparent);
    QPainter stampPainter(&stamp);
    stampPainter.setRenderHint(QPainter::Antialiasing);
    style.drawMarker(stampPainter, {half, half}, series.kind, series.look, size);
  }
  const double cell = series.kind == Series::Kind::Crosses ? size : std::max(1.5, size / 4);
  const auto cellOf = [cell](double pixels) { return static_cast<std::size_t>(pixels / cell); };
  const QRectF area = viewport.area;
  const std::size_t columns = cellOf(area.width()) + 1;
  std::vector<bool> taken(columns * (cellOf(area.height()) + 1), false);
  for (const QPointF value : series.points) {
    const QPointF pixel = viewport.toPixels(value);
    if (!isDrawable(pixel) || !area.contains(pixel)) continue;
    auto isTaken = taken[cellOf(pixel.y() - area.top()) * columns + cellOf(pixel.x() - area.left())];
    if (isTaken) continue;
    isTaken = true;
    if (stamp.isNull()) {
      style.drawMarker(painter, pixel, series.kind, series.look, size);
    } else {
      painter.drawImage(pixel - QPointF(half, half), stamp);
    }
  }
}

QPolygonF pixelsOf(const Series& series, Index first, Index count, const Viewport& viewport) {
  QPolygonF pixels;
  for (Index k = first; k < first + count; ++k) pixels << viewport.toPixels(series.points[k]);
  return pixels;
}

void paintStrands(QPainter& painter, const Series& series, const Viewport& viewport, const PlotStyle& style) {
  const bool isContour = !series.values;
  QColor colour = style.colour(series.look);
  colour.setAlphaF(isContour ? 0.55F : 0.3F);
  painter.setPen(QPen(colour, 0.8));
  const Index strands = std::ssize(series.points) / series.strandLength;
  const Index stride = isContour ? 1 : 1 + strands / 250;
  for (Index k = std::abs(series.look) % stride; k < strands; k += stride)
    painter.drawPolyline(pixelsOf(series, k * series.strandLength, series.strandLength, viewport));
}

}  // namespace

QPointF Viewport::toPixels(QPointF value) const {
  const QPointF position = toAxes(plot, value);
  const auto share = [](double at, double low, double length) {
    return at == -kInfinity ? 0.005 : std::clamp((at - low) / length, -1e3, 1e3);
  };
  return {area.left() + area.width() * share(position.x(), view.left(), view.width()),
          area.bottom() - area.height() * share(position.y(), view.top(), view.height())};
}

QPointF Viewport::axesAt(QPointF pixel) const {
  return {view.left() + view.width() * (pixel.x() - area.left()) / area.width(),
          view.top() + view.height() * (area.bottom() - pixel.y()) / area.height()};
}

void paintSeries(QPainter& painter, const Series& series, const Viewport& viewport, const PlotStyle& style) {
  if (series.kind == Series::Kind::Strands) {
    paintStrands(painter, series, viewport, style);
  } else if (series.kind == Series::Kind::Line || series.kind == Series::Kind::Steps) {
    paintLine(painter, series, viewport, style);
  } else {
    paintMarkers(painter, series, viewport, style);
  }
}

void paintSelection(QPainter& painter, const Series& series, const PointId& selected, const Viewport& viewport,
                    const PlotStyle& style) {
  if (!series.firstId || series.firstId->run != selected.run || series.firstId->ref.method != selected.ref.method)
    return;
  const Index first = selected.ref.point * series.pointsPerId;
  if (first + series.pointsPerId > std::ssize(series.points)) return;
  const QPolygonF pixels = pixelsOf(series, first, series.pointsPerId, viewport);
  painter.setBrush(Qt::NoBrush);
  for (const QPen& pen : {QPen(style.paper, 4), QPen(QColor(0xE0218A), 2)}) {
    painter.setPen(pen);
    if (series.kind == Series::Kind::Strands) painter.drawPolyline(pixels);
    const double radius = pixels.size() > 1 ? 4 : 8;
    for (const QPointF pixel : pixels) {
      if (isDrawable(pixel)) painter.drawEllipse(pixel, radius, radius);
    }
  }
}

}  // namespace smop
