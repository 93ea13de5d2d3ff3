#include "ui/control/workspace_files.h"

#include <QFileInfo>
#include <QMessageBox>

#include "core/run/assessment.h"
#include "ui/common/banner.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/preferences.h"
#include "ui/common/progress_job.h"
#include "ui/common/widgets.h"

namespace smop {
namespace {

Strings changedFilesOf(const std::vector<SavedRun>& runs, const Monitor& monitor) {
  Strings sentences;
  std::vector<std::vector<FileStamp>> checked;
  for (const SavedRun& run : runs) {
    if (std::ranges::count(checked, run.result->problem.files) > 0) continue;
    checked.push_back(run.result->problem.files);
    std::ranges::move(describeChangedFiles(*run.result, monitor), std::back_inserter(sentences));
  }
  return sentences;
}

}  // namespace

WorkspaceFiles::WorkspaceFiles(QWidget* window, SpecModel& spec, RunListModel& runs, RunController& controller,
                               ViewAccess view)
    : window_(window),
      spec_(spec),
      runs_(runs),
      controller_(controller),
      view_(std::move(view)),
      figures_(FigureStore::of(window)) {
  connect(&runs, &RunListModel::edited, this, &WorkspaceFiles::noteEdit);
  connect(&figures_, &FigureStore::edited, this, &WorkspaceFiles::noteEdit);
  connect(&spec, &SpecModel::changed, this, [this] {
    if (spec_.spec() == savedSpec_) return;
    hasTypedFormulas_ = hasTypedFormulas_ || (spec_.spec().problem.isTyped() && window_->isVisible());
    if (hasTypedFormulas_ || !path_.isEmpty()) noteEdit();
  });
  setFile({});
}

// Of an untitled set-up only typed formulas took long enough to be worth a question.
void WorkspaceFiles::noteEdit() {
  ++edits_;
  window_->setWindowModified(runs_.rowCount() > 0 || hasTypedFormulas_ || !path_.isEmpty());
}

Workspace WorkspaceFiles::setUp() const {
  return {spec_.spec(), {}, spec_.earlierProblems(), figures_.catalogue(), view_.save()};
}

void WorkspaceFiles::adoptSetUp(const Workspace& workspace) {
  spec_.setSpec(workspace.settings);
  spec_.setEarlierProblems(workspace.earlierProblems);
  figures_.setCatalogue(workspace.figures);
  view_.restore(workspace.view);
}

void WorkspaceFiles::resume(const Workspace& workspace, const QString& path) {
  adoptSetUp(workspace);
  setFile(path);
  const auto isTyped = [](const ProblemSpec& problem) { return problem.isTyped(); };
  hasTypedFormulas_ = isTyped(workspace.settings.problem) || std::ranges::any_of(workspace.earlierProblems, isTyped);
  noteEdit();
}

void WorkspaceFiles::setFile(const QString& path) {
  path_ = path.isEmpty() ? path : QFileInfo(path).absoluteFilePath();
  if (!path.isEmpty()) Preferences().addRecentFile(path_);
  window_->setWindowTitle((path.isEmpty() ? tr("Untitled") : QFileInfo(path).fileName().replace("[*]", "[*][*]")) +
                          "[*] – SMOP Explorer");
  window_->setWindowModified(false);
  hasTypedFormulas_ = false;
  savedSpec_ = spec_.spec();
}

void WorkspaceFiles::whenSafeToDiscard(const std::function<void()>& proceed) {
  if (savesUnderWay_ > 0) {
    QTimer::singleShot(20, this, [this, proceed] { whenSafeToDiscard(proceed); });
    return;
  }
  const bool isRunning = controller_.state() != RunController::State::Idle;
  QMessageBox question(QMessageBox::Question, tr("Unsaved work"),
                       isRunning ? tr("A run is in progress. Stop it and save the workspace?")
                                 : tr("The workspace has unsaved changes. Save it?"),
                       QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, window_);
  question.button(QMessageBox::Discard)->setText(tr("&Discard"));
  const int answer = window_->isWindowModified() || isRunning ? question.exec() : QMessageBox::Discard;
  if (answer == QMessageBox::Discard) proceed();
  if (answer != QMessageBox::Save) return;
  if (controller_.state() == RunController::State::Idle) {
    save(proceed);
    return;
  }
  controller_.stop();
  connect(
      &controller_, &RunController::stateChanged, this, [this, proceed] { save(proceed); },
      static_cast<Qt::ConnectionType>(Qt::SingleShotConnection |
                                      Qt::QueuedConnection));  // NOLINT(clang-analyzer-optin.core.EnumCastOutOfRange)
}

void WorkspaceFiles::startNew() {
  whenSafeToDiscard([this] {
    controller_.abandon();
    runs_.clear();
    figures_.setCatalogue({});
    setFile({});
    emit emptied();
  });
}

void WorkspaceFiles::open(const QString& path) {
  whenSafeToDiscard([this, path] { load(path); });
}

void WorkspaceFiles::load(const QString& path) {
  jobWithProgress(window_, tr("Opening the workspace"))
      .start([file = path.toStdString()](const Monitor& monitor) { return loadWorkspace(file, monitor); },
             [this, path, editsAtStart = edits_](const Workspace& workspace) {
               const auto proceed = [this, workspace, path] { adopt(workspace, path); };
               // A run may have finished, or been recovered, while the file was read.
               if (edits_ == editsAtStart) {
                 proceed();
               } else {
                 QTimer::singleShot(0, this, [this, proceed] { whenSafeToDiscard(proceed); });
               }
             });
}

void WorkspaceFiles::adopt(const Workspace& workspace, const QString& path) {
  controller_.abandon();
  runs_.clear();
  for (const SavedRun& run : workspace.runs) runs_.add(run);
  runs_.showSomething();
  adoptSetUp(workspace);
  setFile(path);
  checking_.start(
      [runs = workspace.runs](const Monitor& monitor) { return changedFilesOf(runs, monitor); },
      [this](const Strings& changes) {
        if (!changes.empty())
          Banner::of(window_).warn(qt(join(changes, " ")) + tr(" The saved results are shown as they were."));
      });
}

void WorkspaceFiles::save(const std::function<void()>& then) { path_.isEmpty() ? saveAs(then) : saveTo(path_, then); }

void WorkspaceFiles::saveAs(const std::function<void()>& then) {
  const QString path = askSavePath(window_, tr("Save workspace"), path_.isEmpty() ? "workspace.smop" : path_,
                                   {tr("Workspaces (*.smop)")});
  if (!path.isEmpty()) saveTo(path, then);
}

void WorkspaceFiles::saveTo(const QString& path, const std::function<void()>& then) {
  BackgroundJob& job = jobWithProgress(window_, tr("Saving the workspace"));
  ++savesUnderWay_;
  connect(&job, &BackgroundJob::ended, this, [this] { --savesUnderWay_; });
  Workspace workspace = setUp();
  workspace.runs = runs_.finishedRuns();
  job.start([workspace = std::move(workspace),
             file = path.toStdString()](const Monitor& monitor) { saveWorkspace(workspace, file, monitor.execution); },
            [this, path, then, editsAtStart = edits_] {
              setFile(path);
              window_->setWindowModified(edits_ != editsAtStart);
              if (then) then();
            });
}

}  // namespace smop
