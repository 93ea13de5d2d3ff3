#pragma once

#include <QJsonObject>

#include "ui/control/run_controller.h"
#include "ui/results/metrics_panel.h"
#include "ui/results/plot_stage.h"
#include "ui/results/scene_feed.h"
#include "ui/results/timeline.h"

namespace smop {

/// The shown runs against each other at equal cost: who is ahead, their fronts, ω, sample sizes and metrics.
class ComparePage : public QWidget {
  Q_OBJECT

 public:
  ComparePage(RunListModel& runs, PointDisplayModel& display);

  Timeline& timeline() { return *timeline_; }
  PlotStage& stage() { return *stage_; }
  void setLiveReadings(const Readings& readings);
  /// Of all shown fronts, at the timeline's moment.
  void exportMetrics();

  void saveView(QJsonObject& view) const;
  void restoreView(const QJsonObject& view);

 signals:
  void picked(const smop::PointId& point);

 private:
  SceneRequest describeScene() const;
  void followRuns();
  void present(const SceneRequest& request);

  RunListModel& runs_;
  PointDisplayModel& display_;
  QLabel* verdict_;
  QLabel* remarks_;
  FigureView* omega_;
  FigureView* sampleSize_;
  QWidget* smallPlots_;
  PlotStage* stage_;
  Timeline* timeline_;
  MetricsPanel* metrics_;
  SceneFeed* feed_;
  Readings liveReadings_{kInfinity, kInfinity, kInfinity};
  std::vector<int> shownIds_;
};

}  // namespace smop
