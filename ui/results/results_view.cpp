#include "ui/results/results_view.h"

#include "core/run/verdict.h"
#include "ui/charts/export_dialog.h"
#include "ui/common/banner.h"
#include "ui/common/progress_job.h"
#include "ui/common/widgets.h"

namespace smop {

ResultsView::ResultsView(RunListModel& runs, const std::shared_ptr<DatasetCache>& cache)
    : runs_(runs),
      display_(new PointDisplayModel(this)),
      pages_(new QTabWidget),
      inspector_(new Inspector(runs, *display_, cache)),
      layout_(comboBox("frontLayout", tr("Fronts"), {tr("Overlaid"), tr("Side by side")})),
      abscissa_(comboBox("abscissa", tr("Horizontal axis of ω and the sample sizes"),
                         {tr("By step"), tr("By FEV"), tr("By time")})),
      realGap_(new QCheckBox(tr("Real gap"))),
      displayControls_(new DisplayControls(*display_)),
      verdict_(plainLabel()),
      remarks_(plainLabel()),
      reference_(plainLabel()),
      timeline_(new Timeline),
      metrics_(new MetricsPanel),
      caution_(plainLabel(tr("The shown runs are of different problems. Unless their objectives are the same, the "
                             "metrics mean nothing."))) {
  caution_->setObjectName("caution");
  abscissa_->setToolTip(abscissa_->accessibleName());
  realGap_->setObjectName("realGap");
  realGap_->setChecked(true);
  realGap_->setToolTip(tr("Shows a finished front in real accuracy and gap, not in the two smooth objectives."));
  addPages();
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins({});
  column->setSpacing(3);
  column->addWidget(pages_, 1);
  column->addWidget(timeline_);
  column->addWidget(caution_);
  column->addWidget(metrics_);

  connect(&runs, &RunListModel::changed, this, &ResultsView::followShownRuns);
  connect(timeline_, &Timeline::moved, this, &ResultsView::requestScene);
  connect(display_, &PointDisplayModel::changed, this, &ResultsView::requestScene);
  for (QComboBox* box : {layout_, abscissa_})
    connect(box, &QComboBox::currentIndexChanged, this, &ResultsView::requestScene);
  connect(realGap_, &QCheckBox::toggled, this, &ResultsView::requestScene);
  connect(pages_, &QTabWidget::currentChanged, this, &ResultsView::followPage);
  connect(&building_, &BackgroundJob::failed, this, [this](const QString& message) { Banner::of(this).warn(message); });
  connect(&building_, &BackgroundJob::ended, this, [this] {
    if (isStale_) requestScene();
  });
  // Other events, and the painting of one plot, get their turn before the next plot is laid out.
  presenting_.setInterval(2);
  connect(&presenting_, &QTimer::timeout, this, &ResultsView::presentNextPart);
  presentVerdict();
  followPage();
}

View ResultsView::viewOf(const Slot& slot) const {
  if (slot.view != View::Fronts) return slot.view;
  if (tradesAGap() && realGap_->isChecked()) return View::RealGap;
  return layout_->currentIndex() == 1 ? View::FrontPanels : View::Fronts;
}

bool ResultsView::tradesAGap() const {
  return runs_.leading() != nullptr && runs_.leading()->run.result->problem.tradeOff != TradeOff::Groups;
}

void ResultsView::setLiveReadings(const Readings& readings) {
  liveReadings_ = readings;
  requestScene();
}

void ResultsView::followShownRuns() {
  std::vector<int> ids;
  for (const ShownRun& run : runs_.comparable()) ids.push_back(run.id);
  displayControls_->setProblem(runs_.leading() != nullptr ? &runs_.leading()->run.result->problem : nullptr);
  if (std::exchange(shownIds_, ids) != ids) {
    building_.abandon();
    presenting_.stop();
    for (const Slot& slot : slots_) slot.widget->resetZoom();
    timeline_->goToEnd();
    display_->setLimits({});
  }
  requestScene();
}

// Requests that arrive while a scene is being built or drawn collapse into one, so a fast run cannot queue up work.
void ResultsView::requestScene() {
  isStale_ = !isUpToDate();
  if (isStale_) return;
  SceneRequest request{.runs = runs_.comparable(),
                       .moment = timeline_->moment(),
                       .abscissa = static_cast<Clock>(abscissa_->currentIndex()),
                       .display = display()};
  if (timeline_->isHidden()) request.moment.reading = kInfinity;
  if (std::ranges::any_of(runs_.entries(),
                          [](const RunListModel::Entry& entry) { return entry.isLive && entry.run.shown; }))
    request.horizon = liveReadings_[static_cast<std::size_t>(request.moment.clock)];
  std::deque<Slot> shown;
  for (Slot slot : slots_) {
    slot.view = viewOf(slot);
    if (slot.page == pages_->currentIndex()) request.views.push_back(shown.emplace_back(slot).view);
  }
  building_.start([request, scorekeeper = scorekeeper_](
                      const Monitor& monitor) { return buildScene(request, *scorekeeper, monitor.execution); },
                  [this, shown, clock = request.moment.clock](Scene scene) {
                    scene_ = std::move(scene);
                    waiting_ = shown;
                    if (clock == timeline_->moment().clock) timeline_->setEnd(scene_.end, scene_.task);
                    presenting_.start();
                  });
}

void ResultsView::presentNextPart() {
  if (!waiting_.empty()) {
    waiting_.front().widget->setFigure(scene_.figures.at(waiting_.front().view));
    waiting_.pop_front();
    return;
  }
  presenting_.stop();
  presentVerdict();
  if (isStale_) requestScene();
}

void ResultsView::presentVerdict() {
  const bool isFront = scene_.task == Task::Front;
  const bool isKnown = !scene_.scores.empty() && scene_.scores.front().reference == "known";
  verdict_->setText(scene_.verdict);
  remarks_->setText(qt(remarksOn(scene_.scores)));
  remarks_->setVisible(!remarks_->text().isEmpty());
  reference_->setText(isKnown ? tr("Reference: the known front") : tr("Reference: the fronts pooled"));
  reference_->setVisible(isFront && !scene_.scores.empty());
  reference_->setToolTip(
      tr("What Δ, hypervolume and IGD are measured against. Only a built-in problem has a known front."));
  distances_->setVisible(isFront);
  layout_->setEnabled(scene_.scores.size() > 1 || layout_->currentIndex() > 0);
  offerLayouts();
  caution_->setVisible(scene_.mixesProblems && isFront);
  showAsFault(*caution_, true);
  if (!metrics_->isHidden()) metrics_->present(scene_);
}

void ResultsView::exportFrontPlot() {
  const SceneRequest request{.runs = runs_.comparable(),
                             .views = {viewOf(slots_.front())},
                             .moment = timeline_->moment(),
                             .display = display()};
  // The Overview may be out of date, as only the page in view is kept up.
  jobWithProgress(this, tr("Drawing the front"))
      .start(
          [request, scorekeeper = scorekeeper_](const Monitor& monitor) {
            return buildScene(request, *scorekeeper, monitor.execution).figures.begin()->second;
          },
          [this](Figure figure) {
            QTimer::singleShot(
                0, this, [this, figure = std::move(figure)] { exportFigure(this, figure, fronts_->first().state()); });
          });
}

}  // namespace smop
