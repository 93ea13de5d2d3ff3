#include "ui/plots/legend.h"

#include <QFontMetricsF>
#include <algorithm>

namespace smop {
namespace {

constexpr double kLegendMargin = 8;
constexpr double kSampleWidth = 22;
constexpr double kRoomForMenuButton = 26;
constexpr int kMostLegendRows = 5;

}  // namespace

Legend::Legend(const PlotData& plot, const QFont& font, double width) : font_(font) {
  for (const Series& series : plot.series) add(series.name, series, series.look, 0);
  for (const Series& series : plot.series) add(series.facet, series, kInkLook, series.dash);
  const QFontMetricsF metrics(font);
  const double rowHeight = metrics.height() + 2;
  const QFontMetricsF titleMetrics(titleFont());
  title_ = titleMetrics.elidedText(plot.title, Qt::ElideRight, width - kLegendMargin - kRoomForMenuButton);
  titleBox_ = {kLegendMargin, 4, titleMetrics.horizontalAdvance(title_) + 12, rowHeight};
  QPointF at = titleBox_.topRight();
  int row = 0;
  for (Entry& entry : entries_) {
    const double length =
        std::min(kSampleWidth + 12 + metrics.horizontalAdvance(entry.name), width - 2 * kLegendMargin);
    if (at.x() + length > width - (row == 0 ? kRoomForMenuButton : 0)) {
      // Entries beyond the last row stay in the plot's menu.
      if (++row >= kMostLegendRows) break;
      at = {kLegendMargin, at.y() + rowHeight};
    }
    entry.box = {at, QSizeF(length, rowHeight)};
    at.rx() += length;
  }
  height_ = at.y() + rowHeight;
}

void Legend::add(const QString& name, const Series& like, int look, int dash) {
  if (name.isEmpty() || std::ranges::count(entries_, name, &Entry::name) > 0) return;
  entries_.push_back({name, {.name = name, .kind = like.kind, .look = look, .dash = dash, .size = like.size}, {}});
}

QFont Legend::titleFont() const {
  QFont bold = font_;
  bold.setBold(true);
  return bold;
}

void Legend::paint(QPainter& painter, const PlotStyle& style, const QSet<QString>& hiddenNames) const {
  painter.setFont(titleFont());
  painter.setPen(style.ink);
  painter.drawText(titleBox_, Qt::AlignVCenter | Qt::TextSingleLine, title_);
  painter.setFont(font_);
  for (const auto& [name, sample, box] : entries_) {
    if (box.isEmpty()) continue;
    painter.setOpacity(hiddenNames.contains(name) ? 0.3 : 1);
    const QPointF middle(box.left() + kSampleWidth / 2, box.center().y());
    const bool isMarker = sample.kind == Series::Kind::Markers || sample.kind == Series::Kind::Crosses;
    if (!isMarker) {
      painter.setPen(style.linePen(sample));
      painter.drawLine(middle - QPointF(kSampleWidth / 2, 0), middle + QPointF(kSampleWidth / 2, 0));
    }
    if (isMarker || (sample.look >= 0 && sample.size > 0))
      style.drawMarker(painter, middle, sample.kind, sample.look, sample.look == kPooledLook ? 12 : 7);
    const QRectF textBox = box.adjusted(kSampleWidth + (isMarker ? -2 : 3), 0, 0, 0);
    painter.setPen(style.ink);
    painter.drawText(textBox, Qt::AlignVCenter | Qt::TextSingleLine,
                     QFontMetricsF(font_).elidedText(name, Qt::ElideRight, textBox.width()));
  }
  painter.setOpacity(1);
}

}  // namespace smop
