#pragma once

#include <QMainWindow>
#include <QProgressBar>

#include "ui/common/banner.h"
#include "ui/control/assessor.h"
#include "ui/control/recovery.h"
#include "ui/control/workspace_files.h"
#include "ui/results/results_view.h"
#include "ui/setup/problem_chooser.h"
#include "ui/setup/run_list_panel.h"

namespace smop {

/// Owns the models and controllers, and wires them to the panels. main_window_menus.cpp has its menus.
class MainWindow : public QMainWindow {
  Q_OBJECT

 public:
  /// Zero threads means all cores.
  explicit MainWindow(int threads = 0);
  ~MainWindow() override;

  void setSpec(RunSpec spec);
  /// A workspace, or else a data file.
  void openFile(const QString& path);
  void offerRecovery(bool withSetUp = true) { recovery_.recoverLeftovers(withSetUp); }

  const RunListModel& runs() const { return runs_; }
  RunController::State runState() const { return controller_.state(); }

 protected:
  void closeEvent(QCloseEvent* event) override;
  void dragEnterEvent(QDragEnterEvent* event) override;
  void dropEvent(QDropEvent* event) override;

 private:
  void addDocks();
  void connectStatus();
  void startRun(bool paused);
  void reviewSetUpFault();
  void showProgress(const QString& status, double share);

  QAction* addCommand(QMenu* menu, const char* name, const QString& text, const QKeySequence& key,
                      const std::function<void()>& act);
  void addFileMenu();
  void addRunControls();
  void addViewMenu();
  void addStudyMenu();
  void addHelpMenu();

  int threads_;
  std::shared_ptr<DatasetCache> cache_ = std::make_shared<DatasetCache>();
  SpecModel spec_;
  RunListModel runs_;
  RunController controller_;
  Assessor assessor_;
  WorkspaceFiles files_;
  Recovery recovery_;
  QToolBar* toolbar_;
  Banner* banner_;
  ProblemChooser* problems_;
  RunListPanel* runList_;
  ResultsView* results_;
  QLabel* status_;
  QProgressBar* progress_;
  QString lastOutcome_;
  QString setUpFault_;  ///< What the banner last said was wrong with the set-up.
  bool mayClose_ = false;
};

}  // namespace smop
