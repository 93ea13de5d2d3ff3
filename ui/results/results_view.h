#pragma once

#include <QComboBox>
#include <QTabWidget>
#include <deque>

#include "ui/charts/figure_view.h"
#include "ui/common/background_job.h"
#include "ui/control/run_controller.h"
#include "ui/results/display_controls.h"
#include "ui/results/inspector.h"
#include "ui/results/metrics_panel.h"
#include "ui/results/timeline.h"

namespace smop {

/// The pages of plots, the timeline and the metrics of the shown runs. results_pages.cpp lays the pages out.
class ResultsView : public QWidget {
  Q_OBJECT

 public:
  ResultsView(RunListModel& runs, const std::shared_ptr<DatasetCache>& cache);

  QTabWidget& pages() { return *pages_; }
  Timeline& timeline() { return *timeline_; }
  const PointDisplay& display() const { return display_->display(); }
  /// Of all shown fronts, at the timeline's moment.
  TextTable metrics() const { return metricsTable(scene_.task, scene_.scores); }
  bool isUpToDate() const { return !building_.isRunning() && !presenting_.isActive(); }
  void exportFrontPlot();

  /// The keyboard goes there too.
  void goToPage(int page);
  /// Leaves a page that has nothing to show of a live run.
  void showRace();
  void setLiveReadings(const Readings& readings);

  QJsonObject saveView() const;
  void restoreView(const QJsonObject& view);
  QJsonObject saveSplitters() const;
  void restoreSplitters(const QJsonObject& states);

 signals:
  void inspectorOpened();

 private:
  enum Page : std::uint8_t { kOverview, kConvergence, kCost, kChoosing, kExploring };

  struct Slot {
    Page page;
    View view;
    FigureView* widget;
  };

  FigureView* addPlot(Page page, const char* name, View view);
  QWidget* makeOverview();
  QWidget* makeExploringPage();
  void addPages();
  void followPage();
  void offerLayouts();
  View viewOf(const Slot& slot) const;
  bool tradesAGap() const;

  void followShownRuns();
  void requestScene();
  void presentNextPart();
  void presentVerdict();

  RunListModel& runs_;
  PointDisplayModel* display_;
  std::shared_ptr<Scorekeeper> scorekeeper_ = std::make_shared<Scorekeeper>();
  Scene scene_;
  Readings liveReadings_{kInfinity, kInfinity, kInfinity};
  std::vector<int> shownIds_;
  bool isStale_ = false;
  std::vector<Slot> slots_;
  std::deque<Slot> waiting_;  ///< Those that have yet to get their figure of the scene.
  QTimer presenting_;
  QTabWidget* pages_;
  Inspector* inspector_;
  FigureView* fronts_ = nullptr;
  FigureView* distances_ = nullptr;
  QComboBox* layout_;
  QComboBox* abscissa_;
  QCheckBox* realGap_;
  DisplayControls* displayControls_;
  QLabel* verdict_;
  QLabel* remarks_;
  QLabel* reference_;
  Timeline* timeline_;
  MetricsPanel* metrics_;
  QLabel* caution_;
  BackgroundJob building_;
};

}  // namespace smop
