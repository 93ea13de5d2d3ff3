#pragma once

#include <QLabel>
#include <QTabWidget>
#include <QTableView>

#include "core/fairness/explanation.h"
#include "core/run/problem_loader.h"
#include "ui/common/background_job.h"
#include "ui/models/run_list_model.h"
#include "ui/results/point_tables.h"

namespace smop {

/// The tables under the inspector's plots: the selected point's groups and coefficients, all points, and the pins.
class PointDetails : public QWidget {
  Q_OBJECT

 public:
  PointDetails(RunListModel& runs, std::shared_ptr<DatasetCache> cache);

  /// `listed` are the points of its front that the filter leaves. `focus` is of the gap that it was picked by.
  void present(const std::optional<PointId>& selected, std::vector<Index> listed, std::optional<TradeOff> focus);
  QTabWidget& tabs() { return *tabs_; }
  void pinSelected(const std::string& name);

 signals:
  void picked(const smop::PointId& point);

 private:
  QWidget* makePinsPage();
  void presentExplanation(const Explanation& explanation);
  void presentPins();
  void highlightSelectedRow();
  void findLossIntervals(const SharedResult& result, PointRef point);

  RunListModel& runs_;
  std::shared_ptr<DatasetCache> cache_;
  std::optional<PointId> selected_;
  SharedResult result_;
  std::vector<Index> listed_;
  TextTable pinTable_;
  std::vector<std::pair<int, std::size_t>> pinOfRow_;  ///< The run's id and the pin's place in it.
  QLabel* headline_;
  QLabel* explanation_;
  QLabel* warnings_;
  QTabWidget* tabs_;
  CellTableModel* groups_;
  CellTableModel* coefficients_;
  CellTableModel* constraints_;
  CellTableModel* points_;
  CellTableModel* pins_;
  QTableView* constraintsView_;
  QTableView* pointsView_;
  BackgroundJob intervals_{this};
};

}  // namespace smop
