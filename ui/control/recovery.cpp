#include "ui/control/recovery.h"

#include <QDir>
#include <QStandardPaths>
#include <QUuid>

#include "core/base/errors.h"
#include "core/io/atomic_file.h"

namespace smop {
namespace {

constexpr const char* kSetUpFile = "set-up";

struct Leftovers {
  std::vector<Workspace> setUps;
  std::vector<SavedRun> runs;
  QStringList files;
  QStringList faults;
};

Leftovers readLeftovers(const Monitor& monitor) {
  Leftovers found;
  for (const QFileInfo& folder : QDir(Recovery::rootFolder()).entryInfoList(QDir::Dirs | QDir::NoDotAndDotDot)) {
    QLockFile lock(folder.filePath() + ".lock");
    lock.setStaleLockTime(0);
    if (!lock.tryLock()) continue;
    const QFileInfoList files = QDir(folder.filePath()).entryInfoList({"*.smop", kSetUpFile}, QDir::Files, QDir::Name);
    if (files.isEmpty()) QDir(folder.filePath()).removeRecursively();
    for (const QFileInfo& file : files) {
      try {
        Workspace copy = loadWorkspace(file.filePath().toStdString(), monitor);
        std::ranges::move(copy.runs, std::back_inserter(found.runs));
        if (file.fileName() == kSetUpFile) found.setUps.push_back(std::move(copy));
        found.files << file.filePath();
      } catch (const InputError& error) {
        found.faults << error.what();
        QFile::rename(file.filePath(),
                      Recovery::rootFolder() + "/" + folder.fileName() + "-" + file.fileName() + ".damaged");
      }
    }
  }
  return found;
}

}  // namespace

QString Recovery::rootFolder() {
  return QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation) + "/smop/recovery";
}

Recovery::Recovery(RunListModel& runs, WorkspaceFiles& files, QObject* parent)
    : QObject(parent),
      runs_(runs),
      files_(files),
      folder_(rootFolder() + "/" + QUuid::createUuid().toString(QUuid::Id128)),
      lock_(folder_ + ".lock") {
  QDir().mkpath(rootFolder());
  lock_.tryLock();
  connect(&runs, &RunListModel::edited, this, [this](int id) {
    stale_.insert(id);
    saveNext();
  });
  connect(saving_.get(), &BackgroundJob::ended, this, &Recovery::saveNext);
  connect(saving_.get(), &BackgroundJob::failed, this, [this](const QString& message) {
    adopted_.clear();
    emit failed(tr("This run could not be recovered after a crash, so save it soon. %1").arg(message));
  });
  connect(&checkingSetUp_, &QTimer::timeout, this, &Recovery::saveSetUp);
  checkingSetUp_.start(500);
  connect(&loading_, &BackgroundJob::failed, this, &Recovery::failed);
}

Recovery::~Recovery() {
  saving_.reset();
  QDir(folder_).removeRecursively();
  for (const QString& file : adopted_) QFile::remove(file);
}

void Recovery::saveNext() {
  if (saving_->isRunning()) return;
  if (stale_.empty()) return;
  const int id = stale_.extract(stale_.begin()).value();
  std::optional<SavedRun> run;
  if (const auto* entry = runs_.find(id)) run = entry->run;
  saving_->start(
      [run, folder = folder_, file = folder_ + QString("/%1.smop").arg(id, 6, 10, QChar('0'))](const Monitor& monitor) {
        if (!run) {
          QFile::remove(file);
          return;
        }
        prepareFolder(folder.toStdString());
        saveWorkspace({run->result->spec, {*run}}, file.toStdString(), monitor.execution);
      },
      [] {});
}

// It follows the runs, so that what it says of them is true of their copies.
void Recovery::saveSetUp() {
  if (saving_->isRunning() || !stale_.empty() || loading_.isRunning()) return;
  Workspace setUp = files_.setUp();
  QJsonArray shown;
  for (const SavedRun& run : runs_.finishedRuns()) shown.append(run.shown);
  setUp.view["shown"] = shown;
  setUp.view["path"] = files_.path();
  const auto contents = [](const Workspace& w) { return std::tie(w.settings, w.earlierProblems, w.figures, w.view); };
  const bool hasWork = !shown.isEmpty() || !files_.path().isEmpty() || files_.isModified() || QDir(folder_).exists();
  if (!hasWork || contents(setUp) == contents(savedSetUp_)) return;
  savedSetUp_ = setUp;
  saving_->start(
      [setUp, folder = folder_.toStdString()](const Monitor& monitor) {
        prepareFolder(folder);
        saveWorkspace(setUp, folder + "/" + kSetUpFile, monitor.execution);
      },
      [this] {
        for (const QString& file : std::exchange(adopted_, {})) QFile::remove(file);
      });
}

void Recovery::recoverLeftovers(bool withSetUp) {
  loading_.start(readLeftovers, [this, withSetUp](Leftovers found) {
    const bool takesSetUp =
        withSetUp && !found.setUps.empty() && runs_.rowCount() == 0 && files_.path().isEmpty() && !files_.isModified();
    // Saving under the old name would lose a run that is missing here, or add another window's.
    const QJsonArray shown = takesSetUp ? found.setUps.back().view["shown"].toArray() : QJsonArray();
    const bool isWhole = takesSetUp && found.setUps.size() == 1 && shown.size() == std::ssize(found.runs);
    for (int k = 0; k < std::ssize(found.runs); ++k) {
      found.runs[k].shown = isWhole ? shown[k].toBool() : k + 1 == std::ssize(found.runs);
      runs_.add(std::move(found.runs[k]));
    }
    runs_.showSomething();  // The one that was shown may have been still under way.
    if (takesSetUp)
      files_.resume(found.setUps.back(), isWhole ? found.setUps.back().view["path"].toString() : QString());
    adopted_ = found.files;
    // A set-up that was not wanted now waits for a start that does want it.
    if (!takesSetUp) adopted_.removeIf([](const QString& file) { return file.endsWith(kSetUpFile); });
    if (takesSetUp || !found.runs.empty()) emit recovered(static_cast<int>(found.runs.size()));
    if (!found.faults.isEmpty())
      emit failed(tr("A run left by a crash cannot be read, and was set aside in %1. %2")
                      .arg(rootFolder(), found.faults.front()));
  });
}

}  // namespace smop
