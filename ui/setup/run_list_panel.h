#pragma once

#include <QListView>

#include "ui/models/run_list_model.h"
#include "ui/models/spec_model.h"

namespace smop {

/// The list of runs. Its actions work on the selected run, from its context menu or the window's.
class RunListPanel : public QListView {
  Q_OBJECT

 public:
  RunListPanel(RunListModel& runs, SpecModel& spec);

 protected:
  void mouseReleaseEvent(QMouseEvent* event) override;

 private:
  void addRunAction(const char* name, const QString& text, const QKeySequence& key, bool needsSpec,
                    const std::function<void(const RunListModel::Entry&)>& act);
  void bringIntoView(const QModelIndex& index);

  RunListModel& runs_;
};

}  // namespace smop
