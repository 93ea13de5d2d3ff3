#pragma once

#include <QCheckBox>
#include <QJsonObject>

#include "ui/results/plot_stage.h"
#include "ui/results/point_card.h"
#include "ui/results/point_details.h"
#include "ui/results/scene_feed.h"

namespace smop {

/// The leading run's answer: one front, and the point that is chosen on it.
class ResultPage : public QWidget {
  Q_OBJECT

 public:
  ResultPage(RunListModel& runs, PointDisplayModel& display, const std::shared_ptr<DatasetCache>& cache);

  PlotStage& stage() { return *stage_; }
  /// Of any run, which then leads. The page must be in view.
  void select(const PointId& point);

  void saveView(QJsonObject& view) const;
  void restoreView(const QJsonObject& view);

 signals:
  void tradeOffRequested(const smop::RunSpec& spec);

 protected:
  bool event(QEvent* event) override;

 private:
  void connectCard();
  QWidget* makeMeasureControls();
  void followRuns();
  void offerViews();
  void offerMeasures();
  void refresh();
  void edit(const std::function<void(Choice&)>& change);
  void step(int steps);
  void pin();
  void prepare(Figure& figure);
  SceneRequest describeScene() const;

  RunListModel& runs_;
  PointDisplayModel& display_;
  ShownRun run_;  ///< Without a result when there is nothing to show.
  Chosen chosen_;
  int newestId_ = 0;  ///< Of the runs that have led.
  QLabel* answer_;
  QLabel* remarks_;
  QLabel* whichPoint_;
  PlotStage* stage_;
  QComboBox* xMeasure_;
  QComboBox* yMeasure_;
  QCheckBox* heldOut_;
  QWidget* measureControls_;
  PointCard* card_;
  PointDetails* details_;
  QToolButton* detailsFold_;
  SceneFeed* feed_;
};

}  // namespace smop
