#pragma once

#include <QWidget>

#include "ui/charts/figure_view.h"
#include "ui/common/background_job.h"
#include "ui/plots/scene.h"

namespace smop {

/// Keeps a page's figures up to date: it builds their scene on a worker, and hands them over one to a turn of the
/// event loop. Requests that arrive meanwhile collapse into one, so a fast run cannot queue up work.
class SceneFeed : public QObject {
  Q_OBJECT

 public:
  /// `describe` says what is wanted now, with a view for each of the figures. It is asked only while the page is in
  /// view.
  SceneFeed(QWidget* page, std::vector<FigureView*> figures, std::function<SceneRequest()> describe);

  void request();
  /// Drops the scene that is on its way, and the figures' zoom.
  void restart();
  const Scene& scene() const { return scene_; }
  bool isUpToDate() const { return !building_.isRunning() && !presenting_.isActive(); }

 signals:
  /// The figure is about to be shown, and may still be changed.
  void preparing(std::size_t number, smop::Figure& figure);
  void presented(const smop::SceneRequest& request);

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  void presentNextPart();

  QWidget* page_;
  std::vector<FigureView*> figures_;
  std::function<SceneRequest()> describe_;
  std::shared_ptr<Scorekeeper> scorekeeper_ = std::make_shared<Scorekeeper>();
  SceneRequest request_;
  Scene scene_;
  std::size_t presented_ = 0;
  bool isStale_ = false;
  QTimer presenting_;
  BackgroundJob building_;
};

}  // namespace smop
