#include "ui/plots/plot_view.h"

#include <QApplication>
#include <QClipboard>
#include <QMouseEvent>
#include <cmath>

#include "ui/common/widgets.h"
#include "ui/plots/axis_scale.h"
#include "ui/plots/export_dialog.h"

namespace smop {

PlotView::PlotView(const QString& name, QWidget* parent)
    : QGraphicsView(parent),
      figure_{"", {std::make_shared<PlotData>()}},
      chart_(new PlotChart),
      readout_(plainLabel()),
      menu_(new QMenu(this)),
      menuButton_(new QToolButton(this)),
      band_(new QRubberBand(QRubberBand::Rectangle, this)) {
  setObjectName(name);
  setScene(new QGraphicsScene(this));
  scene()->setItemIndexMethod(QGraphicsScene::NoIndex);
  scene()->addItem(chart_);
  setFrameShape(QFrame::NoFrame);
  setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  setViewportUpdateMode(FullViewportUpdate);
  setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
  setMinimumSize(150, 120);
  setMouseTracking(true);
  setAcceptDrops(false);
  setAccessibleName(name);
  setAccessibleDescription(tr("Plus and minus zoom, Shift and the arrows pan, and the menu key lists the series."));

  readout_->setParent(this);
  readout_->setObjectName("readout");
  readout_->setWordWrap(false);
  readout_->setAutoFillBackground(true);
  readout_->setFrameShape(QFrame::StyledPanel);
  readout_->setMargin(3);
  readout_->setAttribute(Qt::WA_TransparentForMouseEvents);
  readout_->hide();
  buildMenu();
}

void PlotView::buildMenu() {
  const auto add = [&](const QString& text, const QList<QKeySequence>& keys, auto act) {
    QAction* action = menu_->addAction(text, this, act);
    action->setShortcuts(keys);
    action->setShortcutContext(Qt::WidgetShortcut);
    addAction(action);
  };
  add(tr("Zoom &in"), {Qt::Key_Plus, Qt::Key_Equal}, [this] { zoomBy(0.7, chart_->viewport().view.center()); });
  add(tr("Zoom &out"), {Qt::Key_Minus}, [this] { zoomBy(1 / 0.7, chart_->viewport().view.center()); });
  add(tr("&Reset zoom"), {Qt::Key_0}, [this] { resetZoom(); });
  menu_->addSeparator();
  add(tr("&Copy picture"), {QKeySequence::Copy},
      [this] { QApplication::clipboard()->setImage(renderFigure(figure_, state_, PageSetup::defaultFor(figure_))); });
  add(tr("&Export…"), {Qt::CTRL | Qt::Key_E}, [this] { exportFigure(this, figure_, state_); });
  QMenu* series = menu_->addMenu(tr("&Series"));
  connect(series, &QMenu::aboutToShow, this, [this, series] {
    series->clear();
    for (const Legend::Entry& entry : chart_->header().entries()) {
      QAction* action = series->addAction(menuText(entry.name), this, [this, name = entry.name] { toggle(name); });
      action->setCheckable(true);
      action->setChecked(!state_.hiddenNames.contains(entry.name));
    }
  });
  connect(menuButton_, &QToolButton::clicked, this,
          [this] { menu_->popup(menuButton_->mapToGlobal(menuButton_->rect().bottomLeft())); });
  menuButton_->setText("☰");
  menuButton_->setAutoRaise(true);
  menuButton_->setFocusPolicy(Qt::NoFocus);
  menuButton_->setAccessibleName(tr("Plot menu"));
  menuButton_->setToolTip(
      tr("Copy, export and zoom.\nScroll to zoom, drag to pan, Shift-drag to zoom to a box, double-click to reset."));
  menuButton_->resize(24, 22);
}

void PlotView::setFigure(Figure figure, std::size_t panel) {
  const PlotData& next = *figure.panels[panel];
  // A zoom means nothing on other axes.
  if (next.x.label != plot().x.label || next.y.label != plot().y.label) state_.view.reset();
  figure_ = std::move(figure);
  panel_ = panel;
  setAccessibleName(tr("Plot: %1").arg(plot().title));
  redraw();
}

void PlotView::setState(const PlotState& state) {
  state_ = state;
  redraw();
}

void PlotView::setSelected(const std::optional<PointId>& point) {
  if (std::exchange(state_.selected, point) != point) redraw();
}

void PlotView::redraw() {
  if (!isVisible()) return;
  QFont small = font();
  small.setPointSizeF(std::max(8.0, 0.95 * QFontInfo(small).pointSizeF()));
  setSceneRect(QRectF({}, size()));
  chart_->present(figure_, panel_, state_, PlotStyle::of(palette()), small, size());
  menuButton_->move(width() - menuButton_->width() - 2, 2);
  menuButton_->setVisible(!plot().series.empty());
  for (QAction* action : actions()) action->setEnabled(!plot().series.empty());
}

void PlotView::toggle(const QString& name) {
  if (!state_.hiddenNames.remove(name)) state_.hiddenNames.insert(name);
  redraw();
  emit stateChanged();
}

void PlotView::zoomTo(const std::optional<QRectF>& view) {
  const auto isUsable = [](const AxisSpec& axis, double low, double high) {
    const double reach = std::max(std::abs(low), std::abs(high));
    return high - low > 1e-11 * reach + (axis.logarithmic ? 1e-9 : 1e-300) && reach < (axis.logarithmic ? 300 : 1e300);
  };
  if (view && !(isUsable(plot().x, view->left(), view->right()) && isUsable(plot().y, view->top(), view->bottom())))
    return;
  state_.view = view;
  redraw();
  emit stateChanged();
}

void PlotView::zoomBy(double factor, QPointF centre) {
  const QRectF view = chart_->viewport().view;
  zoomTo(QRectF(centre + factor * (view.topLeft() - centre), factor * view.size()));
}

std::optional<PlotView::Hit> PlotView::nearest(QPointF pixel, bool pickableOnly) const {
  const Viewport port = chart_->viewport();
  std::optional<Hit> best;
  double least = 14 * 14;
  for (const Series& series : port.plot.series) {
    const bool isBackdrop = series.look == kKnownFrontLook || (series.kind == Series::Kind::Strands && !series.values);
    if (isSwitchedOff(series, state_.hiddenNames) || (pickableOnly && !series.firstId)) continue;
    // The baseline lies on the front, among hundreds of points, and should still be easy to hit.
    const double handicap = series.look == kPooledLook ? -25 : 100 * static_cast<double>(isBackdrop);
    for (Index k = 0; k < std::ssize(series.points); ++k) {
      const QPointF offset = port.toPixels(series.points[k]) - pixel;
      if (const double distance = QPointF::dotProduct(offset, offset) + handicap; distance < least) {
        least = distance;
        best = {&series, k};
      }
    }
  }
  return best;
}

void PlotView::showReadout(QPointF pixel) {
  const Viewport port = chart_->viewport();
  const auto hit = nearest(pixel, false);
  readout_->setVisible(!plot().series.empty() && port.area.contains(pixel) && (hit || plot().x.fixedTicks.empty()));
  QStringList lines;
  if (hit) lines << hit->series->name + (hit->series->facet.isEmpty() ? "" : ", " + hit->series->facet);
  if (hit && hit->series->values) {
    for (const double value : hit->series->values->col(hit->point / hit->series->pointsPerId))
      lines << "f" + qt(subscriptText(lines.size()) + " = " + roundedText(value, 6));
  } else {
    const QPointF value = hit ? hit->series->points[hit->point] : fromAxes(plot(), port.axesAt(pixel));
    lines << plot().x.label.section(':', 0, 0) + " = " + qt(roundedText(value.x(), 6))
          << plot().y.label.section(':', 0, 0) + " = " + qt(roundedText(value.y(), 6));
  }
  readout_->setText(lines.join('\n'));
  readout_->adjustSize();
  const QPoint at = pixel.toPoint();
  readout_->move(std::max(0, std::min(at.x() + 14, width() - readout_->width())),
                 at.y() + 18 + readout_->height() < height() ? at.y() + 18 : at.y() - 10 - readout_->height());
}

bool PlotView::event(QEvent* event) {
  const bool handled = QGraphicsView::event(event);
  if (event->type() == QEvent::Leave) readout_->hide();
  if (event->type() == QEvent::Show || event->type() == QEvent::PaletteChange || event->type() == QEvent::FontChange)
    redraw();
  return handled;
}

void PlotView::resizeEvent(QResizeEvent* event) {
  QGraphicsView::resizeEvent(event);
  redraw();
}

void PlotView::drawForeground(QPainter* painter, const QRectF& /*rect*/) {
  if (!hasFocus()) return;
  painter->setPen(palette().color(QPalette::Highlight));
  painter->setBrush(Qt::NoBrush);
  painter->drawRect(sceneRect().adjusted(0, 0, -1, -1));
}

void PlotView::wheelEvent(QWheelEvent* event) {
  if (!plot().series.empty())
    zoomBy(std::pow(0.8, event->angleDelta().y() / 120.0), chart_->viewport().axesAt(event->position()));
}

void PlotView::mousePressEvent(QMouseEvent* event) {
  pressedAt_ = event->pos();
  viewAtPress_ = chart_->viewport().view;
  isDragging_ = false;
}

void PlotView::mouseMoveEvent(QMouseEvent* event) {
  if (!event->buttons().testFlag(Qt::LeftButton) || plot().series.empty()) {
    showReadout(event->position());
    return;
  }
  isDragging_ = isDragging_ || (event->pos() - pressedAt_).manhattanLength() >= QApplication::startDragDistance();
  if (!isDragging_) return;
  readout_->hide();
  const Viewport port = chart_->viewport();
  if (band_->isVisible() || event->modifiers().testFlag(Qt::ShiftModifier)) {
    band_->setGeometry(QRect(pressedAt_, event->pos()).normalized());
    band_->show();
  } else {
    zoomTo(viewAtPress_.translated(port.axesAt(pressedAt_) - port.axesAt(event->position())));
  }
}

void PlotView::mouseReleaseEvent(QMouseEvent* event) {
  if (event->button() != Qt::LeftButton) return;
  if (band_->isVisible()) {
    band_->hide();
    zoomTo(QRectF(chart_->viewport().axesAt(pressedAt_), chart_->viewport().axesAt(event->position())).normalized());
  }
  if (isDragging_) return;
  const auto& entries = chart_->header().entries();
  if (const auto entry =
          std::ranges::find_if(entries, [&](const Legend::Entry& e) { return e.box.contains(event->position()); });
      entry != entries.end()) {
    toggle(QString(entry->name));
  } else if (const auto hit = nearest(event->position(), true)) {
    PointId point = hit->series->firstId.value_or(PointId());
    point.ref.point = hit->point / hit->series->pointsPerId;
    emit picked(point);
  }
}

void PlotView::mouseDoubleClickEvent(QMouseEvent* event) {
  isDragging_ = chart_->plotArea().contains(event->position());  // So that the release picks nothing.
  if (isDragging_) resetZoom();
}

void PlotView::keyPressEvent(QKeyEvent* event) {
  const auto along = [event](Qt::Key forward, Qt::Key backward) {
    return static_cast<int>(event->key() == forward) - static_cast<int>(event->key() == backward);
  };
  const QPoint arrow(along(Qt::Key_Right, Qt::Key_Left), along(Qt::Key_Up, Qt::Key_Down));
  const int steps = arrow.x() - 10 * arrow.y() + 100 * along(Qt::Key_PageDown, Qt::Key_PageUp) +
                    1'000'000 * along(Qt::Key_End, Qt::Key_Home);
  if (event->modifiers().testFlag(Qt::ShiftModifier) && !arrow.isNull()) {
    const QRectF view = chart_->viewport().view;
    zoomTo(view.translated(0.1 * arrow.x() * view.width(), 0.1 * arrow.y() * view.height()));
  } else if (steps != 0) {
    emit stepped(steps);
  } else {
    event->ignore();
  }
}

void PlotView::contextMenuEvent(QContextMenuEvent* event) { menu_->popup(event->globalPos()); }

}  // namespace smop
