#include "ui/main_window.h"

#include <QCloseEvent>
#include <QFileInfo>
#include <QScreen>

#include "core/io/file_kind.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/preferences.h"
#include "ui/common/widgets.h"
#include "ui/dialogs/front_dialog.h"
#include "ui/dialogs/prediction_dialog.h"
#include "ui/dialogs/study_dialog.h"
#include "ui/models/run_names.h"
#include "ui/results/stored_view.h"
#include "ui/setup/setup_panel.h"
#include "ui/window/drop_catcher.h"

namespace smop {
namespace {

RunSpec papersComparison() {
  RunSpec spec = RunSpec::defaults(Task::Front, Preset::Paper);
  spec.problem.builtIn = "FF1";
  return spec;
}

Screen screenFor(const RunSpec& spec) {
  return spec.methods.size() == 1 && spec.task == Task::Front ? Screen::Result : Screen::Compare;
}

Theme applySavedTheme() {
  const QString saved = Preferences().value("theme").toString();
  const Theme theme = saved == "dark" ? Theme::Dark : saved == "light" ? Theme::Light : Theme::System;
  applyTheme(theme);
  return theme;
}

}  // namespace

MainWindow::MainWindow(int threads)
    : firstTheme_(applySavedTheme()),
      threads_(threads),
      spec_(papersComparison()),
      controller_(runs_, cache_, threads),
      launcher_(spec_, runs_, controller_),
      assessor_(runs_, cache_, threads),
      files_(this, spec_, runs_, controller_,
             {[this] { return saveView(); }, [this](const QJsonObject& view) { restoreView(view); }}),
      recovery_(runs_, files_),
      opener_(spec_, this),
      banner_(new Banner(this)),
      header_(new HeaderBar),
      runList_(new RunListPanel(runs_, spec_)),
      setUp_(makeSetupPanel(spec_, new ProblemPanel(spec_, opener_, cache_, threads), runList_)),
      start_(new StartPage(spec_)),
      compare_(new ComparePage(runs_, display_)),
      result_(new ResultPage(runs_, display_, cache_)),
      screens_(new QStackedWidget) {
  setWindowIcon(QIcon(":/smop/smop.svg"));
  addFileMenu();
  addRunMenu();
  addStudyMenu();
  addViewMenu();
  addHelpMenu();
  layOut();
  connectWaysIn();
  connectRuns();
  goTo(Screen::Start);

  const QSize roomForFrame(16, 48);
  resize(QSize(1360, 860).boundedTo(screen()->availableSize() - roomForFrame));
  const Preferences preferences;
  restoreGeometry(preferences.value("geometry").toByteArray());
  restoreSplitters(preferences.splits());
}

// The panels refer to the models, which as members would go before them.
MainWindow::~MainWindow() {
  qDeleteAll(findChildren<QDialog*>(Qt::FindDirectChildrenOnly));
  delete centralWidget();
}

void MainWindow::layOut() {
  for (QWidget* page : std::initializer_list<QWidget*>{start_, compare_, result_}) screens_->addWidget(page);
  QWidget* body = rowOf({setUp_, screens_});
  // Wrapped text would otherwise ask for the height that it needs at its narrowest.
  screens_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
  setCentralWidget(columnOf({header_, body}, 1));
  for (QWidget* widget : {body, centralWidget()}) widget->layout()->setSpacing(0);
  setMinimumSize(56 * fontMetrics().height(), 29 * fontMetrics().height());
}

void MainWindow::connectWaysIn() {
  connect(header_, &HeaderBar::screenChosen, this, &MainWindow::goTo);
  connect(&files_, &WorkspaceFiles::emptied, this, [this] { goTo(Screen::Start); });
  connect(header_, &HeaderBar::presetsChosen, &launcher_, &Launcher::show);
  connect(new DropCatcher(this), &DropCatcher::dropped, this, &MainWindow::openFile);
  connect(start_, &StartPage::comparisonRequested, this, &MainWindow::compareAsInThePaper);
  connect(start_, &StartPage::designRequested, this, [this] { opener_.open({.builtIn = "beam"}, Approach::Answer); });
  // LIBSVM files have no ending, so nothing is filtered out.
  connect(start_, &StartPage::tableRequested, this, [this] { openFile(askOpenPath(this, tr("Open a table"), {})); });
  connect(start_, &StartPage::fileRequested, this,
          [this](const QString& path) { path.isEmpty() ? askForAnyFile() : openFile(path); });
  connect(start_, &StartPage::chosen, this, [this](const GalleryEntry& entry) {
    entry.opensEditor ? opener_.write(entry.problem) : opener_.open(entry.problem, entry.approach);
  });
  connect(&opener_, &ProblemOpener::opened, this, [this] { goTo(screenFor(spec_.spec())); });
  connect(&opener_, &ProblemOpener::ready, this, [this] { launcher_.run(); });
  connect(compare_, &ComparePage::picked, this, [this](const PointId& point) {
    goTo(Screen::Result);
    result_->select(point);
  });
  connect(result_, &ResultPage::tradeOffRequested, this, [this](const RunSpec& spec) {
    spec_.setSpec(spec);
    launcher_.run();
  });
}

void MainWindow::connectRuns() {
  const auto endProgress = [this] {
    if (controller_.state() == RunController::State::Idle && !assessor_.job().isRunning()) header_->setProgress({}, 0);
  };
  const auto refuse = [this](const QString& message) { banner_->warn(setUpFault_ = message); };
  connect(&launcher_, &Launcher::refused, this, refuse);
  connect(&controller_, &RunController::failed, this, refuse);
  connect(&launcher_, &Launcher::launched, this, [this] {
    banner_->hide();
    if (screenFor(spec_.spec()) == Screen::Compare || currentScreen() == Screen::Start) goTo(screenFor(spec_.spec()));
  });
  connect(&spec_, &SpecModel::changed, this, [this, faulty = RunSpec()]() mutable {
    // What was wrong may be mended now. The model also changes when it merely learns of the problem.
    if (std::exchange(faulty, spec_.spec()) != spec_.spec() && banner_->text() == setUpFault_) banner_->hide();
    refreshHeader();
  });
  connect(&runs_, &RunListModel::changed, this, &MainWindow::refreshHeader);
  connect(&runs_, &RunListModel::changed, this, [this, title = std::string()]() mutable {
    const RunListModel::Entry* shown = runs_.leading();
    if (shown != nullptr && shown->run.result->isImported()) return;
    const std::string now = shown != nullptr ? titleOf(shown->run.result->spec.problem) : "";
    if (std::exchange(title, now) != now) forgetViews();
  });
  connect(&runs_, &QAbstractItemModel::rowsInserted, this, [this] {
    if (currentScreen() == Screen::Start && controller_.state() == RunController::State::Idle)
      goTo(screenFor(runs_.entries().back().run.result->spec));
  });
  connect(&controller_, &RunController::progressed, this, [this](const QString& status, double share) {
    header_->setProgress(controller_.state() == RunController::State::Paused ? tr("Paused") : status, share);
  });
  connect(&controller_, &RunController::stateChanged, this, [this, endProgress] {
    assessor_.setSuspended(controller_.state() != RunController::State::Idle);
    endProgress();
    refreshHeader();
  });
  connect(&assessor_.job(), &BackgroundJob::progressed, this,
          [this](const QString& stage) { header_->setProgress(stage + "…", -1); });
  connect(&assessor_.job(), &BackgroundJob::ended, this, endProgress);
  connect(&assessor_.job(), &BackgroundJob::failed, this, [this](const QString& message) {
    banner_->warn(tr("Accuracy and gaps cannot be measured. %1").arg(message));
  });
  connect(&controller_, &RunController::clocksMoved, compare_, &ComparePage::setLiveReadings);
  connect(&compare_->timeline(), &Timeline::clockChosen, &controller_, &RunController::setClock);
  connect(&recovery_, &Recovery::failed, banner_, &Banner::warn);
  connect(&recovery_, &Recovery::recovered, this, [this](int count) {
    banner_->inform(qt("The program did not close normally last time. Recovered " +
                       (count > 0 ? countText(count, "finished run") : "the set-up") + "."));
  });
}

void MainWindow::goTo(Screen screen) {
  const bool keepsFocus = header_->isAncestorOf(focusWidget());
  setUp_->setVisible(screen != Screen::Start && showsSetUp_->isChecked());
  screens_->setCurrentIndex(static_cast<int>(screen));
  if (!keepsFocus)
    mainControl().setFocus(testAttribute(Qt::WA_KeyboardFocusChange) ? Qt::ShortcutFocusReason : Qt::OtherFocusReason);
  header_->setScreen(screen);
  exportsPlot_->setEnabled(screen != Screen::Start);
  if (screen == Screen::Result) assessor_.retry();
  refreshHeader();
  applyPace();
}

QWidget& MainWindow::mainControl() const {
  if (currentScreen() == Screen::Start) return start_->firstWayIn();
  return largePlot();
}

PlotView& MainWindow::largePlot() const {
  return (currentScreen() == Screen::Result ? result_->stage() : compare_->stage()).figure().first();
}

void MainWindow::refreshHeader() {
  const RunListModel::Entry* shown = runs_.leading();
  const RunSpec& spec = shown != nullptr ? shown->run.result->spec : spec_.spec();
  const bool isImported = shown != nullptr && shown->run.result->isImported();
  header_->setTitle(currentScreen() == Screen::Start ? tr("SMOP Explorer")
                                                     : qt(isImported ? shown->run.name : titleOf(spec.problem)));
  const std::string toRun = titleOf(spec_.spec().problem);
  header_->setProblemToRun(isImported || toRun != titleOf(spec.problem) ? qt(toRun) : QString());
  // The published method has no bounds or constraints. If it is set all the same, one click mends that.
  const bool hasChoice = !spec_.traits().isConstrained || spec_.spec().preset == Preset::Paper;
  header_->setPresets(currentScreen() == Screen::Compare && hasChoice ? launcher_.presets() : std::nullopt);
}

// A view or a colour that was chosen for one problem says little of another.
void MainWindow::forgetViews() {
  for (PlotStage* stage : {&compare_->stage(), &result_->stage()}) stage->setView(std::nullopt);
  display_.edit([](PointDisplay& display) { display = {display.limits, {}}; });
}

// Only a race is worth holding back.
void MainWindow::applyPace() {
  controller_.setSecondsPerRound(currentScreen() == Screen::Compare ? secondsPerRound_ : 0);
  compare_->timeline().setSecondsPerRound(secondsPerRound_);
}

void MainWindow::compareAsInThePaper() {
  spec_.setSpec(papersComparison());
  launcher_.run();
}

void MainWindow::setSpec(RunSpec spec) {
  if (spec.problem.title().empty()) spec.problem.builtIn = papersComparison().problem.builtIn;
  spec_.setSpec(spec);
  goTo(screenFor(spec));
  // Later, or the dialog would open behind a window that is not shown yet.
  if (!spec.problem.data.path.empty() && spec.problem.data.group.empty())
    QTimer::singleShot(0, this, [this] { opener_.edit(); });
}

void MainWindow::askForAnyFile() { openFile(askOpenPath(this, tr("Open"), {})); }

void MainWindow::openFile(const QString& path) {
  if (path.isEmpty()) return;
  switch (kindOfFile(path.toStdString())) {
    case FileKind::Workspace:
      return files_.open(path);
    case FileKind::Model:
      return applySavedModel(this, path);
    case FileKind::Study:
      return resumeStudy(this, QFileInfo(path).isDir() ? path : QFileInfo(path).absolutePath(), threads_, true);
    case FileKind::Problem:
      return opener_.openProblemFile(path);
    case FileKind::Front:
      return importFronts(this, path, runs_);
    case FileKind::Data:
      opener_.openDataFile(path);
  }
}

QJsonObject MainWindow::saveView() const {
  QJsonObject view{{"screen", currentScreen() == Screen::Start    ? ""
                              : currentScreen() == Screen::Result ? "result"
                                                                  : "compare"},
                   {"run", runs_.rowOf(runs_.currentId())},
                   {"choices", saveChoices(runs_)},
                   {"colourBy", display_.display().colourBy},
                   {"variables", display_.display().showsVariables},
                   {"splitters", saveSplitters()}};
  compare_->saveView(view);
  result_->saveView(view);
  return view;
}

void MainWindow::restoreView(const QJsonObject& stored) {
  const QJsonObject view = migratedView(stored);
  if (const int row = view["run"].toInt(-1); row >= 0 && row < runs_.rowCount())
    runs_.setCurrentId(runs_.entries()[row].id);
  restoreChoices(view, runs_);
  display_.edit([&](PointDisplay& display) {
    display.colourBy = view["colourBy"].toString();
    display.showsVariables = view["variables"].toBool();
  });
  restoreSplitters(view["splitters"].toObject());
  const Screen natural = screenFor(runs_.leading() != nullptr ? runs_.leading()->run.result->spec : spec_.spec());
  goTo(view["screen"] == "result" ? Screen::Result : view["screen"] == "compare" ? Screen::Compare : natural);
  compare_->restoreView(view);
  result_->restoreView(view);
}

QJsonObject MainWindow::saveSplitters() const {
  QJsonObject states;
  for (const QSplitter* splitter : screens_->findChildren<QSplitter*>())
    states[splitter->objectName()] = QLatin1String(splitter->saveState().toBase64());
  return states;
}

void MainWindow::restoreSplitters(const QJsonObject& states) {
  for (QSplitter* splitter : screens_->findChildren<QSplitter*>()) {
    const auto [fallback, orientation] = std::pair(splitter->saveState(), splitter->orientation());
    splitter->restoreState(QByteArray::fromBase64(states[splitter->objectName()].toString().toLatin1()));
    // Old preferences may hold another splitter's state.
    if (splitter->orientation() != orientation) splitter->restoreState(fallback);
    // The old window let a pane be dragged shut.
    splitter->setChildrenCollapsible(false);
  }
}

void MainWindow::closeEvent(QCloseEvent* event) {
  if (!mayClose_) {
    files_.whenSafeToDiscard([this] {
      mayClose_ = true;
      QTimer::singleShot(0, this, &QWidget::close);  // For when a save had to finish first.
    });
  }
  event->setAccepted(mayClose_);
  if (!mayClose_) return;
  controller_.abandon();
  Preferences preferences;
  preferences.setValue("geometry", saveGeometry());
  preferences.setValue("splits", saveSplitters().toVariantMap());
}

}  // namespace smop
