#include "ui/results/result_page.h"

#include "ui/common/control_names.h"
#include "ui/common/widgets.h"
#include "ui/control/file_exchange.h"
#include "ui/dialogs/prediction_dialog.h"
#include "ui/results/answer.h"

namespace smop {
namespace {

QString progressText(const MethodResult& method) {
  const Index points = method.rounds.empty() ? 0 : method.rounds.back().points;
  return points == 0 ? QObject::tr("Searching…")
                     : QObject::tr("Searching: %1 so far…").arg(qt(countText(points, "point")));
}

/// Whatever makes the front less than it looks.
QString caveatsOf(const RunResult& result, const MethodResult& method) {
  Strings sentences = method.remarks();
  if (method.front.size() > 0 && method.stop && !isOrdinaryEnd(*method.stop))
    sentences.insert(sentences.begin(), method.name + " " + method.outcome() + ".");
  if (!result.problem.gapNotice.empty()) sentences.push_back(result.problem.gapNotice);
  return withControlNames(qt(join(sentences, " ")));
}

/// Who runs a problem again, with other settings or an edited text, still has the same limits in mind.
Choice inherited(Choice choice, const RunResult& before, const RunResult& next) {
  const bool isSameProblem = next.spec.problem.title() == before.spec.problem.title() || next.spec.problem.isTyped();
  if (!isSameProblem || next.isImported() || before.isImported()) return {};
  if (next.problem.features && choice.rule == Choice::Rule::WithinGap &&
      next.problem.isRegression() == before.problem.isRegression())
    return {.rule = choice.rule, .gap = choice.gap, .gapLimit = choice.gapLimit};
  if (next.problem.features || next.problem.objectiveNames != before.problem.objectiveNames) return {};
  std::erase_if(choice.limits, [](const auto& limit) { return !limit.first.startsWith('f'); });
  return {.rule = choice.rule == Choice::Rule::ByHand ? Choice::Rule::Automatic : choice.rule,
          .objective = choice.objective,
          .limits = choice.limits};
}

}  // namespace

ResultPage::ResultPage(RunListModel& runs, PointDisplayModel& display, const std::shared_ptr<DatasetCache>& cache)
    : runs_(runs),
      display_(display),
      answer_(styledLabel(TextStyle::Sentence, {}, "answer")),
      remarks_(styledLabel(TextStyle::Caption, {}, "caveats")),
      whichPoint_(styledLabel(TextStyle::Caption, {}, "whichPoint")),
      stage_(new PlotStage("chosenFront", display)),
      xMeasure_(comboBox("xMeasure", tr("Horizontal measure"))),
      yMeasure_(comboBox("yMeasure", tr("Vertical measure"))),
      heldOut_(new QCheckBox(tr("Held out"))),
      measureControls_(makeMeasureControls()),
      card_(new PointCard),
      details_(new PointDetails(runs, cache)),
      detailsFold_(foldButton("showDetails", tr("Details"), details_)),
      feed_(new SceneFeed(this, {&stage_->figure()}, [this] { return describeScene(); })) {
  whichPoint_->hide();
  QWidget* plot = columnOf({stage_, measureControls_, rowOf({detailsFold_, whichPoint_, nullptr})}, 0);
  QWidget* above = rowOf({plot, card_});
  above->layout()->setSpacing(kPageMargin);
  QSplitter* split = splitterOf("choosing", Qt::Vertical, {{above, 2}, {details_, 1}});
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins(kPageMargin, kSpacing + 4, kPageMargin, kSpacing + 4);
  layout->addWidget(answer_);
  layout->addWidget(remarks_);
  layout->addWidget(split, 1);

  connect(&runs, &RunListModel::changed, this, &ResultPage::followRuns);
  connect(&runs, &RunListModel::choiceChanged, this, &ResultPage::refresh);
  connect(&display, &PointDisplayModel::changed, this, [this] {
    edit([this](Choice& choice) { choice.limits = display_.display().limits; });
    feed_->request();
  });
  connect(stage_, &PlotStage::viewChanged, this, &ResultPage::refresh);
  connect(detailsFold_, &QToolButton::toggled, this, &ResultPage::offerViews);
  connect(detailsFold_, &QToolButton::toggled, this, &ResultPage::refresh);
  connect(&stage_->figure(), &FigureView::picked, this, &ResultPage::select);
  connect(&stage_->figure(), &FigureView::stepped, this, &ResultPage::step);
  connect(details_, &PointDetails::picked, this, &ResultPage::select);
  connect(feed_, &SceneFeed::preparing, this, [this](std::size_t, Figure& figure) { prepare(figure); });
  connectCard();
  followRuns();
}

QWidget* ResultPage::makeMeasureControls() {
  heldOut_->setObjectName("plotHeldOut");
  for (QComboBox* box : {xMeasure_, yMeasure_}) {
    box->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    connect(box, &QComboBox::activated, this, &ResultPage::refresh);
  }
  connect(heldOut_, &QCheckBox::clicked, this, &ResultPage::refresh);
  return rowOf({yMeasure_, plainLabel(tr("against")), xMeasure_, heldOut_});
}

void ResultPage::connectCard() {
  connect(card_, &PointCard::asked, this, [this](const Choice& choice) { runs_.setChoice(run_.id, choice); });
  connect(card_, &PointCard::pinRequested, this, &ResultPage::pin);
  connect(card_, &PointCard::applyRequested, this, [this] {
    applyModel(window(), ShownRun(run_), chosen_.point.value_or(PointRef()), nameOf(*run_.result, chosen_));
  });
  connect(card_, &PointCard::exportRequested, this, [this] {
    const Pin point{nameOf(*run_.result, chosen_), chosen_.point.value_or(PointRef())};
    if (run_.result->problem.features) return exportModel(this, run_, point.point, point.name);
    std::vector<Pin> pins = runs_.find(run_.id)->run.pins;
    if (std::ranges::count(pins, point.point, &Pin::point) == 0) pins.push_back(point);
    exportTable(this, pinsTable(*run_.result, pins), "points");
  });
  connect(card_, &PointCard::tradeOffRequested, this, [this](TradeOff tradeOff) {
    RunSpec spec = run_.result->spec;
    spec.problem.tradeOff = tradeOff;
    emit tradeOffRequested(spec);
  });
}

bool ResultPage::event(QEvent* event) {
  if (event->type() == QEvent::Show || event->type() == QEvent::PaletteChange) refresh();
  return QWidget::event(event);
}

void ResultPage::followRuns() {
  const RunListModel::Entry* entry = runs_.leading();
  const ShownRun next = entry ? ShownRun{entry->id, qt(entry->run.name), entry->run.result} : ShownRun();
  const ShownRun before = std::exchange(run_, next);
  if (before.id != next.id || entry == nullptr) {
    chosen_ = {};
    feed_->restart();
    offerViews();
    offerMeasures();
    const bool isNew = next.id > std::exchange(newestId_, std::max(newestId_, next.id));
    if (const RunListModel::Entry* earlier = runs_.find(before.id); isNew && earlier != nullptr)
      runs_.setChoice(next.id, inherited(earlier->choice, *before.result, *next.result));
  }
  refresh();
}

// With two objectives a colour is a detail.
void ResultPage::offerViews() {
  if (!run_.result) return stage_->offer({}, nullptr, false);
  const ProblemInfo& problem = run_.result->problem;
  stage_->offer(choosingViews(*run_.result), &problem, problem.objectiveCount() > 2 || detailsFold_->isChecked());
}

void ResultPage::offerMeasures() {
  xMeasure_->clear();
  yMeasure_->clear();
  if (!run_.result || !run_.result->problem.features) return;
  const ProblemInfo& problem = run_.result->problem;
  for (const Measure& measure : problem.measures()) {
    for (QComboBox* box : {xMeasure_, yMeasure_}) box->addItem(qt(measure.label), qt(measure.key));
  }
  xMeasure_->setCurrentIndex(xMeasure_->findData(qt(gapOf(problem.tradeOff, problem.isRegression()).key)));
  heldOut_->setVisible(problem.heldOutRows > 0);
}

void ResultPage::refresh() {
  const RunListModel::Entry* entry = runs_.find(run_.id);
  display_.setLimits(entry != nullptr ? entry->choice.limits : Limits());
  const bool isFinished = entry != nullptr && !entry->isLive;
  if (!isVisible()) return;
  chosen_ = isFinished ? resolve(run_, entry->choice) : Chosen();
  feed_->request();
  measureControls_->setVisible(stage_->view() == View::Measures);
  card_->setVisible(entry != nullptr);
  card_->setEnabled(isFinished);
  detailsFold_->setVisible(entry != nullptr);
  const Index pins = isFinished ? std::ssize(entry->run.pins) : 0;
  detailsFold_->setText(pins == 0 ? tr("Details") : tr("Details and %1").arg(qt(countText(pins, "pin"))));
  details_->setVisible(isFinished && detailsFold_->isChecked());
  setTextOrHide(*whichPoint_,
                details_->isVisible() && chosen_.point ? describePoint(*run_.result, *chosen_.point) : "");
  setTextOrHide(*remarks_, isFinished ? caveatsOf(*run_.result, run_.result->methods[chosen_.method]) : "");
  if (entry == nullptr) return answer_->clear();
  answer_->setText(isFinished ? withControlNames(answerOf(*run_.result, chosen_, entry->choice.limits))
                              : progressText(run_.result->methods.front()));
  card_->present(run_, entry->choice, chosen_);
  if (details_->isVisible()) details_->present(run_, chosen_);
}

// The marks come with the figure, so that the plot is drawn once, and not in the same turn as the card.
void ResultPage::prepare(Figure& figure) {
  stage_->dropNeedlessTitle(figure, feed_->scene().runNames);
  std::vector<PointId> pins;
  if (const RunListModel::Entry* entry = runs_.find(run_.id)) {
    for (const Pin& pin : entry->run.pins) pins.push_back({run_.id, pin.point});
  }
  stage_->figure().setMarks(chosen_.point ? std::optional(PointId{run_.id, *chosen_.point}) : std::nullopt, pins);
}

SceneRequest ResultPage::describeScene() const {
  if (!run_.result) return {.runs = {}, .views = {View::Fronts}};
  const bool isOfFront = chosen_.point && chosen_.point->method == chosen_.method;
  return {.runs = {run_},
          .views = {stage_->view()},
          .display = display_.display(),
          .inspection =
              Inspection{chosen_.method, isOfFront ? std::optional(chosen_.point->point) : std::nullopt,
                         static_cast<std::size_t>(xMeasure_->currentIndex()),
                         static_cast<std::size_t>(yMeasure_->currentIndex()), heldOut_->isChecked(), chosen_.gap}};
}

void ResultPage::edit(const std::function<void(Choice&)>& change) {
  const RunListModel::Entry* entry = runs_.find(run_.id);
  if (entry == nullptr) return;
  Choice choice = entry->choice;
  change(choice);
  runs_.setChoice(run_.id, choice);
}

void ResultPage::select(const PointId& point) {
  const RunListModel::Entry* entry = runs_.find(point.run);
  if (entry == nullptr) return;
  entry->run.shown ? runs_.setCurrentId(point.run) : runs_.showOnly({point.run});
  const auto choose = [ref = point.ref](Choice& choice) {
    choice.rule = ref.method == PointRef::kPooled ? Choice::Rule::Pooled : Choice::Rule::ByHand;
    if (ref.method != PointRef::kPooled) std::tie(choice.method, choice.point) = std::tie(ref.method, ref.point);
  };
  edit(choose);
  // A pin may lie outside the limits, which then give way.
  if (chosen_.point != point.ref) edit([](Choice& choice) { choice.limits.clear(); });
}

void ResultPage::step(int steps) {
  const std::vector<Index>& left = chosen_.left;
  if (left.empty()) return;
  const bool isOnFront = chosen_.point && chosen_.point->method == chosen_.method;
  const Index at =
      isOnFront ? std::ranges::lower_bound(left, chosen_.point->point) - left.begin() : std::ssize(left) / 2;
  select({run_.id, {chosen_.method, left[std::clamp<Index>(at + steps, 0, std::ssize(left) - 1)]}});
}

void ResultPage::pin() {
  std::vector<Pin> pins = runs_.find(run_.id)->run.pins;
  if (chosen_.point && std::ranges::count(pins, *chosen_.point, &Pin::point) == 0)
    pins.push_back({nameOf(*run_.result, chosen_), *chosen_.point});
  runs_.setPins(run_.id, std::move(pins));
  // The details do not open by themselves, as Pin would then move from under the pointer.
  details_->setCurrentIndex(PointDetails::kPins);
}

void ResultPage::saveView(QJsonObject& view) const {
  view["resultView"] = stage_->chosenKey();
  view["x"] = xMeasure_->currentData().toString();
  view["y"] = yMeasure_->currentData().toString();
  view["heldOut"] = heldOut_->isChecked();
  view["details"] = detailsFold_->isChecked() ? details_->currentIndex() : -1;
}

void ResultPage::restoreView(const QJsonObject& view) {
  for (const auto& [box, key] : {std::pair(xMeasure_, "x"), std::pair(yMeasure_, "y")}) {
    if (const int row = box->findData(view[key].toString()); row >= 0) box->setCurrentIndex(row);
  }
  heldOut_->setChecked(view["heldOut"].toBool());
  detailsFold_->setChecked(view["details"].toInt(-1) >= 0);
  stage_->setView(viewWithKey(view["resultView"].toString()));
  details_->setCurrentIndex(view["details"].toInt(-1));
}

}  // namespace smop
