#pragma once

#include <QWidget>

#include "ui/control/run_controller.h"
#include "ui/models/spec_model.h"

namespace smop {

/// Opens and saves the window's workspace, and asks before unsaved work is lost.
class WorkspaceFiles : public QObject {
  Q_OBJECT

 public:
  WorkspaceFiles(QWidget* window, SpecModel& spec, RunListModel& runs, RunController& controller);

  /// Calls `proceed` once nothing is unsaved or the user has let it go; that may be later, or never.
  void whenSafeToDiscard(const std::function<void()>& proceed);
  void startNew();
  void open(const QString& path);
  void save(const std::function<void()>& then = {});
  void saveAs(const std::function<void()>& then = {});

 private:
  void noteEdit(bool isWorthKeeping);
  void load(const QString& path);
  void adopt(const Workspace& workspace, const QString& path);
  void saveTo(const QString& path, const std::function<void()>& then);
  void setFile(const QString& path);

  QWidget* window_;
  SpecModel& spec_;
  RunListModel& runs_;
  RunController& controller_;
  QString path_;
  RunSpec savedSpec_;
  int edits_ = 0;
  int savesUnderWay_ = 0;
  BackgroundJob checking_;
};

}  // namespace smop
