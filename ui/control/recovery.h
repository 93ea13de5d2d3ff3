#pragma once

#include <QLockFile>
#include <QObject>
#include <set>

#include "ui/common/background_job.h"
#include "ui/models/run_list_model.h"

namespace smop {

/// Keeps a copy of each finished run in a locked folder of this window's, and removes the folder on a clean exit.
/// A folder whose lock has gone stale was left by a crash.
class Recovery : public QObject {
  Q_OBJECT

 public:
  explicit Recovery(RunListModel& runs, QObject* parent = nullptr);
  ~Recovery() override;

  void recoverLeftovers();
  static QString rootFolder();

 signals:
  void recovered(int runs);
  void failed(const QString& message);

 private:
  void saveNext();

  RunListModel& runs_;
  QString folder_;
  QLockFile lock_;
  std::set<int> stale_;  ///< Runs whose copy is out of date.
  QStringList adopted_;  ///< Leftover files to remove once their runs have copies here.
  std::unique_ptr<BackgroundJob> saving_ = std::make_unique<BackgroundJob>();
  BackgroundJob loading_;
};

}  // namespace smop
