#include "ui/results/scene_feed.h"

#include "ui/common/banner.h"

namespace smop {

SceneFeed::SceneFeed(QWidget* page, std::vector<FigureView*> figures, std::function<SceneRequest()> describe)
    : QObject(page), page_(page), figures_(std::move(figures)), describe_(std::move(describe)) {
  page->installEventFilter(this);
  connect(&building_, &BackgroundJob::failed, this, [page](const QString& message) { Banner::of(page).warn(message); });
  connect(&building_, &BackgroundJob::ended, this, [this] {
    if (isStale_) request();
  });
  // Other events, and the painting of one plot, get their turn before the next plot is laid out.
  presenting_.setInterval(2);
  connect(&presenting_, &QTimer::timeout, this, &SceneFeed::presentNextPart);
}

bool SceneFeed::eventFilter(QObject* /*watched*/, QEvent* event) {
  if (event->type() == QEvent::Show) request();
  return false;
}

void SceneFeed::request() {
  isStale_ = !isUpToDate();
  if (isStale_ || !page_->isVisible()) return;
  request_ = describe_();
  request_.isForWindow = true;
  building_.start([request = request_, scorekeeper = scorekeeper_](
                      const Monitor& monitor) { return buildScene(request, *scorekeeper, monitor.execution); },
                  [this](Scene scene) {
                    scene_ = std::move(scene);
                    presented_ = 0;
                    presenting_.start();
                  });
}

void SceneFeed::restart() {
  building_.abandon();
  presenting_.stop();
  for (FigureView* figure : figures_) figure->resetZoom();
}

void SceneFeed::presentNextPart() {
  if (presented_ < figures_.size()) {
    Figure figure = scene_.figures.at(request_.views.at(presented_));
    emit preparing(presented_, figure);
    figures_[presented_++]->setFigure(figure);
    return;
  }
  presenting_.stop();
  emit presented(request_);
  if (isStale_) request();
}

}  // namespace smop
