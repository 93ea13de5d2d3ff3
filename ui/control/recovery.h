#pragma once

#include <QLockFile>
#include <QObject>
#include <set>

#include "ui/common/background_job.h"
#include "ui/control/workspace_files.h"

namespace smop {

/// Keeps a copy of each finished run, and of the set-up, in a locked folder of this window's, and removes the folder on
/// a clean exit. A folder whose lock has gone stale was left by a crash.
class Recovery : public QObject {
  Q_OBJECT

 public:
  Recovery(RunListModel& runs, WorkspaceFiles& files, QObject* parent = nullptr);
  ~Recovery() override;

  /// The set-up and the name come back only `withSetUp`, and only into an empty window.
  void recoverLeftovers(bool withSetUp);
  static QString rootFolder();

 signals:
  void recovered(int runs);
  void failed(const QString& message);

 private:
  void saveNext();
  void saveSetUp();

  RunListModel& runs_;
  WorkspaceFiles& files_;
  QTimer checkingSetUp_;
  Workspace savedSetUp_;
  QString folder_;
  QLockFile lock_;
  std::set<int> stale_;  ///< Runs whose copy is out of date.
  QStringList adopted_;  ///< Leftover files to remove once their runs have copies here.
  std::unique_ptr<BackgroundJob> saving_ = std::make_unique<BackgroundJob>();
  BackgroundJob loading_;
};

}  // namespace smop
