#include <QActionGroup>
#include <QApplication>
#include <QFile>
#include <QMenuBar>
#include <QMessageBox>
#include <QTextBrowser>

#include "core/loss/kernels.h"
#include "ui/charts/export_dialog.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/icons.h"
#include "ui/common/preferences.h"
#include "ui/common/theme.h"
#include "ui/common/widgets.h"
#include "ui/control/file_exchange.h"
#include "ui/dialogs/front_dialog.h"
#include "ui/dialogs/prediction_dialog.h"
#include "ui/dialogs/study_dialog.h"
#include "ui/main_window.h"

namespace smop {
namespace {

void showHelp(QWidget* parent) {
  QFile file(":/smop/help.md");
  file.open(QIODevice::ReadOnly);
  auto* dialog = new QDialog(parent);
  dialog->setWindowTitle(QObject::tr("Help"));
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  auto* text = new QTextBrowser;
  text->setAccessibleName(dialog->windowTitle());
  text->document()->setDocumentMargin(14);
  text->setMarkdown(QString::fromUtf8(file.readAll()));
  (new QVBoxLayout(dialog))->addWidget(text);
  dialog->resize(QSize(680, 620).boundedTo(parent->size()));
  dialog->show();
}

}  // namespace

QAction* MainWindow::addCommand(QMenu* menu, const char* name, const QString& text, const QKeySequence& key,
                                const std::function<void()>& act) {
  QAction* action = menu->addAction(text, key, this, act);
  action->setObjectName(name);
  if (!key.isEmpty()) action->setToolTip(action->toolTip() + " (" + key.toString(QKeySequence::NativeText) + ")");
  return action;
}

void MainWindow::addFileMenu() {
  QMenu* menu = menuBar()->addMenu(tr("&File"));
  addCommand(menu, "newWorkspace", tr("&New workspace"), QKeySequence::New, [this] { files_.startNew(); });
  addCommand(menu, "open", tr("&Open…"), QKeySequence::Open, [this] { askForAnyFile(); });
  QMenu* recent = menu->addMenu(tr("Open &recent"));
  recent->setObjectName("recent");
  connect(recent, &QMenu::aboutToShow, this, [this, recent] {
    recent->clear();
    for (const QString& path : Preferences().recentFiles())
      recent->addAction(menuText(path), this, [this, path] { openFile(path); });
    if (recent->isEmpty()) recent->addAction(tr("No files yet"))->setEnabled(false);
  });
  addCommand(menu, "save", tr("&Save workspace"), QKeySequence::Save, [this] { files_.save(); });
  addCommand(menu, "saveAs", tr("Save workspace &as…"), Qt::CTRL | Qt::SHIFT | Qt::Key_S, [this] { files_.saveAs(); });
  menu->addSeparator();

  // For a file that Open would take for something else.
  addCommand(menu, "openDataFile", tr("Import &data…"), {},
             [this] { opener_.openDataFile(askOpenPath(this, tr("Open a data file"), {})); });
  addCommand(menu, "importFront", tr("&Import another tool's front…"), {},
             [this] { importFronts(this, askOpenPath(this, tr("Import a front"), {}), runs_); });
  addCommand(menu, "applySavedModel", tr("Apply a saved &model…"), {},
             [this] { applySavedModel(this, askOpenPath(this, tr("Open a model"), {tr("Models (*.json)")})); });
  addExportMenu(menu);
  menu->addSeparator();
  addCommand(menu, "quit", tr("&Quit"), Qt::CTRL | Qt::Key_Q, [this] { close(); });
}

void MainWindow::addExportMenu(QMenu* file) {
  QMenu* exports = file->addMenu(tr("&Export"));
  exports->setObjectName("exports");
  exportsPlot_ = addCommand(exports, "exportFront", tr("The large &plot…"), {}, [this] {
    const PlotView& plot = largePlot();
    if (!plot.plot().series.empty()) exportFigure(this, plot.figure(), plot.state());
  });
  addCommand(exports, "exportMetrics", tr("&Metrics as shown…"), {}, [this] { compare_->exportMetrics(); });
  QMenu* single = exports->addMenu(tr("One &CSV file"));
  single->setObjectName("csvExports");
  connect(single, &QMenu::aboutToShow, this, [this, single] { listCsvExports(*single, this, runs_); });
  QAction* all = addCommand(exports, "exportAll", tr("&All CSV files and plots to a folder…"),
                            Qt::CTRL | Qt::SHIFT | Qt::Key_E, [this] {
                              compare_->timeline().goToEnd();
                              exportShownRuns(this, runs_, display_.display());
                            });
  const auto enableExports = [this, exports, single, all] {
    exports->menuAction()->setEnabled(runs_.leading() != nullptr);
    const bool showsLiveRun =
        std::ranges::any_of(runs_.entries(), [](const auto& entry) { return entry.isLive && entry.run.shown; });
    single->menuAction()->setEnabled(runs_.leading() && !runs_.leading()->isLive);
    all->setEnabled(runs_.leading() && !showsLiveRun);
  };
  connect(&runs_, &RunListModel::changed, this, enableExports);
  enableExports();
  header_->setExportMenu(exports);
}

void MainWindow::addRunMenu() {
  using State = RunController::State;
  QMenu* menu = menuBar()->addMenu(tr("&Run"));
  QAction* run = addCommand(menu, "run", tr("&Run"), Qt::Key_F5, [this] {
    if (controller_.state() == State::Paused) return controller_.setPaused(false);
    currentScreen() == Screen::Start ? compareAsInThePaper() : launcher_.runAgain();
  });
  QAction* anew = addCommand(menu, "runAnew", tr("&New run"), Qt::SHIFT | Qt::Key_F5, [this] { launcher_.runAgain(); });
  QAction* pause = addCommand(menu, "pause", tr("&Pause"), Qt::Key_F6,
                              [this] { controller_.setPaused(controller_.state() != State::Paused); });
  QAction* step = addCommand(menu, "step", tr("S&tep"), Qt::Key_F7, [this] {
    controller_.state() == State::Idle ? launcher_.runAgain(true) : controller_.step();
  });
  QAction* stop = addCommand(menu, "stop", tr("&Stop"), Qt::Key_F8, [this] {
    controller_.stop();
    assessor_.job().requestStop();
  });
  for (QAction* action : {pause, step, stop}) action->setIcon(iconOf(action->objectName()));
  header_->setRunActions(run, {pause, step, stop});
  menu->addSeparator();
  auto* speeds = new QActionGroup(this);
  for (const auto& [name, text, seconds] : {std::tuple("slow", tr("S&low"), 0.8),
                                            {"watchable", tr("&Watchable"), 0.15},
                                            {"fullSpeed", tr("&Full speed"), 0.0}}) {
    speeds
        ->addAction(addCommand(menu, name, text, {},
                               [this, pace = seconds] {
                                 secondsPerRound_ = pace;
                                 applyPace();
                               }))
        ->setCheckable(true);
  }
  speeds->actions()[1]->trigger();
  menu->addSeparator();
  menu->addActions(runList_->actions());
  const auto refresh = [=, this] {
    const State state = controller_.state();
    run->setText(state == State::Paused ? tr("&Resume") : tr("&Run"));
    run->setToolTip(state == State::Paused ? tr("Resume the paused run (F5)") : tr("Run (F5)"));
    anew->setEnabled(state == State::Paused);
    pause->setEnabled(state == State::Running || state == State::Paused);
    stop->setEnabled(state != State::Idle || assessor_.job().isRunning());
  };
  connect(&controller_, &RunController::stateChanged, this, refresh);
  connect(&assessor_.job(), &BackgroundJob::progressed, this, refresh);
  connect(&assessor_.job(), &BackgroundJob::ended, this, refresh);
  refresh();
}

void MainWindow::addStudyMenu() {
  QMenu* menu = menuBar()->addMenu(tr("&Study"));
  addCommand(menu, "newStudy", tr("&New study…"), {}, [this] {
    const auto* earlier = findChild<StudyDialog*>();
    auto* dialog = new StudyDialog(spec_.spec(), threads_, this);
    if (earlier != nullptr) dialog->takeOverFrom(*earlier);
    delete earlier;
    dialog->open();
  });
  const auto resume = [this](bool collectsOnly) {
    resumeStudy(this, askFolder(this, tr("The study's folder")), threads_, collectsOnly);
  };
  addCommand(menu, "resumeStudy", tr("&Resume a study…"), {}, [resume] { resume(false); });
  addCommand(menu, "collectStudy", tr("&Collect a study's results…"), {}, [resume] { resume(true); });
  menu->addSeparator();
  addCommand(menu, "reproduce", tr("Reproduce the &paper…"), {}, [this] { reproducePaperInto(this, threads_); });
}

void MainWindow::addViewMenu() {
  QMenu* menu = menuBar()->addMenu(tr("&View"));
  for (const auto& [screen, text] :
       {std::pair(Screen::Start, tr("&Start")), {Screen::Compare, tr("&Compare")}, {Screen::Result, tr("&Result")}}) {
    menu->addAction(text, QKeySequence(QString("Ctrl+%1").arg(static_cast<int>(screen) + 1)), this,
                    [this, to = screen] {
                      goTo(to);
                      mainControl().clearFocus();
                      mainControl().setFocus(Qt::ShortcutFocusReason);
                    });
  }
  menu->addSeparator();
  showsSetUp_ = addCommand(menu, "showSetUp", tr("Set-&up"), Qt::Key_F9, [this] { goTo(currentScreen()); });
  showsSetUp_->setCheckable(true);
  showsSetUp_->setChecked(true);
  menu->addSeparator();
  auto* themes = new QActionGroup(this);
  for (const auto& [theme, name, text] : {std::tuple(Theme::System, "system", tr("As the s&ystem")),
                                          {Theme::Light, "light", tr("&Light")},
                                          {Theme::Dark, "dark", tr("&Dark")}}) {
    QAction* action = themes->addAction(addCommand(menu, name, text, {}, [chosen = theme, key = name] {
      applyTheme(chosen);
      Preferences().setValue("theme", key);
    }));
    action->setCheckable(true);
    action->setChecked(theme == firstTheme_);
  }
}

void MainWindow::addHelpMenu() {
  QMenu* menu = menuBar()->addMenu(tr("&Help"));
  addCommand(menu, "help", tr("&Methods, terms and keys"), Qt::Key_F1, [this] { showHelp(this); });
  addCommand(menu, "about", tr("&About"), {}, [this] {
    QMessageBox::about(this, tr("About SMOP Explorer"),
                       tr("SMOP Explorer %1\n\nImplements \"SMOP: Stochastic trust region method for multi-objective "
                          "problems\" by Krejić, Krklec Jerinkić and Rutešić.\n\n"
                          "Vector instructions in use: %2.\nBuilt with Qt and Qt Charts, which is under the GPLv3.")
                           .arg(QApplication::applicationVersion(), kernels::instructionSet()));
  });
}

}  // namespace smop
