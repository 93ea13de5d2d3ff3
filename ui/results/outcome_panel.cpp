#include "ui/results/outcome_panel.h"

#include <QVBoxLayout>

#include "ui/common/widgets.h"

namespace smop {

OutcomePanel::OutcomePanel(QWidget* card)
    : which_(comboBox("whichOutcome", tr("Quantity in the histogram"))),
      histogram_(new FigureView("outcome")),
      text_(styledLabel(TextStyle::Body, {}, "risk")),
      feed_(new SceneFeed(card, {histogram_}, [this] { return describeScene(); })) {
  histogram_->setFixedHeight(9 * fontMetrics().height());
  histogram_->first().setMinimumSize(1, 1);
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins({});
  for (QWidget* widget : std::initializer_list<QWidget*>{text_, histogram_, which_}) layout->addWidget(widget);
  connect(which_, &QComboBox::activated, feed_, &SceneFeed::request);
  connect(feed_, &SceneFeed::presented, this, &OutcomePanel::showScene);
  hide();
}

void OutcomePanel::present(const ShownRun& run, std::optional<PointRef> point) {
  if (run.result->problem.features || run.result->isImported()) point.reset();
  if (run.id == run_.id && point == point_) return;
  // What another point had must not be read as this one's, but while walking a front the panel keeps its place.
  if (run.id != run_.id || !point) {
    feed_->restart();
    hide();
  }
  if (run.id != run_.id) which_->clear();
  run_ = run;
  point_ = point;
  if (point) feed_->request();
}

SceneRequest OutcomePanel::describeScene() const {
  if (!point_) return {.runs = {}, .views = {View::Outcome}};
  return {.runs = {run_},
          .views = {View::Outcome},
          .inspection = Inspection{
              .method = point_->method, .point = point_->point, .outcome = std::max(0, which_->currentIndex())}};
}

void OutcomePanel::showScene() {
  const Scene& scene = feed_->scene();
  for (Index k = which_->count(); k < std::ssize(scene.outcomes); ++k) which_->addItem(qt(scene.outcomes[k]));
  which_->setVisible(scene.outcomes.size() > 1);
  histogram_->setVisible(!scene.outcomes.empty());
  text_->setText(scene.outcomeText);
  setVisible(!scene.outcomeText.isEmpty());
}

}  // namespace smop
