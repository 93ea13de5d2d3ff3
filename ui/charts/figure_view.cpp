#include "ui/charts/figure_view.h"

namespace smop {

FigureView::FigureView(const QString& name, QWidget* parent) : QWidget(parent), grid_(new QGridLayout(this)) {
  setObjectName(name + "Panels");
  grid_->setContentsMargins({});
  grid_->setSpacing(2);
  addView();
  first().setObjectName(name);
  setFocusProxy(&first());
}

void FigureView::addView() {
  auto* view =
      new PlotView(views_.empty() ? QString("plot") : first().objectName() + QString::number(views_.size() + 1), this);
  if (!views_.empty()) setTabOrder(views_.back(), view);
  views_.push_back(view);
  connect(view, &PlotView::picked, this, &FigureView::picked);
  connect(view, &PlotView::stepped, this, &FigureView::stepped);
  connect(view, &PlotView::limited, this, &FigureView::limited);
  connect(view, &PlotView::stateChanged, this, [this, view] {
    for (PlotView* other : views_) {
      if (other != view) other->setState(view->state());
    }
    emit changed();
  });
}

void FigureView::setFigure(const Figure& figure) {
  const std::size_t count = figure.panels.size();
  while (views_.size() < count) addView();
  // A zoom belongs to the quantities on the axes.
  if (std::exchange(name_, figure.name) != figure.name) resetZoom();
  if (std::exchange(shown_, count) != count) {
    const int columns = count > 4 ? 3 : 2;
    for (int k = 0; k < std::ssize(views_); ++k) {
      grid_->removeWidget(views_[k]);
      if (std::cmp_less(k, count)) grid_->addWidget(views_[k], k / columns, k % columns);
      views_[k]->setVisible(std::cmp_less(k, count));
      if (k > 0) views_[k]->setState(first().state());
    }
  }
  for (std::size_t panel = 0; panel < count; ++panel) views_[panel]->setFigure(figure, panel);
  emit changed();
}

void FigureView::setLimits(const Limits& limits) {
  for (PlotView* view : views_) view->setLimits(limits);
}

void FigureView::setMarks(const std::optional<PointId>& selected, const std::vector<PointId>& pins) {
  for (PlotView* view : views_) view->setMarks(selected, pins);
}

void FigureView::resetZoom() { first().resetZoom(); }

}  // namespace smop
