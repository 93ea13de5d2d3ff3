#include "ui/charts/point_painter.h"

#include <algorithm>
#include <cmath>

namespace smop {
namespace {

/// The eye tells no more colours apart.
constexpr int kShades = 32;
constexpr int kDepths = 4;

struct Mark {
  QPointF pixel;
  float order = 0;
  int series = 0;
  int tone = 0;  ///< Its step on the colour scale, or else how far it has faded with depth.
};

int toneOf(const Series& series, Index point, const std::vector<float>& depths) {
  if (!series.shades.empty())
    return std::isnan(series.shades[point]) ? kShades : qRound(series.shades[point] * (kShades - 1));
  return depths.empty() ? 0 : std::clamp(static_cast<int>((0.75F - depths[point]) * 2 * kDepths), 0, kDepths);
}

QColor colourOf(const Series& series, int tone, const PlotStyle& style) {
  constexpr float kFadingPerTone = 0.11F;
  if (!series.shades.empty())
    return style.shade(tone == kShades ? std::nanf("") : static_cast<float>(tone) / (kShades - 1));
  return PlotStyle{style.colour(series.look), style.paper}.tint(kFadingPerTone * static_cast<float>(tone));
}

/// Backdrops lie under the points, and the star above them. Between those, smaller markers lie on larger ones.
float orderOf(const Series& series) {
  if (series.look == kFaintLook) return -2;
  if (series.kind == Series::Kind::Rings) return -1;
  if (series.look == kStarLook) return 3;
  return series.kind == Series::Kind::Crosses ? 0 : static_cast<float>(1 / series.nesting);
}

std::vector<Mark> marksOf(const std::vector<const Series*>& all, const Frame& frame) {
  const QRectF area = frame.area();
  std::vector<Mark> marks;
  for (int s = 0; s < std::ssize(all); ++s) {
    const Series& series = *all[s];
    // Filled markers may overlap, but open ones would then fill in.
    const double size = markerSize(series, frame);
    const double cell =
        series.kind == Series::Kind::Markers ? std::max(size / 3, frame.pixelsPerPoint() > 1 ? 2.0 : 1.0) : size;
    const auto cellOf = [cell](double pixels) { return static_cast<std::size_t>(pixels / cell); };
    const std::size_t columns = cellOf(area.width()) + 1;
    std::vector<bool> taken(columns * (cellOf(area.height()) + 1));
    const std::vector<float> depths = frame.depthsOf(series);
    const QPolygonF pixels = frame.pixelsOf(series);
    const Index each = frame.pixelsPerPoint();
    QPointF last(-kInfinity, 0);
    for (Index k = 0; k < pixels.size(); ++k) {
      const QPointF pixel = pixels[k];
      if (!(pixel.x() >= area.left() && pixel.x() <= area.right() && pixel.y() >= area.top() &&
            pixel.y() <= area.bottom()))
        continue;
      auto isTaken = taken[cellOf(pixel.y() - area.top()) * columns + cellOf(pixel.x() - area.left())];
      if (isTaken || (series.kind != Series::Kind::Markers && QLineF(last, pixel).length() < 1.3 * size)) continue;
      isTaken = true;
      last = pixel;
      // In depth, a small marker is brought forward a little, or its larger neighbours would bury it.
      const float order = orderOf(series) + (depths.empty() ? 0 : depths[k]);
      marks.push_back({pixel, order, s, toneOf(series, k / each, depths)});
    }
  }
  std::ranges::stable_sort(marks, {}, &Mark::order);
  return marks;
}

/// On the screen a picture of each marker is stamped, which is far quicker than filling each. There is one for every
/// third of a pixel, or a curve of them would have steps.
void stampMarks(QPainter& painter, const std::vector<Mark>& marks, const std::vector<const Series*>& all,
                const Frame& frame, const PlotStyle& style) {
  constexpr int kPhases = 3;
  const double ratio = painter.device()->devicePixelRatioF();
  std::vector<QImage> stamps(all.size() * (kShades + 1) * kPhases * kPhases);
  for (const Mark& mark : marks) {
    const Series& series = *all[mark.series];
    const QPoint fine = (kPhases * ratio * mark.pixel).toPoint();
    const QPoint phase(fine.x() % kPhases, fine.y() % kPhases);
    QImage& stamp = stamps[((mark.series * (kShades + 1) + mark.tone) * kPhases + phase.x()) * kPhases + phase.y()];
    if (stamp.isNull()) {
      const double size = markerSize(series, frame);
      const int half = qCeil(ratio * (0.8 * size + 1));
      stamp = QImage(2 * half, 2 * half, QImage::Format_ARGB32_Premultiplied);
      stamp.setDevicePixelRatio(ratio);
      stamp.fill(Qt::transparent);
      QPainter stampPainter(&stamp);
      stampPainter.setRenderHint(QPainter::Antialiasing);
      style.drawMarker(stampPainter, (QPointF(half, half) + QPointF(phase) / kPhases) / ratio, series,
                       colourOf(series, mark.tone, style), size);
    }
    const int half = stamp.width() / 2;
    painter.drawImage(QPointF((fine - phase) / kPhases - QPoint(half, half)) / ratio, stamp);
  }
}

/// The series take turns, so that none hides another.
void paintStrands(QPainter& painter, const std::vector<const Series*>& all, const Frame& frame,
                  const PlotStyle& style) {
  constexpr Index kMostStrands = 300;           // In all. More would only darken the picture.
  constexpr std::size_t kMostWideStrands = 40;  // Qt strokes a line that is wider than a pixel far more slowly.
  const Index length = frame.pixelsPerPoint();
  const Index most =
      kMostStrands /
      std::max<Index>(1, std::ranges::count_if(all, [](const Series* series) { return series->look != kStarLook; }));
  std::vector<std::pair<Mark, QPolygonF>> strands;
  for (int s = 0; s < std::ssize(all); ++s) {
    const Series& series = *all[s];
    const Index count = std::min(most, series.count());
    std::vector<Index> chosen;
    // Where strands are left out, each series leaves out others, so that fronts that coincide are all seen.
    const Index shift = s * (series.count() / std::max<Index>(1, count)) / std::ssize(all);
    for (Index k = 0; k < count; ++k)
      chosen.push_back(count == 1 ? 0 : std::min(series.count() - 1, shift + k * (series.count() - 1) / (count - 1)));
    const QPolygonF pixels =
        frame.pixelsOf({.name = {}, .coordinates = series.coordinates(Eigen::indexing::all, chosen)});
    for (Index k = 0; k < count; ++k) {
      const float order = series.look < 0 ? orderOf(series) - 1 : static_cast<float>(k) / static_cast<float>(count);
      strands.emplace_back(Mark{{}, order, s, toneOf(series, chosen[k], {})}, pixels.mid(k * length, length));
    }
  }
  std::ranges::stable_sort(strands, {}, [](const auto& strand) { return strand.first.order; });
  // Only within a rectangular clip does Qt set a thin line's pixels directly, which is many times quicker.
  painter.save();
  painter.setClipRect(frame.area().toAlignedRect());
  for (const auto& [strand, line] : strands) {
    const Series& series = *all[strand.series];
    const bool isAlone = series.count() == 1 && series.facet.isEmpty();
    QColor colour = colourOf(series, strand.tone, style);
    colour.setAlphaF(isAlone ? 1 : series.kind == Series::Kind::Rings ? 0.3F : 0.55F);
    const double nesting = strands.size() <= kMostWideStrands ? std::max(1.0, series.nesting * series.nesting) : 1;
    painter.setPen(QPen(colour, (isAlone ? 1.8 : 0.8) * nesting,
                        series.kind == Series::Kind::Rings ? Qt::DashLine : Qt::SolidLine));
    // A front without variables has no place on their axes.
    const auto end = std::ranges::find_if(line, isUndefined);
    painter.drawPolyline(line.data(), static_cast<int>(end - line.begin()));
  }
  painter.restore();
}

/// None if the series does not have the point.
QPolygonF pixelsOfPoint(const Series& series, const PointId& point, const Frame& frame) {
  if (!series.owner || series.owner->run != point.run || series.owner->ref.method != point.ref.method) return {};
  const Index at = std::ranges::find(series.ids, point.ref.point) - series.ids.begin();
  if (at == std::ssize(series.ids)) return {};
  return frame.pixelsOf(series).mid(at * frame.pixelsPerPoint(), frame.pixelsPerPoint());
}

}  // namespace

double markerSize(const Series& series, const Frame& frame) {
  constexpr double kFullSizeSide = 420;
  const double side =
      std::sqrt(frame.area().width() * frame.area().height() / static_cast<double>(frame.pixelsPerPoint()));
  return series.size * (series.kind == Series::Kind::Markers ? series.nesting : 1) *
         std::clamp(side / kFullSizeSide, frame.pixelsPerPoint() > 1 ? 0.5 : 0.7, 1.0);
}

void paintPoints(QPainter& painter, const std::vector<const Series*>& all, const Frame& frame, const PlotStyle& style) {
  if (frame.drawsStrands()) return paintStrands(painter, all, frame, style);
  const std::vector<Mark> marks = marksOf(all, frame);
  if (painter.device()->devType() == QInternal::Widget) return stampMarks(painter, marks, all, frame, style);
  for (const Mark& mark : marks) {
    const Series& series = *all[mark.series];
    style.drawMarker(painter, mark.pixel, series, colourOf(series, mark.tone, style), markerSize(series, frame));
  }
}

void paintSelection(QPainter& painter, const Series& series, const PointId& selected, const Frame& frame,
                    const PlotStyle& style) {
  const QPolygonF pixels = pixelsOfPoint(series, selected, frame);
  const double radius = pixels.size() > 1 ? 4 : 8;
  painter.setBrush(Qt::NoBrush);
  for (const QPen& pen : {QPen(style.paper, 4), QPen(style.ink, 2)}) {
    painter.setPen(pen);
    if (frame.drawsStrands()) painter.drawPolyline(pixels);
    for (const QPointF pixel : pixels) {
      if (!isUndefined(pixel) && frame.area().contains(pixel)) painter.drawEllipse(pixel, radius, radius);
    }
  }
}

void paintPins(QPainter& painter, const Series& series, const std::vector<PointId>& pins, const Frame& frame,
               const PlotStyle& style) {
  const double radius = 0.62 * QFontMetricsF(painter.font()).height();
  for (std::size_t k = 0; k < pins.size(); ++k) {
    const QPolygonF pixels = pixelsOfPoint(series, pins[k], frame);
    if (pixels.isEmpty() || isUndefined(pixels.front()) || !frame.area().contains(pixels.front())) continue;
    const QPointF foot = pixels.front();
    const QPolygonF others = frame.pixelsOf(series);
    // On the side that is inside the frame and clearest of the points.
    const auto clearanceOf = [&](QPointF place) {
      double least = frame.area().adjusted(radius, radius, -radius, -radius).contains(place) ? kInfinity : -1;
      for (const QPointF other : others) least = std::fmin(least, QPointF::dotProduct(other - place, other - place));
      return least;
    };
    const double reach = 2 * radius;
    const QPointF flag = std::ranges::max({foot + QPointF(reach, -reach), foot + QPointF(-reach, -reach),
                                           foot + QPointF(reach, reach), foot + QPointF(-reach, reach)},
                                          {}, clearanceOf);
    painter.setPen(QPen(style.ink, 1));
    painter.setBrush(style.ink);
    painter.drawLine(foot, flag);
    painter.drawEllipse(foot, 2, 2);
    painter.drawEllipse(flag, radius, radius);
    painter.setPen(style.paper);
    drawLabel(painter, flag, QString::number(k + 1), 3 * radius);
  }
}

}  // namespace smop
