#include "ui/control/recovery.h"

#include <QDir>
#include <QStandardPaths>
#include <QUuid>

#include "core/base/errors.h"
#include "core/io/atomic_file.h"

namespace smop {
namespace {

struct Leftovers {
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
    const QFileInfoList files = QDir(folder.filePath()).entryInfoList({"*.smop"}, QDir::Files, QDir::Name);
    if (files.isEmpty()) QDir(folder.filePath()).removeRecursively();
    for (const QFileInfo& file : files) {
      try {
        std::ranges::move(loadWorkspace(file.filePath().toStdString(), monitor).runs, std::back_inserter(found.runs));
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

Recovery::Recovery(RunListModel& runs, QObject* parent)
    : QObject(parent),
      runs_(runs),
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
  connect(&loading_, &BackgroundJob::failed, this, &Recovery::failed);
}

Recovery::~Recovery() {
  saving_.reset();
  QDir(folder_).removeRecursively();
  for (const QString& file : adopted_) QFile::remove(file);
}

void Recovery::saveNext() {
  if (saving_->isRunning()) return;
  if (stale_.empty()) {
    for (const QString& file : std::exchange(adopted_, {})) QFile::remove(file);
    return;
  }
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

void Recovery::recoverLeftovers() {
  loading_.start(readLeftovers, [this](Leftovers found) {
    for (SavedRun& run : found.runs) runs_.add(std::move(run));
    adopted_ = found.files;
    if (!found.runs.empty()) {
      runs_.showOnly(runs_.currentId());
      emit recovered(static_cast<int>(found.runs.size()));
    }
    if (!found.faults.isEmpty())
      emit failed(tr("A run left by a crash cannot be read, and was set aside in %1. %2")
                      .arg(rootFolder(), found.faults.front()));
  });
}

}  // namespace smop
