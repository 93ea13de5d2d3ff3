#include "ui/results/point_details.h"

#include <QHeaderView>
#include <QTabBar>

#include "core/io/chosen_points.h"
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
      headline_(plainLabel()),
      explanation_(plainLabel()),
      warnings_(plainLabel()),
      tabs_(new QTabWidget),
      groups_(new CellTableModel(this)),
      coefficients_(new CellTableModel(this)),
      constraints_(new CellTableModel(this)),
      points_(new CellTableModel(this)),
      pins_(new CellTableModel(this)),
      constraintsView_(sortable(tableView("constraints", tr("Constraints"), constraints_))),
      pointsView_(sortable(tableView("allPoints", tr("All points"), points_))) {
  headline_->setObjectName("pointHeadline");
  explanation_->setObjectName("explanation");
  warnings_->setObjectName("pointWarnings");
  tabs_->setObjectName("details");
  tabs_->setDocumentMode(true);
  tabs_->setAccessibleName(tr("Details"));
  tabs_->tabBar()->setAccessibleName(tr("Details"));
  tabs_->addTab(tableView("groups", tr("Groups"), groups_), tr("Groups"));
  tabs_->addTab(rowOf({sortable(tableView("coefficients", tr("Coefficients"), coefficients_)), constraintsView_}),
                tr("Coefficients"));
  constraintsView_->hide();
  tabs_->addTab(pointsView_, tr("All points"));
  tabs_->addTab(makePinsPage(), tr("Pins"));
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins({});
  layout->setSpacing(4);
  for (QLabel* label : {headline_, explanation_, warnings_}) {
    label->setTextInteractionFlags(Qt::TextSelectableByMouse);
    layout->addWidget(label);
  }
  layout->addWidget(tabs_, 1);

  connect(pointsView_->selectionModel(), &QItemSelectionModel::currentRowChanged, this, [this](const QModelIndex& row) {
    if (!selected_ || !row.isValid() || !pointsView_->hasFocus()) return;
    const PointId point{selected_->run, {selected_->ref.method, listed_[points_->sourceRow(row.row())]}};
    if (point != selected_) emit picked(point);
  });
  connect(points_, &QAbstractItemModel::modelReset, this, &PointDetails::highlightSelectedRow);
  connect(&runs, &RunListModel::edited, this, &PointDetails::presentPins);
  presentPins();
}

QWidget* PointDetails::makePinsPage() {
  QTableView* view = tableView("pins", tr("Pinned points"), pins_);
  const auto withPin = [this, view](const std::function<void(int run, std::vector<Pin> pins, std::size_t at)>& act) {
    if (!view->currentIndex().isValid()) return;
    const auto [run, at] = pinOfRow_[view->currentIndex().row()];
    act(run, runs_.find(run)->run.pins, at);
  };
  connect(view, &QTableView::activated, this, [this, withPin] {
    withPin([this](int run, const std::vector<Pin>& pins, std::size_t at) { emit picked({run, pins[at].point}); });
  });
  QPushButton* unpin = pushButton("unpin", tr("Unpin"), this, [this, withPin] {
    withPin([this](int run, std::vector<Pin> pins, std::size_t at) {
      pins.erase(pins.begin() + static_cast<Index>(at));
      runs_.setPins(run, std::move(pins));
    });
  });
  QPushButton* save = pushButton("exportPins", tr("Export…"), this, [this] { exportTable(this, pinTable_, "pins"); });
  connect(pins_, &QAbstractItemModel::modelReset, this, [this, unpin, save] {
    unpin->setEnabled(pins_->rowCount() > 0);
    save->setEnabled(pins_->rowCount() > 0);
  });
  return rowOf({view, columnOf({unpin, save, new QWidget}, 2)});
}

void PointDetails::presentExplanation(const Explanation& explanation) {
  explanation_->setText(qt(explanation.summary));
  warnings_->setText(qt(join(explanation.warnings, " ")));
  showAsFault(*warnings_, true);
  for (QLabel* label : {explanation_, warnings_}) label->setHidden(label->text().isEmpty());
}

