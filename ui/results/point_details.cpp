#include "ui/results/point_details.h"

#include <QHeaderView>
#include <QTabBar>

#include "core/run/assessment.h"
#include "ui/common/widgets.h"
#include "ui/control/file_exchange.h"

namespace smop {
namespace {

QTableView* sortable(QTableView* view) {
  view->horizontalHeader()->setSortIndicator(-1, Qt::AscendingOrder);
  view->setSortingEnabled(true);
  QAction* sort = view->addAction(QObject::tr("&Sort by this column"), QKeySequence(Qt::Key_Space), view, [view] {
    const bool isAscending = view->horizontalHeader()->sortIndicatorOrder() == Qt::AscendingOrder &&
                             view->horizontalHeader()->sortIndicatorSection() == view->currentIndex().column();
    view->sortByColumn(view->currentIndex().column(), isAscending ? Qt::DescendingOrder : Qt::AscendingOrder);
  });
  sort->setShortcutContext(Qt::WidgetShortcut);
  view->setContextMenuPolicy(Qt::ActionsContextMenu);
  return view;
}

}  // namespace

PointDetails::PointDetails(RunListModel& runs, std::shared_ptr<DatasetCache> cache)
    : runs_(runs),
      cache_(std::move(cache)),
      explanation_(styledLabel(TextStyle::Caption, {}, "explanation")),
      groups_(new CellTableModel(this)),
      gaps_(new CellTableModel(this)),
      coefficients_(new CellTableModel(this)),
      constraints_(new CellTableModel(this)),
      points_(new CellTableModel(this)),
      pins_(new CellTableModel(this)),
      constraintsView_(sortable(plainTableView("constraints", tr("Constraints"), constraints_))),
      pointsView_(sortable(plainTableView("allPoints", tr("All points"), points_))) {
  setObjectName("details");
  setDocumentMode(true);
  setAccessibleName(tr("Details"));
  tabBar()->setAccessibleName(tr("Details"));
  addTab(columnOf({plainTableView("groups", tr("Groups"), groups_), explanation_}, 0), tr("Groups"));
  addTab(plainTableView("gaps", tr("Gaps"), gaps_), tr("Gaps"));
  addTab(rowOf({sortable(plainTableView("coefficients", tr("Coefficients"), coefficients_)), constraintsView_}), {});
  addTab(pointsView_, tr("All points"));
  addTab(makePinsPage(), tr("Pins"));
  for (QTableView* view : findChildren<QTableView*>()) view->setMinimumSize(1, 2 * fontMetrics().height());

  connect(pointsView_->selectionModel(), &QItemSelectionModel::selectionChanged, this,
          [this](const QItemSelection& rows) {
            if (rows.isEmpty() || !pointsView_->hasFocus()) return;
            const PointRef point{chosen_.method, chosen_.left[points_->sourceRow(rows.front().top())]};
            if (point != chosen_.point) emit picked({run_.id, point});
          });
  connect(points_, &QAbstractItemModel::modelReset, this, &PointDetails::highlightChosenRow);
}

std::vector<Pin> PointDetails::pins() const {
  const RunListModel::Entry* entry = runs_.find(run_.id);
  return entry != nullptr ? entry->run.pins : std::vector<Pin>();
}

QWidget* PointDetails::makePinsPage() {
  QTableView* view = plainTableView("pins", tr("Pinned points"), pins_);
  connect(view, &QTableView::activated, this,
          [this](const QModelIndex& row) { emit picked({run_.id, pins().at(row.row()).point}); });
  QPushButton* unpin = pushButton("unpin", tr("Unpin"), this, [this, view] {
    std::vector<Pin> kept = pins();
    kept.erase(view->selectionModel()->hasSelection() ? kept.begin() + view->currentIndex().row() : kept.end() - 1);
    runs_.setPins(run_.id, std::move(kept));
  });
  unpin->setToolTip(tr("Remove the selected pin, or else the last."));
  QPushButton* save = pushButton("exportPins", tr("Export…"), this,
                                 [this] { exportTable(this, pinsTable(*run_.result, pins()), "pins"); });
  connect(pins_, &QAbstractItemModel::modelReset, this, [this, unpin, save] {
    unpin->setEnabled(pins_->rowCount() > 0);
    save->setEnabled(pins_->rowCount() > 0);
  });
  return rowOf({view, columnOf({unpin, save, new QWidget}, 2)});
}

void PointDetails::present(const ShownRun& run, const Chosen& chosen) {
  const bool isSameResult = run.result == run_.result;
  const bool isSameFront = isSameResult && chosen.method == chosen_.method && chosen.left == chosen_.left;
  const bool isSamePoint = isSameResult && chosen.point == chosen_.point && chosen.gap == chosen_.gap;
  run_ = run;
  chosen_ = chosen;
  const bool isData = run.result->problem.features != nullptr;
  setTabVisible(kGroups, isData);
  setTabVisible(kGaps, isData);
  setTabVisible(kVariables, !run.result->isImported());
  setTabText(kVariables, isData ? tr("Coefficients") : tr("Variables"));
  if (!isSameFront) tabulatePoints(*points_, run.result, chosen.method, chosen.left);
  if (!isSamePoint) presentPoint(chosen);
  // Filling the table anew would lose its selected row.
  const std::vector<Pin> now = pins();
  if (!isSameResult || !std::ranges::equal(now, tabulatedPins_, {}, &Pin::point, &Pin::point))
    pins_->setTable(pinsTable(*run.result, now));
  tabulatedPins_ = now;
}

void PointDetails::presentPoint(const Chosen& chosen) {
  intervals_.abandon();
  for (CellTableModel* model : {groups_, gaps_, coefficients_, constraints_}) model->clear();
  explanation_->clear();
  if (!chosen.point) return;
  const RunResult& result = *run_.result;
  const PointRef point = *chosen.point;
  explanation_->setText(qt(explainPoint(result, methodOf(result, point), point.point, chosen.gap).summary));
  tabulateGroups(*groups_, run_.result, point, {});
  if (result.pooled) tabulateAgainstPooled(*gaps_, result, point, chosen.limitedMeasure(result.problem), false);
  tabulateCoefficients(*coefficients_, run_.result, point);
  tabulateConstraints(*constraints_, run_.result, point);
  constraintsView_->setVisible(constraints_->rowCount() > 0);
  highlightChosenRow();
  if (result.pooled && !result.problem.isRegression()) findLossIntervals(point);
}

void PointDetails::highlightChosenRow() {
  if (!chosen_.point || chosen_.point->method != chosen_.method) return pointsView_->clearSelection();
  const auto row = std::ranges::find(chosen_.left, chosen_.point->point) - chosen_.left.begin();
  if (row >= points_->rowCount()) return;
  pointsView_->setCurrentIndex(
      points_->index(points_->shownRow(static_cast<int>(row)), std::max(0, pointsView_->currentIndex().column())));
}

// Without the data file the job fails, and the losses stay without intervals.
void PointDetails::findLossIntervals(PointRef point) {
  intervals_.start(
      [result = run_.result, point, cache = cache_](const Monitor& monitor) {
        const auto rows = datasetOf(*result, *cache, monitor);
        const Vector x = methodOf(*result, point).front.points.col(point.point);
        std::vector<Band> losses = lossIntervals(rows->training, rows->scaling, x, monitor.execution);
        std::ranges::move(lossIntervals(rows->heldOut, rows->scaling, x, monitor.execution),
                          std::back_inserter(losses));
        return losses;
      },
      [this, point](const std::vector<Band>& losses) { tabulateGroups(*groups_, run_.result, point, losses); });
}

}  // namespace smop
