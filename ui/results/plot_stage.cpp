#include "ui/results/plot_stage.h"

#include <QAbstractItemView>

#include "ui/common/flat_style.h"
#include "ui/common/widgets.h"

namespace smop {

PlotStage::PlotStage(const QString& name, PointDisplayModel& display, QWidget* beside)
    : views_(comboBox("view", tr("What the large plot shows"))),
      controls_(new DisplayControls(display)),
      figure_(new FigureView(name)),
      legend_(new LegendBar),
      heading_(new QHBoxLayout) {
  views_->setProperty(FlatStyle::kBare, true);
  views_->setFont(fontOf(TextStyle::Heading));
  views_->view()->setFont(fontOf(TextStyle::Body));
  views_->setToolTip(views_->accessibleName());
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins({});
  layout->setSpacing(2);
  heading_->setSpacing(0);
  heading_->addWidget(rowOf({views_, controls_, nullptr}));
  heading_->addWidget(legend_, 1);
  layout->addLayout(heading_);
  layout->addWidget(
      beside ? static_cast<QWidget*>(splitterOf("overview", Qt::Horizontal, {{figure_, 5}, {beside, 3}})) : figure_, 1);
  legend_->standFor(*figure_);
  connect(figure_, &FigureView::changed, this, &PlotStage::placeLegend);
  display.filterWith(*figure_);
  connect(views_, &QComboBox::activated, this, [this](int row) { setView(offered_[row].view); });
}

void PlotStage::offer(const std::vector<OfferedView>& views, const ProblemInfo* problem, bool offersColours) {
  controls_->setProblem(problem);
  offersColours_ = offersColours;
  views_->setHidden(views.empty());
  if (std::exchange(offered_, views) != views) {
    views_->clear();
    for (const OfferedView& offered : views) views_->addItem(offered.label);
    views_->view()->setMinimumWidth(views_->view()->sizeHintForColumn(0) + 2 * kPageMargin);
  }
  followView();
}

View PlotStage::view() const { return offered_.empty() ? View::Fronts : offered_[views_->currentIndex()].view; }

void PlotStage::setView(std::optional<View> view) {
  wanted_ = view;
  followView();
  emit viewChanged();
}

void PlotStage::followView() {
  const auto found = std::ranges::find(offered_, wanted_, &OfferedView::view);
  views_->setCurrentIndex(found == offered_.end() ? 0 : static_cast<int>(found - offered_.begin()));
  // As wide as its text, so that its arrow stands by it.
  views_->setFixedWidth(views_->fontMetrics().horizontalAdvance(views_->currentText()) + 4 * kSpacing + 4);
  controls_->offer(offersColours_ && !offered_.empty() && showsPoints(view()), view() == View::Parallel);
}

void PlotStage::resizeEvent(QResizeEvent* /*event*/) { placeLegend(); }

void PlotStage::placeLegend() {
  // Two rows beside the controls are no higher than one below them.
  constexpr double kShareOfTwoRows = 0.62;
  const bool fitsBeside =
      heading_->itemAt(0)->sizeHint().width() + kShareOfTwoRows * legend_->widthInOneRow() <= width();
  heading_->setDirection(fitsBeside ? QBoxLayout::LeftToRight : QBoxLayout::TopToBottom);
  heading_->setStretch(1, fitsBeside ? 1 : 0);
}

void PlotStage::dropNeedlessTitle(Figure& figure, const QString& runNames) const {
  const QString& title = figure.panels.front()->title;
  const bool isLoneDefault = figure.panels.size() == 1 && view() == View::TrainingGap;
  if (title != runNames && title != views_->currentText() && !isLoneDefault && !figure.panels.front()->series.empty())
    return;
  PlotData untitled = *figure.panels.front();
  untitled.title.clear();
  figure.panels.front() = finishPlot(std::move(untitled));
}

}  // namespace smop
