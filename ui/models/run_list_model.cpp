#include "ui/models/run_list_model.h"

#include <QApplication>
#include <QPalette>

#include "core/run/settings.h"
#include "ui/common/widgets.h"

namespace smop {

int RunListModel::rowOf(int id) const {
  return static_cast<int>(std::ranges::find(entries_, id, &Entry::id) - entries_.begin());
}

const RunListModel::Entry* RunListModel::find(int id) const {
  return rowOf(id) < rowCount() ? &entries_[rowOf(id)] : nullptr;
}

int RunListModel::add(SavedRun run, bool isLive) {
  const std::string base = run.name;
  for (int number = 2; std::ranges::any_of(entries_, [&](const Entry& entry) { return entry.run.name == run.name; });
       ++number) {
    run.name = base + " (" + std::to_string(number) + ")";
  }
  beginInsertRows({}, rowCount(), rowCount());
  entries_.push_back({++lastId_, std::move(run), isLive});
  endInsertRows();
  currentId_ = lastId_;
  announce(lastId_);
  return lastId_;
}

void RunListModel::announce(int id) {
  if (!entries_.empty()) emit dataChanged(index(0), index(rowCount() - 1));
  if (id != 0 && !(find(id) && find(id)->isLive)) emit edited(id);
  emit changed();
}

void RunListModel::setResult(int id, std::shared_ptr<const RunResult> result, bool isLive) {
  if (!find(id)) return;
  entries_[rowOf(id)].run.result = std::move(result);
  entries_[rowOf(id)].isLive = isLive;
  // No row looks different, and saying so would reset a name that is being typed.
  if (!isLive) emit edited(id);
  emit changed();
}

void RunListModel::setPins(int id, std::vector<Pin> pins) {
  if (!find(id)) return;
  entries_[rowOf(id)].run.pins = std::move(pins);
  announce(id);
}

void RunListModel::setChoice(int id, const Choice& choice) {
  if (find(id) && std::exchange(entries_[rowOf(id)].choice, choice) != choice) emit choiceChanged();
}

void RunListModel::remove(int id) {
  if (!find(id)) return;
  const int row = rowOf(id);
  beginRemoveRows({}, row, row);
  entries_.erase(entries_.begin() + row);
  endRemoveRows();
  if (!find(currentId_)) currentId_ = entries_.empty() ? 0 : entries_.back().id;
  announce(id);
}

void RunListModel::clear() {
  while (!entries_.empty()) remove(entries_.back().id);
}

void RunListModel::showOnly(const std::vector<int>& ids) {
  for (Entry& entry : entries_) entry.run.shown = std::ranges::count(ids, entry.id) > 0;
  currentId_ = ids.back();
  announce(0);
}

void RunListModel::showSomething() {
  if (!entries_.empty() && leading() == nullptr) showOnly({entries_.back().id});
}

void RunListModel::setCurrentId(int id) {
  if (std::exchange(currentId_, id) != id) announce(0);
}

const RunListModel::Entry* RunListModel::leading() const {
  const Entry* newest = nullptr;
  for (const Entry& entry : entries_) {
    if (entry.run.shown && entry.id == currentId_) return &entry;
    if (entry.run.shown) newest = &entry;
  }
  return newest;
}

bool RunListModel::fitsLeading(const Entry& entry) const {
  const RunResult& lead = *leading()->run.result;
  return entry.run.result->spec.task == lead.spec.task &&
         entry.run.result->problem.objectiveCount() == lead.problem.objectiveCount();
}

std::vector<ShownRun> RunListModel::comparable() const {
  std::vector<ShownRun> runs;
  int imported = 0;
  for (const Entry& entry : entries_) {
    if (entry.run.shown && fitsLeading(entry))
      runs.push_back({entry.id, qt(entry.run.name), entry.run.result, imported});
    imported += entry.run.result->isImported() ? 1 : 0;
  }
  return runs;
}

std::vector<SavedRun> RunListModel::finishedRuns() const {
  std::vector<SavedRun> runs;
  for (const Entry& entry : entries_) {
    if (!entry.isLive) runs.push_back(entry.run);
  }
  return runs;
}

QVariant RunListModel::data(const QModelIndex& index, int role) const {
  if (!index.isValid()) return {};
  const Entry& entry = entries_[index.row()];
  const bool isLeftOut = entry.run.shown && !fitsLeading(entry);
  if (role == Qt::DisplayRole || role == Qt::EditRole) return qt(entry.run.name);
  if (role == Qt::CheckStateRole) return entry.run.shown ? Qt::Checked : Qt::Unchecked;
  if (role == Qt::ForegroundRole && isLeftOut) return QApplication::palette().brush(QPalette::Disabled, QPalette::Text);
  if (role != Qt::ToolTipRole) return {};
  if (isLeftOut) return tr("Not drawn: it differs from the selected run in its task or its number of objectives.");
  return entry.run.result->isImported() ? tr("An imported front")
                                        : tooltipText(qt(entry.run.name + "\n" + commandLine(entry.run.result->spec)));
}

bool RunListModel::setData(const QModelIndex& index, const QVariant& value, int role) {
  if (!index.isValid()) return false;
  Entry& entry = entries_[index.row()];
  if (role == Qt::CheckStateRole) {
    entry.run.shown = value.toInt() == Qt::Checked;
  } else if (role == Qt::EditRole && !value.toString().trimmed().isEmpty()) {
    entry.run.name = value.toString().trimmed().toStdString();
  } else {
    return false;
  }
  announce(entry.id);
  return true;
}

Qt::ItemFlags RunListModel::flags(const QModelIndex& index) const {
  return index.isValid() ? QAbstractListModel::flags(index) | Qt::ItemIsEditable | Qt::ItemIsUserCheckable
                         : Qt::NoItemFlags;
}

}  // namespace smop
