#pragma once

#include <QWidget>

#include "ui/charts/figure_store.h"
#include "ui/control/run_controller.h"
#include "ui/models/spec_model.h"

namespace smop {

/// Opens and saves the window's workspace, and asks before unsaved work is lost.
class WorkspaceFiles : public QObject {
  Q_OBJECT

 public:
  /// How the pages were left is their own affair.
  struct ViewAccess {
    std::function<QJsonObject()> save;
    std::function<void(const QJsonObject&)> restore;
  };

  WorkspaceFiles(QWidget* window, SpecModel& spec, RunListModel& runs, RunController& controller, ViewAccess view);

  const QString& path() const { return path_; }
  bool isModified() const { return window_->isWindowModified(); }
  /// All but the runs.
  Workspace setUp() const;
  /// Takes all but the runs from a workspace that a crash left unsaved, under the path that it had.
  void resume(const Workspace& workspace, const QString& path);

  /// Calls `proceed` once nothing is unsaved or the user has let it go; that may be later, or never.
  void whenSafeToDiscard(const std::function<void()>& proceed);
  void startNew();
  void open(const QString& path);
  void save(const std::function<void()>& then = {});
  void saveAs(const std::function<void()>& then = {});

 signals:
  void emptied();

 private:
  void noteEdit();
  void adoptSetUp(const Workspace& workspace);
  void load(const QString& path);
  void adopt(const Workspace& workspace, const QString& path);
  void saveTo(const QString& path, const std::function<void()>& then);
  void setFile(const QString& path);

  QWidget* window_;
  SpecModel& spec_;
  RunListModel& runs_;
  RunController& controller_;
  ViewAccess view_;
  FigureStore& figures_;
  QString path_;
  bool hasTypedFormulas_ = false;  ///< Since the last save.
  RunSpec savedSpec_;
  int edits_ = 0;
  int savesUnderWay_ = 0;
  BackgroundJob checking_;
};

}  // namespace smop
