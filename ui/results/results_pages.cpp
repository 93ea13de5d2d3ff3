#include <QTabBar>

#include "ui/common/widgets.h"
#include "ui/results/results_view.h"

namespace smop {

FigureView* ResultsView::addPlot(Page page, const char* name, View view) {
  auto* widget = new FigureView(name);
  slots_.push_back({page, view, widget});
  display_->filterWith(*widget);
  connect(widget, &FigureView::picked, inspector_, &Inspector::select);
  if (page == kExploring) {
    connect(widget, &FigureView::stepped, inspector_, &Inspector::step);
    connect(inspector_, &Inspector::selectionChanged, widget, &FigureView::setSelected);
  } else {
    connect(widget, &FigureView::picked, this, [this] { goToPage(kChoosing); });
  }
  return widget;
}

QWidget* ResultsView::makeOverview() {
  QFont headline = font();
  headline.setBold(true);
  headline.setPointSizeF(1.1 * QFontInfo(headline).pointSizeF());
  verdict_->setObjectName("verdict");
  verdict_->setFont(headline);
  verdict_->setTextInteractionFlags(Qt::TextSelectableByMouse);
  verdict_->setMinimumSize(100, QFontMetrics(headline).height());
  reference_->setObjectName("reference");
  reference_->setForegroundRole(QPalette::PlaceholderText);
  auto* heading = new QWidget;
  auto* row = new QGridLayout(heading);
  row->setContentsMargins(6, 4, 4, 0);
  row->addWidget(verdict_, 0, 0);
  row->addWidget(reference_, 0, 1);
  row->addWidget(remarks_, 1, 0, 1, 2);
  row->setColumnStretch(0, 1);
  remarks_->setObjectName("remarks");
  remarks_->hide();
  reference_->setWordWrap(false);

  fronts_ = addPlot(kOverview, "front", View::Fronts);
  distances_ = addPlot(kOverview, "distance", View::Distance);
  connect(fronts_, &FigureView::stepped, this, [this] { goToPage(kChoosing); });
  QSplitter* fronts = splitterOf("overviewFronts", Qt::Vertical, {{fronts_, 8}, {distances_, 3}});
  QSplitter* side = splitterOf("overviewSide", Qt::Vertical,
                               {{addPlot(kOverview, "race", View::Race), 6},
                                {addPlot(kOverview, "omega", View::RunOmega), 5},
                                {addPlot(kOverview, "sample-size", View::RunSampleSize), 5}});
  return columnOf({heading, splitterOf("overview", Qt::Horizontal, {{fronts, 5}, {side, 3}})}, 1);
}

QWidget* ResultsView::makeExploringPage() {
  QSplitter* above = splitterOf(
      "exploringAbove", Qt::Horizontal,
      {{addPlot(kExploring, "pairs", View::Pairs), 3}, {addPlot(kExploring, "variables", View::Variables), 2}});
  return splitterOf("exploring", Qt::Vertical, {{above, 8}, {addPlot(kExploring, "parallel", View::Parallel), 5}});
}

void ResultsView::addPages() {
  pages_->setObjectName("pages");
  pages_->setAccessibleName(tr("Results"));
  pages_->tabBar()->setAccessibleName(tr("Results"));
  pages_->setDocumentMode(true);
  pages_->addTab(makeOverview(), tr("Overview"));
  FigureView* omega = addPlot(kConvergence, "omega", View::Omega);
  QSplitter* below = splitterOf("convergenceBelow", Qt::Horizontal,
                                {{addPlot(kConvergence, "sample-size", View::SampleSize), 1},
                                 {addPlot(kConvergence, "radius", View::Radius), 1}});
  pages_->addTab(splitterOf("convergence", Qt::Vertical, {{omega, 1}, {below, 1}}), tr("Convergence"));
  pages_->addTab(splitterOf("cost", Qt::Horizontal,
                            {{addPlot(kCost, "hypervolume-fev", View::CostInFev), 1},
                             {addPlot(kCost, "hypervolume-time", View::CostInSeconds), 1}}),
                 tr("Cost"));
  pages_->addTab(inspector_, tr("Choose a point"));
  pages_->addTab(makeExploringPage(), tr("Explore"));
  pages_->setCornerWidget(rowOf({displayControls_, realGap_, layout_, abscissa_}));
}

void ResultsView::offerLayouts() {
  const bool isOverview = pages_->currentIndex() == kOverview;
  realGap_->setVisible(isOverview && tradesAGap());
  layout_->setVisible(isOverview && viewOf(slots_.front()) != View::RealGap);
}

void ResultsView::followPage() {
  const int page = pages_->currentIndex();
  timeline_->setHidden(page >= kChoosing);
  metrics_->setHidden(page >= kChoosing);
  offerLayouts();
  abscissa_->setVisible(page <= kConvergence);
  displayControls_->offer(page == kOverview || page >= kChoosing, page == kExploring);
  if (page >= kChoosing) emit inspectorOpened();
  requestScene();
}

void ResultsView::goToPage(int page) {
  pages_->setCurrentIndex(page);
  const auto first = std::ranges::find(slots_, page, &Slot::page);
  (first == slots_.end() ? static_cast<QWidget*>(inspector_) : first->widget)->setFocus();
}

void ResultsView::showRace() {
  if (pages_->currentIndex() >= kChoosing) goToPage(kOverview);
}

QJsonObject ResultsView::saveSplitters() const {
  QJsonObject states;
  for (const QSplitter* splitter : findChildren<QSplitter*>())
    states[splitter->objectName()] = QLatin1String(splitter->saveState().toBase64());
  return states;
}

void ResultsView::restoreSplitters(const QJsonObject& states) {
  for (QSplitter* splitter : findChildren<QSplitter*>()) {
    const auto [fallback, orientation] = std::pair(splitter->saveState(), splitter->orientation());
    splitter->restoreState(QByteArray::fromBase64(states[splitter->objectName()].toString().toLatin1()));
    // Old preferences may hold another splitter's state.
    if (splitter->orientation() != orientation) splitter->restoreState(fallback);
  }
}

QJsonObject ResultsView::saveView() const {
  return {{"page", pages_->currentIndex()},
          {"run", runs_.rowOf(runs_.currentId())},
          {"clock", static_cast<int>(timeline_->moment().clock)},
          {"layout", layout_->currentIndex()},
          {"abscissa", abscissa_->currentIndex()},
          {"realGap", realGap_->isChecked()},
          {"colourBy", display().colourBy},
          {"variables", display().showsVariables},
          {"splitters", saveSplitters()},
          {"choosing", inspector_->saveView()}};
}

void ResultsView::restoreView(const QJsonObject& view) {
  if (view.isEmpty()) return;
  if (const int row = view["run"].toInt(-1); row >= 0 && row < runs_.rowCount())
    runs_.setCurrentId(runs_.entries()[row].id);
  timeline_->setClock(static_cast<Clock>(std::clamp(view["clock"].toInt(), 0, static_cast<int>(Clock::Seconds))));
  for (const auto& [box, key] : {std::pair(layout_, "layout"), std::pair(abscissa_, "abscissa")})
    box->setCurrentIndex(std::clamp(view[key].toInt(), 0, box->count() - 1));
  display_->edit(
      [&](PointDisplay& display) { display = {{}, view["colourBy"].toString(), view["variables"].toBool()}; });
  realGap_->setChecked(view["realGap"].toBool(true));
  restoreSplitters(view["splitters"].toObject());
  pages_->setCurrentIndex(view["page"].toInt());
  inspector_->restoreView(view["choosing"].toObject());
}

}  // namespace smop
