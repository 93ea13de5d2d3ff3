#include <QActionGroup>
#include <QApplication>
#include <QDockWidget>
#include <QFile>
#include <QMenuBar>
#include <QMessageBox>
#include <QTextBrowser>
#include <QToolBar>

#include "core/loss/kernels.h"
#include "ui/common/file_dialogs.h"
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
  dialog->resize(680, 620);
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
  addCommand(menu, "openDataFile", tr("Open &data…"), QKeySequence::Open, [this] { problems_->askForDataFile(); });
  addCommand(menu, "openProblemFile", tr("Open &problem…"), {}, [this] { problems_->editor().askForFile(); });
  addCommand(menu, "importFront", tr("&Import another tool's front…"), {}, [this] { importFronts(this, runs_); });
  addCommand(menu, "applySavedModel", tr("Apply a saved &model…"), {}, [this] { applySavedModel(this); });
  menu->addSeparator();
  addCommand(menu, "newWorkspace", tr("&New workspace"), QKeySequence::New, [this] { files_.startNew(); });
  addCommand(menu, "openWorkspace", tr("&Open workspace…"), Qt::CTRL | Qt::SHIFT | Qt::Key_O, [this] {
    if (const QString path = askOpenPath(this, tr("Open workspace"), {tr("Workspaces (*.smop)")}); !path.isEmpty())
      files_.open(path);
  });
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

  QMenu* exports = menu->addMenu(tr("&Export"));
  exports->setObjectName("exports");
  addCommand(exports, "exportFront", tr("&Front plot…"), {}, [this] { results_->exportFrontPlot(); });
  addCommand(exports, "exportMetrics", tr("&Metrics as shown…"), {},
             [this] { exportTable(this, results_->metrics(), "metrics"); });
  QMenu* single = exports->addMenu(tr("One &CSV file"));
  single->setObjectName("csvExports");
  connect(single, &QMenu::aboutToShow, this, [this, single] { listCsvExports(*single, this, runs_); });
  QAction* all = addCommand(exports, "exportAll", tr("&All CSV files and plots to a folder…"),
                            Qt::CTRL | Qt::SHIFT | Qt::Key_E, [this] {
                              results_->timeline().goToEnd();
                              exportShownRuns(this, runs_, results_->display());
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
  menu->addSeparator();
  addCommand(menu, "quit", tr("&Quit"), Qt::CTRL | Qt::Key_Q, [this] { close(); });
}

void MainWindow::addRunControls() {
  using State = RunController::State;
  QMenu* menu = menuBar()->addMenu(tr("&Run"));
  QAction* run = addCommand(menu, "run", tr("&Run"), Qt::Key_F5, [this] {
    controller_.state() == State::Paused ? controller_.setPaused(false) : startRun(false);
  });
  QAction* anew = addCommand(menu, "runAnew", tr("&New run"), Qt::SHIFT | Qt::Key_F5, [this] { startRun(false); });
  QAction* pause = addCommand(menu, "pause", tr("&Pause"), Qt::Key_F6,
                              [this] { controller_.setPaused(controller_.state() != State::Paused); });
  QAction* step = addCommand(menu, "step", tr("S&tep"), Qt::Key_F7,
                             [this] { controller_.state() == State::Idle ? startRun(true) : controller_.step(); });
  QAction* stop = addCommand(menu, "stop", tr("&Stop"), Qt::Key_F8, [this] {
    controller_.stop();
    assessor_.job().requestStop();
  });
  menu->addSeparator();
  menu->addActions(runList_->actions());
  pause->setCheckable(true);
  anew->setToolTip(tr("Stop the paused run, and start one with the set-up as it is now (Shift+F5)"));
  const auto refresh = [=, this] {
    const State state = controller_.state();
    run->setText(state == State::Paused ? tr("&Resume") : tr("&Run"));
    run->setToolTip(state == State::Paused ? tr("Resume the paused run (F5)") : tr("Run (F5)"));
    anew->setEnabled(state == State::Paused);
    pause->setEnabled(state == State::Running || state == State::Paused);
    pause->setChecked(state == State::Paused);
    stop->setEnabled(state != State::Idle || assessor_.job().isRunning());
  };
  connect(&controller_, &RunController::stateChanged, this, refresh);
  connect(&assessor_.job(), &BackgroundJob::progressed, this, refresh);
  connect(&assessor_.job(), &BackgroundJob::ended, this, refresh);
  refresh();

  QToolBar* bar = toolbar_;
  bar->setObjectName("toolbar");
  bar->setMovable(false);
  bar->setIconSize({16, 16});
  bar->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
  for (const auto& [action, glyph] :
       {std::pair(run, Glyph::Play), {pause, Glyph::Pause}, {step, Glyph::Step}, {stop, Glyph::Stop}}) {
    action->setIcon(iconOf(glyph));
    bar->addAction(action);
  }
  bar->addAction(anew);
  // As wide as it will ever be, so that Pause does not move from under the pointer.
  bar->widgetForAction(run)->setMinimumWidth(bar->widgetForAction(run)->sizeHint().width() +
                                             fontMetrics().horizontalAdvance(tr("Resume")) -
                                             fontMetrics().horizontalAdvance(tr("Run")));
  bar->addSeparator();
  QComboBox* speed = comboBox("speed", tr("Speed"), {tr("Slow"), tr("Watchable"), tr("Full speed")});
  speed->setToolTip(
      tr("Holds a fast run back so that you can follow it. The times shown are the solver's own at any speed."));
  connect(speed, &QComboBox::currentIndexChanged, this, [this](int index) {
    const double seconds = std::array{0.8, 0.15, 0.0}[index];
    controller_.setSecondsPerRound(seconds);
    results_->timeline().setSecondsPerRound(seconds);
  });
  speed->setCurrentIndex(1);
  bar->addWidget(speed);
  bar->addSeparator();
  bar->addAction(findChild<QMenu*>("exports")->menuAction());
  qobject_cast<QToolButton*>(bar->widgetForAction(bar->actions().back()))->setPopupMode(QToolButton::InstantPopup);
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
  addCommand(menu, "resumeStudy", tr("&Resume a study…"), {}, [this] { resumeStudy(this, threads_, false); });
  addCommand(menu, "collectStudy", tr("&Collect a study's results…"), {},
             [this] { resumeStudy(this, threads_, true); });
  menu->addSeparator();
  addCommand(menu, "reproduce", tr("Reproduce the &paper…"), {}, [this] { reproducePaperInto(this, threads_); });
}

void MainWindow::addViewMenu() {
  QMenu* menu = menuBar()->addMenu(tr("&View"));
  for (int page = 0; page < results_->pages().count(); ++page) {
    menu->addAction(results_->pages().tabText(page), QKeySequence(QString("Ctrl+%1").arg(page + 1)), this,
                    [this, page] { results_->goToPage(page); });
  }
  menu->addSeparator();
  for (const QDockWidget* dock : findChildren<QDockWidget*>()) menu->addAction(dock->toggleViewAction());
  menu->addSeparator();
  auto* themes = new QActionGroup(this);
  const QString saved = Preferences().value("theme", "system").toString();
  for (const auto& [theme, name, text] : {std::tuple(Theme::System, "system", tr("S&ystem colours")),
                                          {Theme::Light, "light", tr("&Light")},
                                          {Theme::Dark, "dark", tr("&Dark")}}) {
    QAction* action = themes->addAction(addCommand(menu, name, text, {}, [chosen = theme, key = name] {
      applyTheme(chosen);
      Preferences().setValue("theme", key);
    }));
    action->setCheckable(true);
    action->setChecked(saved == name);
    if (saved == name) applyTheme(theme);
  }
}

void MainWindow::addHelpMenu() {
  QMenu* menu = menuBar()->addMenu(tr("&Help"));
  addCommand(menu, "help", tr("&Terms and keys"), Qt::Key_F1, [this] { showHelp(this); });
  addCommand(menu, "about", tr("&About"), {}, [this] {
    QMessageBox::about(this, tr("About SMOP Explorer"),
                       tr("SMOP Explorer %1\n\nImplements \"SMOP: Stochastic trust region method for multi-objective "
                          "problems\" by Krejić, Krklec Jerinkić and Rutešić.\n\n"
                          "Vector instructions in use: %2.\nBuilt with Qt and Qt Charts, which is under the GPLv3.")
                           .arg(QApplication::applicationVersion(), kernels::instructionSet()));
  });
}

}  // namespace smop