void PointDetails::present(const std::optional<PointId>& selected, std::vector<Index> listed,
                           std::optional<TradeOff> focus) {
  const SharedResult result = selected ? runs_.find(selected->run)->run.result : nullptr;
  presentExplanation(selected ? explainPoint(*result, methodOf(*result, selected->ref), selected->ref.point, focus)
                              : Explanation());
  const bool isSameFront =
      selected && selected_ && result == result_ && selected->ref.method == selected_->ref.method && listed == listed_;
  if (isSameFront && selected == selected_) return;
  selected_ = selected;
  result_ = result;
  listed_ = std::move(listed);
  intervals_.abandon();
  if (!selected) {
    headline_->setText(tr("When a run has finished, click a point or walk the front with the arrow keys."));
    for (CellTableModel* model : {groups_, coefficients_, constraints_, points_}) model->clear();
    return;
  }
  const bool isData = result->problem.features != nullptr;
  tabs_->setTabText(0, isData ? tr("Groups") : tr("Objectives"));
  tabs_->setTabText(1, isData ? tr("Coefficients") : tr("Variables"));
  headline_->setText(describePoint(*result, selected->ref));
  tabulateGroups(*groups_, result, selected->ref, {});
  tabulateCoefficients(*coefficients_, result, selected->ref);
  tabulateConstraints(*constraints_, result, selected->ref);
  constraintsView_->setVisible(constraints_->rowCount() > 0);
  if (!isSameFront) tabulatePoints(*points_, result, selected->ref.method, listed_);
  highlightSelectedRow();
  if (result->pooled && !result->problem.isRegression()) findLossIntervals(result, selected->ref);
}

void PointDetails::highlightSelectedRow() {
  const auto row = selected_ ? std::ranges::find(listed_, selected_->ref.point) - listed_.begin() : 0;
  if (!selected_ || row >= points_->rowCount()) return;
  pointsView_->setCurrentIndex(
      points_->index(points_->shownRow(static_cast<int>(row)), std::max(0, pointsView_->currentIndex().column())));
}

// Without the data file the job fails, and the losses stay without intervals.
void PointDetails::findLossIntervals(const SharedResult& result, PointRef point) {
  intervals_.start(
      [result, point, cache = cache_](const Monitor& monitor) {
        const auto rows = datasetOf(*result, *cache, monitor);
        const Vector x = methodOf(*result, point).front.points.col(point.point);
        std::vector<Band> losses = lossIntervals(rows->training, rows->scaling, x, monitor.execution);
        std::ranges::move(lossIntervals(rows->heldOut, rows->scaling, x, monitor.execution),
                          std::back_inserter(losses));
        return losses;
      },
      [this, result, point](const std::vector<Band>& losses) { tabulateGroups(*groups_, result, point, losses); });
}

void PointDetails::pinSelected(const std::string& name) {
  if (!selected_) return;
  std::vector<Pin> pins = runs_.find(selected_->run)->run.pins;
  // A pin is read against the baseline, so the first one brings it along.
  const PointRef pooled{PointRef::kPooled, 0};
  if (pins.empty() && result_->pooled && selected_->ref != pooled)
    pins.push_back({pointName(*result_, pooled), pooled});
  if (std::ranges::count(pins, selected_->ref, &Pin::point) == 0) pins.push_back({name, selected_->ref});
  runs_.setPins(selected_->run, std::move(pins));
  tabs_->setCurrentIndex(tabs_->count() - 1);
}

void PointDetails::presentPins() {
  std::vector<ChosenPoint> chosen;
  pinOfRow_.clear();
  for (const auto& [id, run, isLive] : runs_.entries()) {
    for (std::size_t at = 0; at < run.pins.size(); ++at) {
      const Pin& pin = run.pins[at];
      chosen.push_back({(runs_.rowCount() > 1 ? run.name + ": " : "") + pin.name, run.result.get(),
                        &methodOf(*run.result, pin.point), pin.point.point});
      pinOfRow_.insert(pinOfRow_.end(), rowsPerPoint(run.result->problem), {id, at});
    }
  }
  pinTable_ = pointsTable(chosen);
  pins_->setTable(pinTable_);
}

}  // namespace smop
