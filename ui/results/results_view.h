#pragma once

#include <QComboBox>
#include <QTabWidget>
#include <QTableView>

#include "ui/common/background_job.h"
#include "ui/models/cell_table_model.h"
#include "ui/models/run_list_model.h"
#include "ui/plots/figure_view.h"
#include "ui/plots/scene.h"
#include "ui/results/inspector.h"
#include "ui/results/timeline.h"

namespace smop {

/// The pages of plots, the timeline and the metrics of the shown runs.
class ResultsView : public QWidget {
  Q_OBJECT

 public:
  ResultsView(RunListModel& runs, const std::shared_ptr<DatasetCache>& cache);

  QTabWidget& pages() { return *pages_; }
  Timeline& timeline() { return *timeline_; }
  /// Of all shown fronts, at the timeline's step.
  TextTable metrics() const { return metricsTable(scene_.task, scene_.scores); }
  void exportFrontPlot();

 signals:
  void inspectorOpened();

 private:
  void requestScene();
  void present(Scene scene);
  void presentMetrics();
  PlotView* addPlot(const char* name, Plot Scene::* source);

  RunListModel& runs_;
  Scene scene_;
  std::vector<int> shownIds_;
  bool isStale_ = false;
  std::vector<std::pair<PlotView*, Plot Scene::*>> plots_;
  QTabWidget* pages_;
  FigureView* fronts_;
  Inspector* inspector_;
  QWidget* costPage_ = nullptr;
  QComboBox* layout_;
  QComboBox* abscissa_;
  Timeline* timeline_;
  CellTableModel* metrics_;
  QTableView* metricsView_;
  QLabel* caution_;
  BackgroundJob building_;
};

}  // namespace smop
