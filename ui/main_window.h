#pragma once

#include <QMainWindow>
#include <QStackedWidget>

#include "ui/common/banner.h"
#include "ui/common/theme.h"
#include "ui/control/assessor.h"
#include "ui/control/recovery.h"
#include "ui/control/workspace_files.h"
#include "ui/results/compare_page.h"
#include "ui/results/result_page.h"
#include "ui/setup/problem_opener.h"
#include "ui/setup/run_list_panel.h"
#include "ui/start/start_page.h"
#include "ui/window/header_bar.h"

namespace smop {

/// Owns the models and controllers, and wires them to the screens. main_window_menus.cpp has its menus.
class MainWindow : public QMainWindow {
  Q_OBJECT

 public:
  /// Zero threads means all cores.
  explicit MainWindow(int threads = 0);
  ~MainWindow() override;

  /// And goes to the screen on which its run will be shown.
  void setSpec(RunSpec spec);
  /// As whatever it is.
  void openFile(const QString& path);
  void offerRecovery(bool withSetUp = true) { recovery_.recoverLeftovers(withSetUp); }
  void goTo(Screen screen);

  Screen currentScreen() const { return static_cast<Screen>(screens_->currentIndex()); }
  const RunListModel& runs() const { return runs_; }
  RunController::State runState() const { return controller_.state(); }

 protected:
  void closeEvent(QCloseEvent* event) override;

 private:
  void layOut();
  void connectWaysIn();
  void connectRuns();
  void compareAsInThePaper();
  void askForAnyFile();
  /// Of the screen in view: where the keyboard goes on arriving.
  QWidget& mainControl() const;
  PlotView& largePlot() const;
  void refreshHeader();
  void forgetViews();
  void applyPace();
  QJsonObject saveView() const;
  void restoreView(const QJsonObject& stored);
  QJsonObject saveSplitters() const;
  void restoreSplitters(const QJsonObject& states);

  QAction* addCommand(QMenu* menu, const char* name, const QString& text, const QKeySequence& key,
                      const std::function<void()>& act);
  void addFileMenu();
  void addExportMenu(QMenu* file);
  void addRunMenu();
  void addViewMenu();
  void addStudyMenu();
  void addHelpMenu();

  Theme firstTheme_;  ///< Applied before any widget is made.
  int threads_;
  double secondsPerRound_ = 0;
  std::shared_ptr<DatasetCache> cache_ = std::make_shared<DatasetCache>();
  SpecModel spec_;
  RunListModel runs_;
  PointDisplayModel display_;
  RunController controller_;
  Launcher launcher_;
  Assessor assessor_;
  WorkspaceFiles files_;
  Recovery recovery_;
  ProblemOpener opener_;
  Banner* banner_;
  HeaderBar* header_;
  RunListPanel* runList_;
  QWidget* setUp_;
  QAction* showsSetUp_ = nullptr;
  QAction* exportsPlot_ = nullptr;
  StartPage* start_;
  ComparePage* compare_;
  ResultPage* result_;
  QStackedWidget* screens_;
  QString setUpFault_;  ///< What the banner last said was wrong with the set-up.
  bool mayClose_ = false;
};

}  // namespace smop
