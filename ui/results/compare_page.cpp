#include "ui/results/compare_page.h"

#include "core/run/verdict.h"
#include "ui/common/control_names.h"
#include "ui/common/progress_job.h"
#include "ui/common/widgets.h"
#include "ui/control/file_exchange.h"

namespace smop {
namespace {

QString sentenceOn(const Scene& scene) {
  if (scene.mixesProblems)
    return QObject::tr(
        "These runs are of different problems. Unless their objectives are the same, the metrics mean nothing.");
  if (scene.scores.size() != 1) return scene.verdict;
  return QObject::tr("%1 has no rival here. Add another under Methods, and press Run.")
      .arg(qt(scene.scores.front().name));
}

/// Why a method stopped, where that is not that it was done, and its remarks. The published procedure's points are
/// never quite stationary, so that is a detail.
QString footnoteOn(std::vector<Score> scores, const std::vector<ShownRun>& runs, bool withDetails) {
  std::set<bool> countings;
  for (Score& score : scores) {
    const auto run = std::ranges::find(runs, score.run, &ShownRun::id);
    if (score.isImported || run == runs.end()) continue;
    countings.insert(run->result->spec.isAsPublished());
    if (run->result->spec.isAsPublished() && !withDetails) score.remarks.clear();
    if (score.stop && !isOrdinaryEnd(*score.stop))
      score.remarks.insert(score.remarks.begin(), std::string("It ") + nameOf(*score.stop).phrase + ".");
  }
  const QString counting = QObject::tr("Published FEV is counted as in the paper, and refined FEV as evaluated. ");
  return withControlNames((countings.size() > 1 ? counting : "") + qt(remarksOn(scores)));
}

}  // namespace

ComparePage::ComparePage(RunListModel& runs, PointDisplayModel& display)
    : runs_(runs),
      display_(display),
      verdict_(styledLabel(TextStyle::Sentence, {}, "verdict")),
      remarks_(styledLabel(TextStyle::Caption, {}, "remarks")),
      omega_(new FigureView("omega")),
      sampleSize_(new FigureView("sample-size")),
      smallPlots_(columnOf({omega_, sampleSize_}, -1)),
      stage_(new PlotStage("front", display, smallPlots_)),
      timeline_(new Timeline),
      metrics_(new MetricsPanel),
      feed_(new SceneFeed(this, {&stage_->figure(), omega_, sampleSize_}, [this] { return describeScene(); })) {
  // Room for two lines, so that the plots do not jump as the sentence changes.
  verdict_->setMinimumHeight(2 * verdict_->fontMetrics().lineSpacing());
  verdict_->setAlignment(Qt::AlignTop);
  verdict_->setToolTip(
      tr("Each objective is a mean over many terms: rows of data, or draws of noise.\nFEV, the measure of work, counts "
         "the "
         "terms evaluated.\nHypervolume, the measure of quality, is the area behind a front.\nHelp (F1) has more."));
  smallPlots_->layout()->setContentsMargins(kSpacing, 0, 0, 0);
  for (FigureView* plot : {omega_, sampleSize_}) {
    plot->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    plot->first().setState({.isStacked = true});
    stage_->legend().standFor(*plot);
  }
  // In a low window the page scrolls before its plots become slits.
  stage_->figure().setMinimumHeight(14 * fontMetrics().height());
  auto* content = new QWidget;
  (new QVBoxLayout(this))->addWidget(scrolled(content));
  this->layout()->setContentsMargins({});
  auto* layout = new QVBoxLayout(content);
  layout->setContentsMargins(kPageMargin, kSpacing + 4, kPageMargin, 4);
  layout->setSpacing(4);
  layout->addWidget(verdict_);
  layout->addWidget(stage_, 1);
  for (QWidget* widget : std::initializer_list<QWidget*>{timeline_, metrics_, remarks_}) layout->addWidget(widget);

  connect(&runs, &RunListModel::changed, this, &ComparePage::followRuns);
  connect(&metrics_->more(), &QToolButton::toggled, feed_, &SceneFeed::request);
  connect(timeline_, &Timeline::moved, feed_, &SceneFeed::request);
  connect(&display, &PointDisplayModel::changed, feed_, &SceneFeed::request);
  connect(stage_, &PlotStage::viewChanged, feed_, &SceneFeed::request);
  connect(&stage_->figure(), &FigureView::picked, this, &ComparePage::picked);
  connect(feed_, &SceneFeed::preparing, this, [this](std::size_t number, Figure& figure) {
    if (number == 0) stage_->dropNeedlessTitle(figure, feed_->scene().runNames);
  });
  connect(feed_, &SceneFeed::presented, this, &ComparePage::present);
  followRuns();
  present({});
}

void ComparePage::setLiveReadings(const Readings& readings) {
  liveReadings_ = readings;
  feed_->request();
}

void ComparePage::followRuns() {
  std::vector<int> ids;
  std::size_t fronts = 0;
  const RunResult* lead = nullptr;
  for (const ShownRun& run : runs_.comparable()) {
    ids.push_back(run.id);
    fronts += run.result->methods.size();
    if (lead == nullptr || lead->isImported()) lead = run.result.get();
  }
  stage_->offer(lead ? comparingViews(*lead, fronts > 1) : std::vector<OfferedView>(), lead ? &lead->problem : nullptr,
                lead && lead->problem.objectiveCount() > 2);
  if (std::exchange(shownIds_, ids) != ids) {
    feed_->restart();
    timeline_->goToEnd();
  }
  feed_->request();
}

SceneRequest ComparePage::describeScene() const {
  const Moment moment = timeline_->moment();
  const bool isLive = std::ranges::any_of(
      runs_.entries(), [](const RunListModel::Entry& entry) { return entry.isLive && entry.run.shown; });
  return {.runs = runs_.comparable(),
          .views = {stage_->view(), View::RunOmega, View::RunSampleSize},
          .moment = moment,
          .horizon = isLive ? liveReadings_[static_cast<std::size_t>(moment.clock)] : kInfinity,
          .abscissa = moment.clock,
          .display = display_.display()};
}

void ComparePage::present(const SceneRequest& request) {
  const Scene& scene = feed_->scene();
  const bool isEmpty = scene.scores.empty();
  if (request.moment.clock == timeline_->moment().clock) timeline_->setEnd(scene.end, scene.task);
  verdict_->setText(sentenceOn(scene));
  showAsFault(*verdict_, scene.mixesProblems);
  setTextOrHide(*remarks_, footnoteOn(scene.scores, request.runs, metrics_->more().isChecked()));
  omega_->setHidden(scene.omitted.contains(View::RunOmega));
  sampleSize_->setHidden(scene.omitted.contains(View::RunSampleSize));
  smallPlots_->setHidden(isEmpty || (omega_->isHidden() && sampleSize_->isHidden()));
  timeline_->setHidden(isEmpty);
  metrics_->setHidden(isEmpty);
  metrics_->present(scene);
}

// The page's own scene is out of date while another page is in view.
void ComparePage::exportMetrics() {
  SceneRequest request = describeScene();
  request.views.clear();
  jobWithProgress(this, tr("Scoring the fronts"))
      .start(
          [request](const Monitor& monitor) {
            Scorekeeper scorekeeper;
            const Scene scene = buildScene(request, scorekeeper, monitor.execution);
            return metricsTable(scene.task, scene.scores);
          },
          [this](TextTable table) {
            // Later, as the question runs an event loop in which this job would be deleted.
            QTimer::singleShot(0, this, [this, table = std::move(table)] { exportTable(this, table, "metrics"); });
          });
}

void ComparePage::saveView(QJsonObject& view) const {
  view["clock"] = static_cast<int>(timeline_->moment().clock);
  view["compareView"] = stage_->chosenKey();
  view["allColumns"] = metrics_->more().isChecked();
}

void ComparePage::restoreView(const QJsonObject& view) {
  timeline_->setClock(static_cast<Clock>(
      std::clamp(view["clock"].toInt(static_cast<int>(Clock::Fev)), 0, static_cast<int>(Clock::Seconds))));
  stage_->setView(viewWithKey(view["compareView"].toString()));
  metrics_->more().setChecked(view["allColumns"].toBool());
}

}  // namespace smop
