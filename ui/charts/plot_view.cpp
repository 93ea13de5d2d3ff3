#include "ui/charts/plot_view.h"

#include <QContextMenuEvent>
#include <cmath>

#include "ui/charts/export_dialog.h"
#include "ui/common/widgets.h"

namespace smop {

PlotView::PlotView(const QString& name, QWidget* parent)
    : QGraphicsView(parent),
      figure_{"", {std::make_shared<PlotData>()}},
      chart_(new PlotChart),
      readout_(plainLabel()),
      menu_(new QMenu(this)),
      menuButton_(toolButton("plotMenu", tr("Plot menu"), "menu", false)),
      band_(new QRubberBand(QRubberBand::Rectangle, this)) {
  setObjectName(name);
  setScene(new QGraphicsScene(this));
  scene()->setItemIndexMethod(QGraphicsScene::NoIndex);
  scene()->addItem(chart_);
  setFrameShape(QFrame::NoFrame);
  setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  setViewportUpdateMode(FullViewportUpdate);
  setRenderHint(QPainter::Antialiasing);
  setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
  setMinimumSize(150, 90);
  setMouseTracking(true);
  setAcceptDrops(false);
  setAccessibleName(name);
  setAccessibleDescription(
      tr("Plus and minus zoom, Shift and the arrows pan or turn, and the menu key lists the series."));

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
  const auto add = [&](const char* name, const QString& text, const QList<QKeySequence>& keys, auto act) {
    QAction* action = menu_->addAction(text, this, act);
    action->setObjectName(name);
    action->setShortcuts(keys);
    action->setShortcutContext(Qt::WidgetShortcut);
    addAction(action);
  };
  constexpr double kZoomPerKey = 0.7;
  add("zoomIn", tr("Zoom &in"), {Qt::Key_Plus, Qt::Key_Equal},
      [this] { zoomBy(kZoomPerKey, chart_->view().center()); });
  add("zoomOut", tr("Zoom &out"), {Qt::Key_Minus}, [this] { zoomBy(1 / kZoomPerKey, chart_->view().center()); });
  add("resetView", tr("&Reset view"), {Qt::Key_0}, [this] { resetZoom(); });
  QMenu* axes = menu_->addMenu(tr("&Logarithmic"));
  axes->setObjectName("logarithmic");
  connect(axes, &QMenu::aboutToShow, this, [this, axes] { listAxes(*axes); });
  QMenu* series = menu_->addMenu(tr("&Series"));
  connect(series, &QMenu::aboutToShow, this, [this, series] { listSeries(*series); });
  menu_->addSeparator();
  add("copyPicture", tr("&Copy picture"), {QKeySequence::Copy}, [this] { copyFigure(this, figure_, state_); });
  add("exportPlot", tr("&Export picture…"), {Qt::CTRL | Qt::Key_E}, [this] { exportFigure(this, figure_, state_); });
  add("exportNumbers", tr("Export &numbers as CSV…"), {}, [this] { exportNumbers(this, figure_, state_); });
  connect(menuButton_, &QToolButton::clicked, this,
          [this] { menu_->popup(menuButton_->mapToGlobal(menuButton_->rect().bottomLeft())); });
  menuButton_->setParent(this);
  menuButton_->hide();
  menuButton_->setFocusPolicy(Qt::NoFocus);
  menuButton_->setToolTip(
      tr("Axes, series, copy and export.\nScroll to zoom, drag to pan or turn, Shift-drag to zoom to a box, "
         "double-click to reset.\nDrag along an objective's axis to filter the points."));
  menuButton_->resize(24, 22);
}

void PlotView::listSeries(QMenu& menu) {
  menu.clear();
  for (const Legend::Entry& entry : chart_->header().entries()) {
    if (entry.kind == Legend::Entry::Kind::Colours) continue;
    QAction* action = menu.addAction(menuText(entry.name), this, [this, name = entry.name] { toggle(name); });
    action->setCheckable(true);
    action->setChecked(!state_.hiddenNames.contains(entry.name));
  }
}

void PlotView::listAxes(QMenu& menu) {
  menu.clear();
  for (const AxisSpec& axis : plot().axes) {
    QAction* action = menu.addAction(menuText(axis.label), this, [this, label = axis.label] {
      if (!state_.rescaledAxes.remove(label)) state_.rescaledAxes.insert(label);
      state_.view.reset();
      changeState();
    });
    action->setCheckable(true);
    action->setChecked(axis.logarithmic != state_.rescaledAxes.contains(axis.label));
  }
}

void PlotView::setFigure(Figure figure, std::size_t panel) {
  // A zoom means nothing on other axes.
  if (!std::ranges::equal(figure.panels[panel]->axes, plot().axes, {}, &AxisSpec::label, &AxisSpec::label))
    state_.view.reset();
  figure_ = std::move(figure);
  panel_ = panel;
  setAccessibleName(tr("Plot: %1").arg(plot().title.isEmpty() ? qt(figure_.name) : plot().title));
  redraw();
}

void PlotView::setState(const PlotState& state) {
  state_ = state;
  redraw();
}

void PlotView::setMarks(const std::optional<PointId>& selected, const std::vector<PointId>& pins) {
  if (state_.selected == selected && state_.pins == pins) return;
  state_.selected = selected;
  state_.pins = pins;
  redraw();
}

// The points that the limits leave come with the next figure, and that is soon enough to draw them.
void PlotView::setLimits(const Limits& limits) { state_.limits = limits; }

void PlotView::redraw() {
  if (!isVisible()) return;
  setSceneRect(QRectF({}, size()));
  chart_->present(figure_, panel_, state_, PlotStyle::of(palette()), fontOf(TextStyle::Caption), size());
  menuButton_->move(width() - menuButton_->width() - 2, 1);
  offerMenu();
  for (QAction* action : actions()) {
    const bool zooms = action->objectName().startsWith("zoom");
    action->setEnabled(!plot().series.empty() && (!zooms || plot().geometry == Geometry::Plane));
  }
}

void PlotView::offerMenu() { menuButton_->setVisible(!plot().series.empty() && (underMouse() || hasKeyboardFocus_)); }

void PlotView::changeState() {
  redraw();
  emit stateChanged();
}

void PlotView::toggle(const QString& name) {
  if (!state_.hiddenNames.remove(name)) state_.hiddenNames.insert(name);
  changeState();
}

void PlotView::resetZoom() {
  if (!state_.view && state_.turn == Turn()) return;
  state_.view.reset();
  state_.turn = {};
  changeState();
}

void PlotView::zoomTo(const QRectF& view) {
  if (plot().geometry != Geometry::Plane) return;
  const auto isUsable = [this](std::size_t axis, double low, double high) {
    const bool logarithmic = chart_->frame().axes()[axis].scale.spec.logarithmic;
    const double reach = std::max(std::abs(low), std::abs(high));
    return high - low > 1e-11 * reach + (logarithmic ? 1e-9 : 1e-300) && reach < (logarithmic ? 290 : 1e300);
  };
  if (!isUsable(0, view.left(), view.right()) || !isUsable(1, view.top(), view.bottom())) return;
  state_.view = view;
  changeState();
}

void PlotView::zoomBy(double factor, QPointF centre) {
  const QRectF view = chart_->view();
  zoomTo(QRectF(centre + factor * (view.topLeft() - centre), factor * view.size()));
}

void PlotView::turnTo(const Turn& turn) {
  constexpr double kSteepest = 89;  // Straight down, the upright axis would have no direction.
  state_.turn = {std::remainder(turn.around, 360), std::clamp(turn.above, -kSteepest, kSteepest)};
  changeState();
}

bool PlotView::event(QEvent* event) {
  const bool handled = QGraphicsView::event(event);
  const QEvent::Type type = event->type();
  if (type == QEvent::Leave) readout_->hide();
  if (type == QEvent::FocusIn || type == QEvent::FocusOut) {
    const Qt::FocusReason reason = static_cast<QFocusEvent*>(event)->reason();
    hasKeyboardFocus_ = type == QEvent::FocusIn && (reason == Qt::TabFocusReason || reason == Qt::BacktabFocusReason ||
                                                    reason == Qt::ShortcutFocusReason);
    viewport()->update();
  }
  if (type == QEvent::Enter || type == QEvent::Leave || type == QEvent::FocusIn || type == QEvent::FocusOut)
    offerMenu();
  if (type == QEvent::Show || type == QEvent::PaletteChange || type == QEvent::FontChange) redraw();
  return handled;
}

void PlotView::resizeEvent(QResizeEvent* event) {
  QGraphicsView::resizeEvent(event);
  redraw();
}

void PlotView::drawForeground(QPainter* painter, const QRectF& /*rect*/) {
  if (!hasKeyboardFocus_) return;
  painter->setPen(palette().color(QPalette::Highlight));
  painter->setBrush(Qt::NoBrush);
  painter->drawRect(sceneRect().adjusted(0, 0, -1, -1));
}

void PlotView::contextMenuEvent(QContextMenuEvent* event) { menu_->popup(event->globalPos()); }

}  // namespace smop
