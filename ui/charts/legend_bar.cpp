#include "ui/charts/legend_bar.h"

#include <QMouseEvent>

#include "ui/common/theme.h"

namespace smop {
namespace {

/// All that a legend needs of a series.
Series withoutPoints(const Series& series) {
  return {.name = series.name,
          .kind = series.kind,
          .look = series.look,
          .nesting = series.nesting,
          .range = std::vector<QPointF>(series.range.empty() ? 0 : 1),
          .shades = std::vector<float>(series.shades.empty() ? 0 : 1),
          .facet = series.facet,
          .dash = series.dash,
          .size = series.size};
}

}  // namespace

LegendBar::LegendBar() {
  setAccessibleName(tr("Legend"));
  setFont(fontOf(TextStyle::Caption));
  setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
  setToolTip(tr("Click an entry to hide its series."));
}

void LegendBar::standFor(FigureView& figure) {
  figures_.push_back(&figure);
  PlotState state = figure.first().state();
  state.legend = LegendPlace::None;
  figure.first().setState(state);
  connect(&figure, &FigureView::changed, this, [this, &figure] { follow(figure); });
}

void LegendBar::follow(FigureView& changed) {
  const QSet<QString> hidden = changed.first().state().hiddenNames;
  if (std::exchange(hiddenNames_, hidden) != hidden) {
    for (FigureView* figure : figures_) {
      const QSignalBlocker quiet(figure);
      const QSet<QString> own = figure->first().state().hiddenNames;
      for (const QString& name : (own | hidden) - (own & hidden)) figure->first().toggle(name);
    }
  }
  PlotData all;
  for (FigureView* figure : figures_) {
    for (const Plot& panel : figure->first().figure().panels) {
      std::ranges::transform(panel->series, std::back_inserter(all.series), withoutPoints);
      if (!all.colours) all.colours = panel->colours;
      if (all.bandName.isEmpty()) all.bandName = panel->bandName;
    }
  }
  legend_ = Legend(all, font());
  layOut();
}

void LegendBar::layOut() {
  constexpr int kMostRows = 4;
  const double height = legend_.placeAbove(QSizeF(width(), 2.5 * kMostRows * fontMetrics().height()), true);
  setFixedHeight(std::max(qCeil(height), fontMetrics().height()) + 3);
  double right = 0;
  QStringList names;
  for (const Legend::Entry& entry : legend_.entries()) {
    right = std::max(right, entry.box.right());
    names << entry.name;
  }
  indent_ = width() - right;
  setAccessibleDescription(names.join(", "));
  update();
}

int LegendBar::widthInOneRow() const {
  Legend row = legend_;
  row.placeAbove({kInfinity, kInfinity}, true);
  return row.entries().empty() ? 0 : qCeil(row.entries().back().box.right() + Legend::kRoomForMenuButton);
}

std::vector<Legend::Entry> LegendBar::entries() const {
  std::vector<Legend::Entry> placed = legend_.entries();
  for (Legend::Entry& entry : placed) entry.box.translate(indent_, 0);
  return placed;
}

void LegendBar::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  painter.setRenderHint(QPainter::Antialiasing);
  painter.translate(indent_, 0);
  legend_.paint(painter, PlotStyle::of(palette()), hiddenNames_);
}

void LegendBar::resizeEvent(QResizeEvent* /*event*/) { layOut(); }

void LegendBar::mouseReleaseEvent(QMouseEvent* event) {
  for (const Legend::Entry& entry : entries()) {
    if (entry.box.contains(event->position())) figures_.front()->first().toggle(entry.name);
  }
}

}  // namespace smop
