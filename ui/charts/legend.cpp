#include "ui/charts/legend.h"

#include <QFontMetricsF>
#include <algorithm>

#include "ui/charts/line_painter.h"
#include "ui/common/widgets.h"

namespace smop {
namespace {

constexpr double kLegendMargin = 6;
constexpr double kSampleWidth = 20;
constexpr double kColourBarWidth = 56;

Series sampleOf(const Series& like, int look, int dash) {
  return {.name = {},
          .kind = like.kind,
          .look = look,
          .nesting = look < 0 ? 1 : like.nesting,
          .dash = dash,
          .size = like.size};
}

}  // namespace

QString bandEntryName(const PlotData& plot, const Series& series) { return series.name + ", " + plot.bandName; }

Legend::Legend(const PlotData& plot, const QFont& font, const std::map<std::string, std::string>& names)
    : font_(font), title_(plot.title) {
  for (const Series& series : plot.series) {
    Series sample = sampleOf(series, series.look, series.facet.isEmpty() ? series.dash : 0);
    if (!series.shades.empty()) sample.shades = {0.5F};
    if (series.isPoints()) sample.kind = Series::Kind::Markers;
    add({series.name, Entry::Kind::Series, sample});
    if (!series.range.empty()) add({bandEntryName(plot, series), Entry::Kind::Band, sample});
  }
  for (const Series& series : plot.series)
    add({series.facet, Entry::Kind::Series,
         sampleOf(series, series.look == kFaintLook ? kFaintLook : kInkLook, series.dash)});
  if (plot.colours) {
    add({plot.colours->label, Entry::Kind::Colours});
    lowestColour_ = qt(roundedText(plot.colours->low, 3));
    highestColour_ = qt(roundedText(plot.colours->high, 3));
  }
  for (Entry& entry : entries_) {
    if (const auto found = names.find(entry.name.toStdString()); found != names.end()) entry.name = qt(found->second);
  }
  std::erase_if(entries_, [](const Entry& entry) { return entry.name.isEmpty(); });
}

void Legend::add(Entry entry) {
  if (std::ranges::count(entries_, entry.name, &Entry::name) == 0) entries_.push_back(std::move(entry));
}

double Legend::lengthOf(const Entry& entry) const {
  const QFontMetricsF metrics(font_);
  if (entry.kind != Entry::Kind::Colours)
    return kSampleWidth + 2 * kLegendMargin + metrics.horizontalAdvance(entry.name);
  return kColourBarWidth + 3 * kLegendMargin +
         metrics.horizontalAdvance(entry.name + " " + lowestColour_ + highestColour_);
}

double Legend::placeAbove(QSizeF room, bool withEntries) {
  const double width = room.width();
  const double rowHeight = QFontMetricsF(font_).height() + 2;
  const QFontMetricsF titleMetrics(titleFont());
  const QString title = titleMetrics.elidedText(title_, Qt::ElideRight, width - kLegendMargin - kRoomForMenuButton);
  titleBox_ = {kLegendMargin, 3, title.isEmpty() ? 0 : titleMetrics.horizontalAdvance(title) + 2 * kLegendMargin,
               rowHeight};
  box_ = {};
  isCut_ = title != title_;
  for (Entry& entry : entries_) entry.box = {};
  if (!withEntries || entries_.empty()) return title.isEmpty() ? 0 : titleBox_.bottom();
  QPointF at = titleBox_.topRight();
  int row = 0;
  for (Entry& entry : entries_) {
    const double length = std::min(lengthOf(entry), width - 2 * kLegendMargin);
    if (at.x() > kLegendMargin && at.x() + length > width - (row == 0 ? kRoomForMenuButton : 0)) {
      // Entries beyond the last row stay in the plot's menu.
      if (at.y() + 2 * rowHeight > room.height() / 2) {
        isCut_ = true;
        break;
      }
      ++row;
      at = {kLegendMargin, at.y() + rowHeight};
    }
    isCut_ = isCut_ || length < lengthOf(entry);
    entry.box = {at, QSizeF(length, rowHeight)};
    at.rx() += length;
  }
  return at.y() + rowHeight;
}

bool Legend::placeInside(LegendPlace place, const QRectF& area, const QPolygonF& taken) {
  constexpr double kInset = 4;
  const double rowHeight = QFontMetricsF(font_).height();
  QSizeF size(0, rowHeight * static_cast<double>(entries_.size()) + kInset);
  for (const Entry& entry : entries_) size.setWidth(std::max(size.width(), lengthOf(entry) + kInset));
  const QRectF corners = area.adjusted(kInset, kInset, -kInset - size.width(), -kInset - size.height());
  // The corners in LegendPlace's order, and then places along the sides, as shares of the room.
  std::vector<QPointF> shares{{1, 0}, {0, 0}, {0, 1}, {1, 1}};
  for (const double along : {0.5, 0.25, 0.75})
    shares.insert(shares.end(), {{1, along}, {along, 0}, {along, 1}, {0, along}});
  const auto boxAt = [&](QPointF share) {
    return QRectF(corners.topLeft() + QPointF(share.x() * corners.width(), share.y() * corners.height()), size);
  };
  const auto isFree = [&](QPointF share) {
    const QRectF near = boxAt(share).adjusted(-kInset, -kInset, kInset, kInset);
    return corners.isValid() && std::ranges::none_of(taken, [&](QPointF pixel) { return near.contains(pixel); });
  };
  const auto chosen = place == LegendPlace::Automatic ? std::ranges::find_if(shares, isFree)
                                                      : shares.begin() + static_cast<int>(place) - 1;
  if (chosen == shares.end()) return false;
  isCut_ = isCut_ || !corners.isValid();
  box_ = entries_.empty() ? QRectF() : boxAt(*chosen);
  QPointF at = box_.topLeft() + QPointF(kInset, kInset / 2);
  for (Entry& entry : entries_) {
    entry.box = {at, QSizeF(size.width() - kInset, rowHeight)};
    at.ry() += rowHeight;
  }
  return true;
}

QFont Legend::titleFont() const {
  QFont bold = font_;
  bold.setWeight(QFont::DemiBold);
  return bold;
}

void Legend::paintSample(QPainter& painter, const PlotStyle& style, const Entry& entry) const {
  const Series& sample = entry.sample;
  const QRectF room(entry.box.left(), entry.box.center().y() - 4, kSampleWidth, 8);
  if (entry.kind == Entry::Kind::Band) {
    setBandStyle(painter, sample, style);
    painter.drawRect(room);
    return;
  }
  if (sample.kind == Series::Kind::Area) {
    painter.fillRect(room, areaColour(sample, style));
    return;
  }
  if (!sample.isPoints()) {
    painter.setPen(style.linePen(sample));
    painter.drawLine(QLineF(room.left(), room.center().y(), room.right(), room.center().y()));
  }
  const QColor colour = sample.shades.empty() ? style.colour(sample.look) : style.shade(sample.shades.front());
  if (sample.isPoints() || (sample.look >= 0 && sample.size > 0))
    style.drawMarker(painter, room.center(), sample, colour, sample.look == kStarLook ? 11 : 4 + 3 * sample.nesting);
}

void Legend::paint(QPainter& painter, const PlotStyle& style, const QSet<QString>& hiddenNames) const {
  const auto write = [&](const QRectF& box, const QString& text) {
    const QFontMetricsF metrics(painter.font());
    painter.setPen(style.ink);
    painter.drawText(QPointF(box.left(), box.center().y() + metrics.capHeight() / 2),
                     metrics.elidedText(text, Qt::ElideRight, box.width()));
  };
  painter.setFont(titleFont());
  if (!title_.isEmpty()) write(titleBox_, title_);
  painter.setFont(font_);
  painter.setPen(QPen(style.tint(0.25F), 0.6));
  painter.setBrush(style.paper);
  if (!box_.isEmpty()) painter.drawRect(box_);
  for (const Entry& entry : entries_) {
    if (entry.box.isEmpty()) continue;
    if (entry.kind == Entry::Kind::Colours) {
      const QString before = entry.name + " " + lowestColour_;
      const double left = entry.box.left() + QFontMetricsF(font_).horizontalAdvance(before) + kLegendMargin / 2;
      write(entry.box, before);
      for (int k = 0; k < kColourBarWidth; k += 2)
        painter.fillRect(QRectF(left + k, entry.box.center().y() - 4, std::min(3.0, kColourBarWidth - k), 8),
                         style.shade(static_cast<float>(k / (kColourBarWidth - 2))));
      write(entry.box.adjusted(left + kColourBarWidth + kLegendMargin / 2 - entry.box.left(), 0, 0, 0), highestColour_);
      continue;
    }
    painter.setOpacity(hiddenNames.contains(entry.name) ? 0.3 : 1);
    paintSample(painter, style, entry);
    write(entry.box.adjusted(kSampleWidth + kLegendMargin / 2, 0, 0, 0), entry.name);
    painter.setOpacity(1);
  }
}

}  // namespace smop
