#include "ui/results/inspector.h"

#include "core/base/random.h"
#include "core/run/assessment.h"
#include "ui/common/banner.h"
#include "ui/common/widgets.h"
#include "ui/control/file_exchange.h"
#include "ui/dialogs/prediction_dialog.h"
#include "ui/forms/trade_off_chooser.h"
#include "ui/plots/choice_plots.h"
#include "ui/plots/decision_plot.h"
#include "ui/plots/front_plots.h"

namespace smop {

Inspector::Inspector(RunListModel& runs, PointDisplayModel& display, const std::shared_ptr<DatasetCache>& cache)
    : runs_(runs),
      display_(display),
      front_(new FigureView("chosenFront")),
      second_(new FigureView("measures")),
      details_(new PointDetails(runs, cache)),
      method_(comboBox("chosenMethod", tr("Front to choose from"))),
      gap_(comboBox("gapKind", tr("Gap to limit"))),
      limit_(new QDoubleSpinBox),
      xMeasure_(comboBox("xMeasure", tr("Horizontal measure"))),
      yMeasure_(comboBox("yMeasure", tr("Vertical measure"))),
      heldOut_(new QCheckBox(tr("Held out"))) {
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins(0, 4, 0, 0);
  layout->setSpacing(4);
  layout->addWidget(makePickRow());
  QSplitter* plots =
      splitterOf("choosingPlots", Qt::Horizontal, {{front_, 1}, {columnOf({makeAxisRow(), second_}, 1), 1}});
  layout->addWidget(splitterOf("choosing", Qt::Vertical, {{plots, 8}, {details_, 5}}), 1);
  setFocusProxy(&front_->first());

  connect(front_, &FigureView::picked, this, &Inspector::select);
  connect(second_, &FigureView::picked, this, &Inspector::select);
  connect(details_, &PointDetails::picked, this, &Inspector::select);
  connect(front_, &FigureView::stepped, this, &Inspector::step);
  connect(second_, &FigureView::stepped, this, &Inspector::step);
  connect(&runs, &RunListModel::changed, this, &Inspector::followLeadingRun);
  display.filterWith(*front_);
  display.filterWith(*second_);
  connect(&display, &PointDisplayModel::changed, this, [this] {
    if (!isVisible()) return;
    setSelection(selected_, how_);
    requestPlots();
  });
  connect(&plotting_, &BackgroundJob::ended, this, [this] {
    if (plotsAreStale_) requestPlots();
  });
  setSelection(std::nullopt);
}

QWidget* Inspector::makePickRow() {
  gap_->setMinimumContentsLength(11);
  method_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  method_->setMinimumContentsLength(5);
  method_->setToolTip(method_->accessibleName());
  connect(method_, &QComboBox::activated, this, [this] { pick("knee", "knee"); });
  leaveWheelToScrolling(*limit_);
  limit_->setObjectName("gapLimit");
  limit_->setAccessibleName(tr("Largest gap"));
  limit_->setPrefix("≤ ");
  limit_->setMaximumWidth(7 * fontMetrics().height());
  const auto button = [this](const char* name, const QString& text, const QString& help,
                             const std::function<void()>& act) {
    QPushButton* made = pushButton(name, text, this, act);
    made->setFixedWidth(made->fontMetrics().horizontalAdvance(text) + 24);
    made->setToolTip(help);
    return made;
  };
  dataPicks_ =
      rowOf({button("pickPooled", tr("Pooled"), tr("The baseline: one loss over all rows, which ignores the groups."),
                    [this] { setSelection(PointRef{PointRef::kPooled, 0}); }),
             button("pickWorst", tr("Best worst group"), tr("The point whose worst-off group has the lowest loss."),
                    [this] { pick("worst-group", "best worst group"); }),
             button("pickWithin", tr("Most accurate with"),
                    tr("The most accurate point whose gap on the training rows is within the limit."),
                    [this] {
                      const double limit = limit_->value() / (run_.result->problem.isRegression() ? 1 : 100);
                      pick(gap_->currentData().toString().toStdString() + "<=" + exactText(limit),
                           (gap_->currentText() + " " + limit_->text()).toStdString());
                    }),
             gap_, limit_});
  exportModel_ = button("exportModel", tr("Export model…"), tr("Save this point as a model for smop predict."),
                        [this] { exportModel(this, run_, selected_.value_or(PointRef()), selectionName()); });
  applyModel_ = button("applyModel", tr("Apply…"), tr("Predict the rows of another file with this point's model."),
                       [this] { applyModel(window(), run_, selected_.value_or(PointRef()), selectionName()); });
  return pickRow_ = rowOf({method_,
                           button("pickKnee", tr("Knee"),
                                  tr("The point where the front bends most: a good compromise. A concave front has no "
                                     "knee, and gives its middle."),
                                  [this] { pick("knee", "knee"); }),
                           dataPicks_, nullptr,
                           button("pin", tr("Pin"), tr("Add this point to the table of pins."),
                                  [this] { details_->pinSelected(selectionName()); }),
                           applyModel_, exportModel_});
}

QWidget* Inspector::makeAxisRow() {
  heldOut_->setObjectName("plotHeldOut");
  for (QComboBox* box : {xMeasure_, yMeasure_}) {
    box->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    connect(box, &QComboBox::activated, this, &Inspector::requestPlots);
  }
  connect(heldOut_, &QCheckBox::clicked, this, &Inspector::requestPlots);
  return axisRow_ = rowOf({yMeasure_, plainLabel(tr("against")), xMeasure_, heldOut_});
}

void Inspector::showEvent(QShowEvent* /*event*/) {
  setSelection(selected_, how_);
  requestPlots();
}

void Inspector::offerMeasures(const RunResult& result) {
  const ProblemInfo& problem = result.problem;
  const bool isRegression = problem.isRegression();
  for (QComboBox* box : {xMeasure_, yMeasure_}) {
    box->clear();
    for (const Measure& measure : problem.measures()) box->addItem(qt(measure.label), qt(measure.key));
  }
  const QString traded = qt(gapOf(problem.tradeOff, isRegression).key);
  xMeasure_->setCurrentIndex(xMeasure_->findData(traded));
  // A limit outlasts a run, so that the same one can be asked of another trade-off.
  if (gap_->findData(traded) < 0) {
    gap_->clear();
    for (const Measure& gap : gapMeasures(isRegression)) gap_->addItem(qt(gap.shortName), qt(gap.key));
    limit_->setDecimals(isRegression ? 3 : 1);
    limit_->setRange(0, isRegression ? 1e15 : 100);
    limit_->setSuffix(isRegression ? "" : "%");
    limit_->setValue(isRegression ? 1 : 10);
  }
  if (problem.tradeOff != TradeOff::Groups) gap_->setCurrentIndex(gap_->findData(traded));
}

void Inspector::followLeadingRun() {
  const RunListModel::Entry* entry = runs_.leading();
  const ShownRun next =
      entry && !entry->isLive ? ShownRun{entry->id, qt(entry->run.name), entry->run.result} : ShownRun();
  if (next.result == run_.result && next.id == run_.id) return;
  const bool isSameRun = next.id == std::exchange(run_, next).id;
  if (!isSameRun) {
    plotting_.abandon();
    method_->clear();
    for (std::size_t m = 0; run_.result && m < run_.result->methods.size(); ++m) {
      if (run_.result->methods[m].front.size() > 0) method_->addItem(qt(run_.result->methods[m].name), qint64(m));
    }
    front_->resetZoom();
    second_->resetZoom();
    if (run_.result) offerMeasures(*run_.result);
  }
  if (isSameRun && selected_) {
    setSelection(selected_, how_);
  } else if (method_->count() > 0) {
    // Of the whole front: the filter may be another run's, and about to be cleared.
    const auto knee = PickRule("knee").apply(run_.result->methods[chosenMethod()]);
    setSelection(PointRef{chosenMethod(), knee.value_or(0)}, "knee");
  } else {
    setSelection(std::nullopt);
  }
  requestPlots();
}

void Inspector::select(const PointId& point) {
  const RunListModel::Entry* entry = runs_.find(point.run);
  if (entry == nullptr) return;
  entry->run.shown ? runs_.setCurrentId(point.run) : runs_.showOnly(point.run);
  if (run_.id == point.run) setSelection(point.ref);
}

void Inspector::setSelection(const std::optional<PointRef>& point, const std::string& how) {
  selected_ = point;
  how_ = how;
  if (how.find("≤") == std::string::npos) focus_.reset();
  if (point && point->method != PointRef::kPooled) method_->setCurrentIndex(method_->findData(qint64{point->method}));
  const auto id = point ? std::optional(PointId{run_.id, *point}) : std::nullopt;
  front_->setSelected(id);
  second_->setSelected(id);
  details_->present(id, point ? pointsLeft(point->method) : std::vector<Index>(), focus_);
  emit selectionChanged(id);
  const bool isData = run_.result && run_.result->problem.features;
  pickRow_->setEnabled(point.has_value() && method_->count() > 0);
  for (QWidget* widget : std::initializer_list<QWidget*>{dataPicks_, axisRow_, applyModel_, exportModel_})
    widget->setVisible(isData);
  dataPicks_->setEnabled(isData && run_.result->pooled);
  heldOut_->setVisible(isData && run_.result->problem.heldOutRows > 0);
  if (point && !isData && run_.result->problem.dimension > 2) requestPlots();
}

std::vector<Index> Inspector::pointsLeft(Index method) const {
  if (method == PointRef::kPooled) return {0};
  const Track track = tracksOf(std::span(&run_, 1), {}, {display_.display().limits, {}}).methods[method];
  std::vector<Index> points = indices(track.values->cols());
  std::erase_if(points, [&](Index p) { return !track.filteredOut.empty() && track.filteredOut[p]; });
  return points;
}

void Inspector::pick(const std::string& rule, const std::string& how) {
  const MethodResult& whole = run_.result->methods[chosenMethod()];
  const std::vector<Index> left = pointsLeft(chosenMethod());
  MethodResult method{.name = whole.name + (std::ssize(left) < whole.front.size() ? " within the filter" : ""),
                      .front = {whole.front.values(Eigen::all, left), {}, {}}};
  for (std::size_t k = 0; k < left.size() && !whole.training.empty(); ++k)
    method.training.push_back(whole.training[left[k]]);
  const ProblemInfo& problem = run_.result->problem;
  const PickRule picker(rule, problem.isRegression());
  if (const auto point = picker.apply(method)) {
    focus_ = picker.focus();
    setSelection(PointRef{chosenMethod(), left[*point]}, how);
    const std::string rival =
        picker.describePooledRival(*run_.result, method.training.empty() ? Outcome() : method.training[*point]);
    if (!rival.empty()) Banner::of(this).inform(qt(rival));
    return;
  }
  if (left.empty()) {
    setSelection(selected_.value_or(PointRef{chosenMethod(), 0}), how_);
    Banner::of(this).inform(tr("The filter leaves no point of %1.").arg(qt(whole.name)));
    return;
  }
  QString text = qt("No point of " + method.name + " has " + how + "." + picker.describeNearest(method));
  if (const auto better = picker.betterTradeOff(method, problem.tradeOff))
    text += tr(" To go after this gap, choose “%1” in the set-up, and run again.").arg(tradeOffText(*better));
  Banner::of(this).warn(text);
}

void Inspector::step(int steps) {
  if (!selected_ || method_->count() == 0) return;
  const std::vector<Index> left = pointsLeft(chosenMethod());
  if (selected_->method == PointRef::kPooled || left.empty()) return pick("knee", "knee");
  const Index at = std::ranges::lower_bound(left, selected_->point) - left.begin();
  setSelection(PointRef{chosenMethod(), left[std::clamp<Index>(at + steps, 0, std::ssize(left) - 1)]});
}

QJsonObject Inspector::saveView() const {
  const PointRef point = selected_.value_or(PointRef{0, -1});
  return {{"method", qint64{point.method}},
          {"point", qint64{point.point}},
          {"how", qt(how_)},
          {"x", xMeasure_->currentData().toString()},
          {"y", yMeasure_->currentData().toString()},
          {"heldOut", heldOut_->isChecked()},
          {"details", details_->tabs().currentIndex()}};
}

void Inspector::restoreView(const QJsonObject& view) {
  for (const auto& [box, key] : {std::pair(xMeasure_, "x"), std::pair(yMeasure_, "y")}) {
    if (const int row = box->findData(view[key].toString()); row >= 0) box->setCurrentIndex(row);
  }
  heldOut_->setChecked(view["heldOut"].toBool());
  details_->tabs().setCurrentIndex(view["details"].toInt());
  const PointRef point{view["method"].toInt(), view["point"].toInt(-1)};
  const bool hasMethod = run_.result && point.method >= (run_.result->pooled ? PointRef::kPooled : 0) &&
                         point.method < std::ssize(run_.result->methods);
  if (hasMethod && point.point >= 0 && point.point < methodOf(*run_.result, point).front.size())
    setSelection(point, view["how"].toString().toStdString());
  requestPlots();
}

std::string Inspector::selectionName() const {
  return pointName(*run_.result, selected_.value_or(PointRef())) + (how_.empty() ? "" : " (" + how_ + ")");
}

void Inspector::requestPlots() {
  if (!run_.result) {
    plotting_.abandon();
    front_->setFigure(
        {"front",
         {finishPlot({.title = tr("Pareto front"), .emptyText = tr("Finish a run, and then choose a point here.")})}});
    second_->setFigure({"measures", {finishPlot({})}});
    return;
  }
  plotsAreStale_ = plotting_.isRunning();
  if (!isVisible() || plotsAreStale_) return;
  plotting_.start(
      [run = run_, point = selected_, display = display_.display(), x = xMeasure_->currentIndex(),
       y = yMeasure_->currentIndex(), heldOut = heldOut_->isChecked()](const Monitor& monitor) {
        const RunResult& result = *run.result;
        const Tracks tracks = tracksOf(std::span(&run, 1), {}, display);
        const Geometry geometry = mainGeometry(result.problem.objectiveCount());
        Figure second{"decision-space", {finishPlot({.title = {}, .emptyText = tr("There is no x to show.")})}};
        if (result.problem.features) {
          const std::vector<Measure> measures = result.problem.measures();
          second = {"measures",
                    {measurePlot(tracks, measures[x], measures[y], heldOut && result.problem.heldOutRows > 0)}};
        } else if (point && !result.isImported()) {
          second.panels = {
              decisionPlot(tracks, methodOf(result, *point).front.points.col(point->point), monitor.execution)};
        }
        return std::pair(Figure{frontFigureName(geometry), {frontPlot(tracks, result.problem.knownFront, geometry)}},
                         second);
      },
      [this](const std::pair<Figure, Figure>& figures) {
        front_->setFigure(figures.first);
        second_->setFigure(figures.second);
      });
}

}  // namespace smop
