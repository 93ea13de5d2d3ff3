#include "ui/main_window.h"

#include <QCloseEvent>
#include <QDockWidget>
#include <QFile>
#include <QFileInfo>
#include <QMimeData>
#include <QScreen>
#include <QStatusBar>
#include <QToolBar>

#include "core/base/errors.h"
#include "ui/common/preferences.h"
#include "ui/common/widgets.h"
#include "ui/setup/setup_panel.h"

namespace smop {
namespace {

constexpr const char* kFirstProblem = "FF1";

QString droppedFile(const QMimeData& data) {
  return data.urls().size() == 1 ? data.urls().front().toLocalFile() : QString();
}

}  // namespace

MainWindow::MainWindow(int threads)
    : threads_(threads),
      spec_(RunSpec::defaults(Task::Front, Preset::Refined)),
      controller_(runs_, cache_, threads),
      assessor_(runs_, cache_, threads),
      files_(
          this, spec_, runs_, controller_,
          {[this] { return results_->saveView(); }, [this](const QJsonObject& view) { results_->restoreView(view); }}),
      recovery_(runs_, files_),
      toolbar_(addToolBar(tr("Toolbar"))),
      banner_(new Banner(this, toolbar_)),
      problems_(new ProblemChooser(spec_, cache_, threads)),
      runList_(new RunListPanel(runs_, spec_)),
      results_(new ResultsView(runs_, cache_)),
      status_(plainLabel(tr("Ready. Press Run."))),
      progress_(new QProgressBar) {
  setWindowIcon(QIcon(":/smop/smop.svg"));
  setAcceptDrops(true);
  setSpec(spec_.spec());
  addDocks();
  setCentralWidget(columnOf({results_}, 0));
  centralWidget()->layout()->setContentsMargins(0, 0, 4, 0);
  connectStatus();
  addFileMenu();
  addRunControls();
  addStudyMenu();
  addViewMenu();
  addHelpMenu();

  const QSize roomForFrame(16, 48);
  resize(QSize(1360, 860).boundedTo(screen()->availableSize() - roomForFrame));
  const Preferences preferences;
  restoreGeometry(preferences.value("geometry").toByteArray());
  restoreState(preferences.value("docks").toByteArray(), Preferences::kVersion);
  results_->restoreSplitters(preferences.splits());
}

// The panels refer to the models, which as members would go before them.
MainWindow::~MainWindow() {
  qDeleteAll(findChildren<QDialog*>(Qt::FindDirectChildrenOnly));
  qDeleteAll(findChildren<QDockWidget*>());
  delete centralWidget();
}

void MainWindow::setSpec(RunSpec spec) {
  if (spec.problem.title().empty()) spec.problem.builtIn = kFirstProblem;
  const bool needsGroups = !spec.problem.data.path.empty() && spec.problem.data.group.empty();
  spec_.setSpec(spec);
  // Later, or the dialog would open behind a window that is not shown yet.
  if (needsGroups)
    QTimer::singleShot(0, this, [this, path = qt(spec.problem.data.path)] { problems_->openDataFile(path); });
}

void MainWindow::addDocks() {
  const auto dock = [this](const char* name, const QString& title, QWidget* content) {
    auto* widget = new QDockWidget(title, this);
    widget->setObjectName(name);
    widget->setWidget(content);
    widget->setFeatures(QDockWidget::DockWidgetMovable | QDockWidget::DockWidgetClosable);
    addDockWidget(Qt::LeftDockWidgetArea, widget);
    return widget;
  };
  QDockWidget* setup = dock("setupDock", tr("Set-up"), makeSetupPanel(spec_, problems_));
  QDockWidget* list = dock("runsDock", tr("Runs"), runList_);
  resizeDocks({setup, list}, {760, 200}, Qt::Vertical);
  resizeDocks({setup}, {setup->widget()->minimumWidth()}, Qt::Horizontal);
}

void MainWindow::connectStatus() {
  status_->setObjectName("status");
  status_->setWordWrap(false);
  status_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  progress_->setAccessibleName(tr("Progress"));
  progress_->setFixedSize(180, fontMetrics().height());
  statusBar()->addWidget(status_, 1);
  statusBar()->addPermanentWidget(progress_);
  progress_->hide();
  const auto showOutcome = [this] {
    if (controller_.state() != RunController::State::Idle) return;
    progress_->hide();
    status_->setText(lastOutcome_);
  };
  connect(&controller_, &RunController::progressed, this, &MainWindow::showProgress);
  connect(&controller_, &RunController::finished, this, [this](const QString& status) { lastOutcome_ = status; });
  connect(&assessor_, &Assessor::noticed, banner_, &Banner::inform);
  connect(&controller_, &RunController::failed, banner_, &Banner::warn);
  connect(&controller_, &RunController::stateChanged, this, showOutcome);
  connect(&controller_, &RunController::stateChanged, this,
          [this] { assessor_.setSuspended(controller_.state() != RunController::State::Idle); });
  connect(&assessor_.job(), &BackgroundJob::progressed, this,
          [this](const QString& stage) { showProgress(stage + "…", -1); });
  connect(&assessor_.job(), &BackgroundJob::ended, this, showOutcome);
  connect(&assessor_.job(), &BackgroundJob::failed, this, [this](const QString& message) {
    banner_->warn(tr("Accuracy and gaps cannot be measured. %1").arg(message));
  });
  connect(&spec_, &SpecModel::changed, this, &MainWindow::reviewSetUpFault);
  connect(&problems_->editor(), &ProblemEditor::runRequested, this, [this] { startRun(false); });
  connect(&controller_, &RunController::clocksMoved, results_, &ResultsView::setLiveReadings);
  connect(&results_->timeline(), &Timeline::clockChosen, &controller_, &RunController::setClock);
  connect(results_, &ResultsView::inspectorOpened, &assessor_, &Assessor::retry);
  connect(&recovery_, &Recovery::failed, banner_, &Banner::warn);
  connect(&recovery_, &Recovery::recovered, this, [this](int count) {
    banner_->inform(qt("The program did not close normally last time. Recovered " +
                       (count > 0 ? countText(count, "finished run") : "the set-up") + "."));
  });
}

void MainWindow::showProgress(const QString& status, double share) {
  status_->setText(status);
  progress_->setMaximum(share < 0 ? 0 : 100);
  progress_->setValue(qRound(100 * share));
  progress_->show();
}

void MainWindow::startRun(bool paused) {
  try {
    const RunSpec spec = spec_.validSpec();
    banner_->hide();
    results_->showRace();
    controller_.start(spec, paused);
  } catch (const InputError& error) {
    banner_->warn(setUpFault_ = error.what());
  }
}

void MainWindow::reviewSetUpFault() {
  if (setUpFault_.isEmpty() || banner_->text() != setUpFault_) return;
  try {
    spec_.validSpec();
    banner_->hide();
  } catch (const InputError& error) {
    if (setUpFault_ != error.what()) banner_->warn(setUpFault_ = error.what());
  }
}

void MainWindow::openFile(const QString& path) {
  QFile file(path);
  const bool isWorkspace =
      path.endsWith(".smop", Qt::CaseInsensitive) ||
      (QFileInfo(path).isFile() && file.open(QIODevice::ReadOnly) && file.read(15) == "smop-workspace ");
  if (isWorkspace) {
    files_.open(path);
  } else if (path.endsWith(".problem", Qt::CaseInsensitive)) {
    problems_->editor().openFile(path);
  } else {
    problems_->openDataFile(path);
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
  preferences.setValue("docks", saveState(Preferences::kVersion));
  preferences.setValue("splits", results_->saveSplitters().toVariantMap());
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
  event->setAccepted(!droppedFile(*event->mimeData()).isEmpty());
}

void MainWindow::dropEvent(QDropEvent* event) {
  // Later, so that the program that the file came from is not kept waiting by a question.
  QTimer::singleShot(0, this, [this, path = droppedFile(*event->mimeData())] { openFile(path); });
  event->acceptProposedAction();
}

}  // namespace smop
