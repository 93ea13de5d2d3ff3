#include <QApplication>
#include <QMouseEvent>
#include <cmath>

#include "ui/charts/plot_view.h"
#include "ui/common/widgets.h"

namespace smop {

std::optional<PlotView::Hit> PlotView::nearest(QPointF pixel, bool pickableOnly) const {
  constexpr double kReach = 14;
  std::optional<Hit> best;
  double least = kReach * kReach;
  for (const Series& series : plot().series) {
    if (state_.hides(series) || series.kind == Series::Kind::Cursor ||
        (pickableOnly && (!series.owner || series.look == kFaintLook)))
      continue;
    // The baseline lies on the front, among hundreds of points, and should still be easy to hit.
    const bool isBackdrop = series.look < 0 || series.kind == Series::Kind::Segments ||
                            series.kind == Series::Kind::Area || series.kind == Series::Kind::Rings;
    const double handicap = series.look == kStarLook ? -25 : 100 * static_cast<double>(isBackdrop);
    const QPolygonF pixels = chart_->frame().pixelsOf(series);
    for (Index k = 0; k < pixels.size(); ++k) {
      const QPointF offset = pixels[k] - pixel;
      if (const double distance = QPointF::dotProduct(offset, offset) + handicap; distance < least) {
        least = distance;
        best = {&series, k / chart_->frame().pixelsPerPoint()};
      }
    }
  }
  return best;
}

std::optional<DrawnAxis> PlotView::filteringAxisAt(QPointF pixel) const {
  constexpr double kReach = 9;
  constexpr double kReachOverNumbers = 28;
  const bool isOutside = !chart_->frame().area().contains(pixel);
  if (plot().series.empty() || (!isOutside && plot().geometry != Geometry::Parallel)) return std::nullopt;
  for (const DrawnAxis& axis : chart_->frame().axes()) {
    const QPointF foot = axis.line.pointAt(std::clamp(axis.shareAt(pixel), 0.0, 1.0));
    const bool isBeside = std::abs(axis.shareAt(pixel) - 0.5) <= 0.5;
    if (!axis.scale.spec.key.isEmpty() &&
        QLineF(foot, pixel).length() <= (isOutside && isBeside ? kReachOverNumbers : kReach))
      return axis;
  }
  return std::nullopt;
}

void PlotView::filterAlong(const DrawnAxis& axis, QPointF from, QPointF to) {
  Limits limits = state_.limits;
  // With no more digits than a pixel tells, so that the limit can be read.
  const auto valueAt = [&axis](QPointF pixel) {
    const double share = axis.shareAt(pixel);
    const double value = axis.scale.valueAt(share);
    const double perPixel = axis.scale.valueAt(share + 1 / axis.line.length()) - value;
    const int digits = qCeil(std::log10(1 + std::abs(value / perPixel)));
    return parseNumber(roundedText(value, std::clamp(digits, 1, 15))).value_or(value);
  };
  limits[axis.scale.spec.key] = std::minmax({valueAt(from), valueAt(to)});
  emit limited(limits);
}

void PlotView::showReadout(QPointF pixel) {
  constexpr Index kMostLines = 16;
  const auto hit = nearest(pixel, false);
  const bool isPlane = plot().geometry == Geometry::Plane;
  readout_->setVisible(!plot().series.empty() && chart_->frame().area().contains(pixel) && (hit || isPlane));
  if (readout_->isHidden()) return;
  QStringList lines;
  Vector values(2);
  if (hit) lines << hit->series->name + (hit->series->facet.isEmpty() ? "" : ", " + hit->series->facet);
  if (hit && !isPlane) {
    values = hit->series->coordinates.col(hit->point);
  } else if (hit) {
    values << hit->series->points[hit->point].x(), hit->series->points[hit->point].y();
  } else {
    for (const int k : {0, 1})
      values[k] = chart_->frame().axes()[k].scale.valueAt(chart_->frame().axes()[k].shareAt(pixel));
  }
  for (Index k = 0; k < std::min(values.size(), kMostLines); ++k)
    lines << plot().axes[k].symbol() + " = " + qt(roundedText(values[k], 6));
  readout_->setText(lines.join('\n'));
  readout_->adjustSize();
  const QPoint at = pixel.toPoint();
  readout_->move(
      std::max(0, std::min(at.x() + 14, width() - readout_->width())),
      std::max(0, at.y() + 18 + readout_->height() < height() ? at.y() + 18 : at.y() - 10 - readout_->height()));
}

void PlotView::wheelEvent(QWheelEvent* event) {
  if (!plot().series.empty())
    zoomBy(std::pow(0.8, event->angleDelta().y() / 120.0), chart_->positionAt(event->position()));
}

void PlotView::mousePressEvent(QMouseEvent* event) {
  press_ = {event->pos(), chart_->view(), state_.turn, filteringAxisAt(event->position())};
}

void PlotView::mouseMoveEvent(QMouseEvent* event) {
  constexpr double kDegreesPerPixel = 0.45;
  if (!event->buttons().testFlag(Qt::LeftButton) || plot().series.empty()) {
    const auto axis = filteringAxisAt(event->position());
    const Qt::CursorShape along = axis && axis->line.dx() == 0 ? Qt::SizeVerCursor : Qt::SizeHorCursor;
    viewport()->setCursor(axis ? along : Qt::ArrowCursor);
    showReadout(event->position());
    return;
  }
  const QPoint moved = event->pos() - press_.pixel;
  press_.isDragging = press_.isDragging || moved.manhattanLength() >= QApplication::startDragDistance();
  if (!press_.isDragging) return;
  readout_->hide();
  if (press_.axis) {
    filterAlong(*press_.axis, press_.pixel, event->position());
  } else if (plot().geometry == Geometry::Cube) {
    turnTo({press_.turn.around - kDegreesPerPixel * moved.x(), press_.turn.above + kDegreesPerPixel * moved.y()});
  } else if (plot().geometry == Geometry::Plane &&
             (band_->isVisible() || event->modifiers().testFlag(Qt::ShiftModifier))) {
    band_->setGeometry(QRect(press_.pixel, event->pos()).normalized());
    band_->show();
  } else {
    zoomTo(press_.view.translated(chart_->positionAt(press_.pixel) - chart_->positionAt(event->position())));
  }
}

void PlotView::mouseReleaseEvent(QMouseEvent* event) {
  if (event->button() != Qt::LeftButton) return;
  if (band_->isVisible()) {
    band_->hide();
    zoomTo(QRectF(chart_->positionAt(press_.pixel), chart_->positionAt(event->position())).normalized());
  }
  if (press_.isDragging) return;
  const auto& entries = chart_->header().entries();
  const auto entry =
      std::ranges::find_if(entries, [&](const Legend::Entry& e) { return e.box.contains(event->position()); });
  Limits limits = state_.limits;
  if (entry != entries.end()) {
    toggle(QString(entry->name));
  } else if (press_.axis && limits.erase(press_.axis->scale.spec.key) > 0) {
    emit limited(limits);
  } else if (const auto hit = nearest(event->position(), true)) {
    PointId point = hit->series->owner.value_or(PointId());
    point.ref.point = hit->series->ids[hit->point];
    emit picked(point);
  }
}

void PlotView::mouseDoubleClickEvent(QMouseEvent* event) {
  press_ = {event->pos(), chart_->view(), {}};
  press_.isDragging = chart_->frame().area().contains(event->position());  // So that the release picks nothing.
  if (press_.isDragging) resetZoom();
  press_.view = chart_->view();
}

void PlotView::keyPressEvent(QKeyEvent* event) {
  constexpr double kDegreesPerKey = 7.5;
  const auto along = [event](Qt::Key forward, Qt::Key backward) {
    return static_cast<int>(event->key() == forward) - static_cast<int>(event->key() == backward);
  };
  const QPoint arrow(along(Qt::Key_Right, Qt::Key_Left), along(Qt::Key_Up, Qt::Key_Down));
  const int steps = arrow.x() - 10 * arrow.y() + 100 * along(Qt::Key_PageDown, Qt::Key_PageUp) +
                    1'000'000 * along(Qt::Key_End, Qt::Key_Home);
  // A cube's points have no order to walk in, so there the arrows turn it with Shift or without.
  if (plot().geometry == Geometry::Cube && !arrow.isNull()) {
    turnTo({state_.turn.around - kDegreesPerKey * arrow.x(), state_.turn.above - kDegreesPerKey * arrow.y()});
  } else if (event->modifiers().testFlag(Qt::ShiftModifier) && !arrow.isNull()) {
    const QRectF view = chart_->view();
    zoomTo(view.translated(0.1 * arrow.x() * view.width(), 0.1 * arrow.y() * view.height()));
  } else if (steps != 0) {
    emit stepped(steps);
  } else if (event->key() == Qt::Key_Escape && !state_.limits.empty()) {
    emit limited({});
  } else {
    event->ignore();
  }
}

}  // namespace smop
