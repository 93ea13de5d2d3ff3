#pragma once

#include <QLabel>
#include <QTabWidget>
#include <QTableView>

#include "core/run/problem_loader.h"
#include "ui/common/background_job.h"
#include "ui/models/run_list_model.h"
#include "ui/results/chosen.h"
#include "ui/results/point_tables.h"

namespace smop {

/// The tables that fold away under the result: the chosen point's groups, gaps and variables, all points, and the pins.
class PointDetails : public QTabWidget {
  Q_OBJECT

 public:
  enum Tab : std::uint8_t { kGroups, kGaps, kVariables, kAllPoints, kPins };

  PointDetails(RunListModel& runs, std::shared_ptr<DatasetCache> cache);
  void present(const ShownRun& run, const Chosen& chosen);

 signals:
  void picked(const smop::PointId& point);

 private:
  QWidget* makePinsPage();
  void presentPoint(const Chosen& chosen);
  void highlightChosenRow();
  void findLossIntervals(PointRef point);
  std::vector<Pin> pins() const;

  RunListModel& runs_;
  std::shared_ptr<DatasetCache> cache_;
  ShownRun run_;
  Chosen chosen_;
  std::vector<Pin> tabulatedPins_;
  QLabel* explanation_;
  CellTableModel* groups_;
  CellTableModel* gaps_;
  CellTableModel* coefficients_;
  CellTableModel* constraints_;
  CellTableModel* points_;
  CellTableModel* pins_;
  QTableView* constraintsView_;
  QTableView* pointsView_;
  BackgroundJob intervals_{this};
};

}  // namespace smop
