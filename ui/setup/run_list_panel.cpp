#include "ui/setup/run_list_panel.h"

#include <QApplication>
#include <QClipboard>
#include <QMessageBox>
#include <QMouseEvent>

#include "core/run/settings.h"
#include "ui/common/banner.h"
#include "ui/common/widgets.h"

namespace smop {

RunListPanel::RunListPanel(RunListModel& runs, SpecModel& spec) : runs_(runs) {
  using Entry = RunListModel::Entry;
  setObjectName("runs");
  setAccessibleName(tr("Runs; tick those to compare"));
  QListView::setModel(&runs);
  setFrameShape(QFrame::NoFrame);
  setSpacing(2);
  setTextElideMode(Qt::ElideMiddle);
  setContextMenuPolicy(Qt::ActionsContextMenu);
  setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  addRunAction("rename", tr("Re&name"), {}, false,
               [this](const Entry& entry) { edit(runs_.index(runs_.rowOf(entry.id))); });
  addRunAction("showOnly", tr("Show &only this"), {}, false,
               [this](const Entry& entry) { runs_.showOnly({entry.id}); });
  addRunAction("duplicate", tr("&Duplicate with changes"), Qt::CTRL | Qt::Key_D, true,
               [this, &spec](const Entry& entry) {
                 spec.setSpec(entry.run.result->spec);
                 Banner::of(this).inform(
                     tr("The set-up now has the settings of %1. Change them and press Run.").arg(qt(entry.run.name)));
               });
  addRunAction("copyCommand", tr("Copy as &command"), Qt::CTRL | Qt::SHIFT | Qt::Key_C, true,
               [this](const Entry& entry) {
                 const QString command = qt(commandLine(entry.run.result->spec));
                 QApplication::clipboard()->setText(command);
                 Banner::of(this).inform(tr("Copied: %1").arg(command));
               });
  addRunAction("removeRun", tr("Re&move…"), QKeySequence::Delete, false, [this](const Entry& entry) {
    const int id = entry.id;
    if (entry.isLive) {
      Banner::of(this).inform(tr("Stop the run before you remove it."));
    } else if (QMessageBox::question(this, tr("Remove run"), tr("Remove this run and its pins from the workspace?")) ==
               QMessageBox::Yes) {
      runs_.remove(id);
      runs_.showSomething();
    }
  });
  actions().back()->setShortcutContext(Qt::WidgetShortcut);

  connect(selectionModel(), &QItemSelectionModel::currentChanged, this, [this](const QModelIndex& index) {
    if (index.isValid()) runs_.setCurrentId(runs_.entries()[index.row()].id);
  });
  connect(this, &QListView::activated, this, &RunListPanel::bringIntoView);
  connect(&runs, &RunListModel::changed, this,
          [this] { setCurrentIndex(runs_.index(runs_.rowOf(runs_.currentId()))); });
}

void RunListPanel::addRunAction(const char* name, const QString& text, const QKeySequence& key, bool needsSpec,
                                const std::function<void(const RunListModel::Entry&)>& act) {
  QAction* action = addAction(text, key);
  action->setObjectName(name);
  action->setEnabled(false);
  connect(action, &QAction::triggered, this, [this, act] { act(*runs_.find(runs_.currentId())); });
  connect(&runs_, &RunListModel::changed, action, [this, action, needsSpec] {
    const RunListModel::Entry* entry = runs_.find(runs_.currentId());
    action->setEnabled(entry != nullptr && !(needsSpec && entry->run.result->isImported()));
  });
}

void RunListPanel::bringIntoView(const QModelIndex& index) {
  if (index.isValid() && !runs_.entries()[index.row()].run.shown) runs_.showOnly({runs_.entries()[index.row()].id});
}

void RunListPanel::mouseReleaseEvent(QMouseEvent* event) {
  const QPersistentModelIndex index = indexAt(event->pos());
  const QVariant tick = index.data(Qt::CheckStateRole);
  QListView::mouseReleaseEvent(event);
  const bool wasOnTheName = index.data(Qt::CheckStateRole) == tick;
  if (event->button() == Qt::LeftButton && wasOnTheName) bringIntoView(index);
}

}  // namespace smop
