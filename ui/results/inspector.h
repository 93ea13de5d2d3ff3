#pragma once

#include <QCheckBox>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QPushButton>

#include "ui/charts/figure_view.h"
#include "ui/results/point_details.h"

namespace smop {

/// The page for choosing one point of the leading run: rules that pick one, linked plots, and its details.
class Inspector : public QWidget {
  Q_OBJECT

 public:
  Inspector(RunListModel& runs, PointDisplayModel& display, const std::shared_ptr<DatasetCache>& cache);
  void select(const PointId& point);
  /// Along the points that the filter leaves.
  void step(int steps);

  QJsonObject saveView() const;
  void restoreView(const QJsonObject& view);

 signals:
  void selectionChanged(const std::optional<smop::PointId>& point);

 protected:
  void showEvent(QShowEvent* event) override;

 private:
  QWidget* makePickRow();
  QWidget* makeAxisRow();
  void offerMeasures(const RunResult& result);
  void followLeadingRun();
  void setSelection(const std::optional<PointRef>& point, const std::string& how = {});
  void pick(const std::string& rule, const std::string& how);
  Index chosenMethod() const { return method_->currentData().toInt(); }
  std::vector<Index> pointsLeft(Index method) const;
  std::string selectionName() const;
  void requestPlots();

  RunListModel& runs_;
  const PointDisplayModel& display_;
  ShownRun run_;  ///< Without a result when there is nothing to inspect.
  std::optional<PointRef> selected_;
  std::string how_;                ///< The rule that chose the point, if any.
  std::optional<TradeOff> focus_;  ///< Of the gap that this rule limits.
  FigureView* front_;
  FigureView* second_;
  PointDetails* details_;
  QComboBox* method_;
  QComboBox* gap_;
  QDoubleSpinBox* limit_;
  QComboBox* xMeasure_;
  QComboBox* yMeasure_;
  QCheckBox* heldOut_;
  QWidget* pickRow_ = nullptr;
  QWidget* dataPicks_ = nullptr;
  QWidget* axisRow_ = nullptr;
  QPushButton* applyModel_ = nullptr;
  QPushButton* exportModel_ = nullptr;
  bool plotsAreStale_ = false;
  BackgroundJob plotting_{this};
};

}  // namespace smop
