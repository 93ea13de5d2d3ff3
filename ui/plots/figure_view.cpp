#include "ui/plots/figure_view.h"

namespace smop {

FigureView::FigureView(const QString& name, QWidget* parent) : QWidget(parent), grid_(new QGridLayout(this)) {
  setObjectName(name + "Panels");
  grid_->setContentsMargins({});
  grid_->setSpacing(2);
  addView();
  first().setObjectName(name);
}

void FigureView::addView() {
  auto* view =
      new PlotView(views_.empty() ? QString("plot") : first().objectName() + QString::number(views_.size() + 1), this);
  if (!views_.empty()) {
    view->setSelected(first().state().selected);
    setTabOrder(views_.back(), view);
  }
  views_.push_back(view);
  connect(view, &PlotView::picked, this, &FigureView::picked);
  connect(view, &PlotView::stepped, this, &FigureView::stepped);
  connect(view, &PlotView::stateChanged, this, [this, view] {
    for (PlotView* other : views_) {
      if (isLinked_ && other != view) other->setState(view->state());
    }
  });
}

void FigureView::setFigures(const std::vector<Figure>& figures) {
  std::size_t count = 0;
  for (const Figure& figure : figures) count += figure.panels.size();
  while (views_.size() < count) addView();
  isLinked_ = figures.size() == 1;
  if (std::exchange(shown_, count) != count) {
    const int columns = isLinked_ ? static_cast<int>(count > 4 ? 3 : 2) : 1;
    for (int k = 0; k < std::ssize(views_); ++k) {
      grid_->removeWidget(views_[k]);
      if (std::cmp_less(k, count)) grid_->addWidget(views_[k], k / columns, k % columns);
      views_[k]->setVisible(std::cmp_less(k, count));
      if (k > 0) views_[k]->setState(isLinked_ ? first().state() : PlotState{.selected = first().state().selected});
    }
  }
  auto view = views_.begin();
  for (const Figure& figure : figures) {
    for (std::size_t panel = 0; panel < figure.panels.size(); ++panel) (*view++)->setFigure(figure, panel);
  }
}

void FigureView::setSelected(const std::optional<PointId>& point) {
  for (PlotView* view : views_) view->setSelected(point);
}

void FigureView::resetZoom() {
  for (PlotView* view : views_) {
    if (view->state().view) view->resetZoom();
  }
}

}  // namespace smop
