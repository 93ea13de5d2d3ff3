#include "ui/results/results_view.h"

#include <QHeaderView>
#include <QScrollBar>
#include <QTabBar>

#include "ui/common/banner.h"
#include "ui/common/widgets.h"
#include "ui/plots/export_dialog.h"

namespace smop {

ResultsView::ResultsView(RunListModel& runs, const std::shared_ptr<DatasetCache>& cache)
    : runs_(runs),
      pages_(new QTabWidget),
      fronts_(new FigureView("front")),
      inspector_(new Inspector(runs, cache)),
      layout_(comboBox("frontLayout", tr("Fronts"), {tr("Fronts overlaid"), tr("Fronts side by side")})),
      abscissa_(
          comboBox("abscissa", tr("Horizontal axis"), {tr("By iteration or round"), tr("By FEV"), tr("By time")})),
      timeline_(new Timeline),
      metrics_(new CellTableModel(this)),
      metricsView_(tableView("metrics", tr("Metrics"), metrics_)),
      caution_(plainLabel(tr("The shown runs are of different problems. Unless their objectives are the same, the "
                             "metrics mean nothing."))) {
  caution_->setObjectName("caution");
  pages_->setObjectName("pages");
  pages_->setAccessibleName(tr("Results"));
  pages_->tabBar()->setAccessibleName(tr("Results"));
  pages_->setDocumentMode(true);
  QSplitter* side =
      splitterOf(Qt::Vertical, {{addPlot("omega", &Scene::omega), 1}, {addPlot("sample-size", &Scene::sampleSize), 1}});
  pages_->addTab(splitterOf(Qt::Horizontal, {{fronts_, 5}, {side, 3}}), tr("Overview"));
  QSplitter* below = splitterOf(
      Qt::Horizontal, {{addPlot("sample-size", &Scene::sampleSize), 1}, {addPlot("radius", &Scene::radius), 1}});
  pages_->addTab(splitterOf(Qt::Vertical, {{addPlot("omega", &Scene::omega), 1}, {below, 1}}), tr("Convergence"));
  costPage_ = splitterOf(Qt::Horizontal, {{addPlot("hypervolume-fev", &Scene::costInFev), 1},
                                          {addPlot("hypervolume-time", &Scene::costInSeconds), 1}});
  pages_->addTab(costPage_, tr("Cost"));
  pages_->addTab(inspector_, tr("Choose a point"));
  pages_->setCornerWidget(rowOf({layout_, abscissa_}));
  metricsView_->setSelectionMode(QAbstractItemView::NoSelection);
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins({});
  column->setSpacing(3);
  column->addWidget(pages_, 1);
  column->addWidget(timeline_);
  column->addWidget(caution_);
  column->addWidget(metricsView_);

  connect(&runs, &RunListModel::changed, this, &ResultsView::requestScene);
  connect(timeline_, &Timeline::moved, this, &ResultsView::requestScene);
  for (QComboBox* box : {layout_, abscissa_})
    connect(box, &QComboBox::currentIndexChanged, this, &ResultsView::requestScene);
  connect(pages_, &QTabWidget::currentChanged, this, [this](int page) {
    const bool isChoosing = pages_->currentWidget() == inspector_;
    timeline_->setHidden(isChoosing);
    metricsView_->setHidden(isChoosing);
    layout_->setEnabled(page == 0);
    abscissa_->setEnabled(page <= 1);
    if (isChoosing) emit inspectorOpened();
    requestScene();
  });
  const auto openInspector = [this] {
    pages_->setCurrentWidget(inspector_);
    inspector_->setFocus();
  };
  connect(fronts_, &FigureView::picked, inspector_, &Inspector::select);
  connect(fronts_, &FigureView::picked, this, openInspector);
  connect(fronts_, &FigureView::stepped, this, openInspector);
  connect(&building_, &BackgroundJob::failed, this, [this](const QString& message) { Banner::of(this).warn(message); });
  connect(&building_, &BackgroundJob::ended, this, [this] {
    if (isStale_) requestScene();
  });
  present(buildScene({}, Execution()));
}

PlotView* ResultsView::addPlot(const char* name, Plot Scene::* source) {
  return plots_.emplace_back(new PlotView(name), source).first;
}

// Requests that arrive while a scene is being built collapse into one, so a fast run cannot queue up work.
void ResultsView::requestScene() {
  SceneRequest request{runs_.comparable(), kLastStep, static_cast<Abscissa>(abscissa_->currentIndex()),
                       static_cast<FrontLayout>(layout_->currentIndex()), pages_->currentWidget() == costPage_};
  std::vector<int> ids;
  for (const ShownRun& run : request.runs) ids.push_back(run.id);
  if (std::exchange(shownIds_, ids) != ids) {
    building_.abandon();
    timeline_->goToEnd();
    fronts_->resetZoom();
    for (const auto& [view, source] : plots_) {
      if (view->state().view) view->resetZoom();
    }
  }
  request.step = timeline_->step();
  isStale_ = building_.isRunning();
  if (!isStale_)
    building_.start([request](const Monitor& monitor) { return buildScene(request, monitor.execution); },
                    [this](Scene scene) { present(std::move(scene)); });
}

void ResultsView::present(Scene scene) {
  scene_ = std::move(scene);
  fronts_->setFigures(scene_.fronts);
  for (const auto& [view, source] : plots_) view->setPlot(scene_.*source);
  timeline_->setSteps(scene_.lastStep, scene_.task);
  caution_->setVisible(scene_.mixesProblems && scene_.task == Task::Front);
  showAsFault(*caution_, true);
  presentMetrics();
}

void ResultsView::presentMetrics() {
  const std::vector<ScoreColumn>& columns = scoreColumns(scene_.task);
  std::vector<Cell> header{{tr("Method")}};
  for (const ScoreColumn& column : columns) header.push_back({column.label, kUndefined, column.help});
  header.push_back({tr("End"), kUndefined, tr("Why the method stopped.")});
  metrics_->setCells(
      std::move(header), static_cast<int>(scene_.scores.size()),
      [scores = scene_.scores, &columns](int row, int at) -> Cell {
        const Score& score = scores[row];
        if (at == 0) return {qt(score.name)};
        if (at > std::ssize(columns))
          return score.stop ? Cell{nameOf(*score.stop).key, kUndefined, nameOf(*score.stop).phrase} : Cell();
        const Metric metric = columns[at - 1].of(score);
        return {qt(displayText(columns[at - 1], metric)), metric.isDefined() ? metric.value : 0,
                metric.isDefined() ? columns[at - 1].help : tr("Undefined: %1.").arg(qt(metric.whyUndefined))};
      });
  const bool scrolls = metricsView_->horizontalHeader()->length() > metricsView_->width();
  metricsView_->setFixedHeight(metricsView_->horizontalHeader()->sizeHint().height() + 4 +
                               (scrolls ? metricsView_->horizontalScrollBar()->sizeHint().height() : 0) +
                               std::clamp(metrics_->rowCount(), 2, 5) *
                                   metricsView_->verticalHeader()->defaultSectionSize());
}

void ResultsView::exportFrontPlot() { exportFigure(this, scene_.fronts.front(), fronts_->first().state()); }

}  // namespace smop
