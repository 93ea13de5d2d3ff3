#pragma once

#include <QAbstractListModel>

#include "ui/models/choice.h"
#include "ui/models/shown_run.h"

namespace smop {

/// The workspace's runs, oldest first. Each can be renamed, and ticked to be shown.
class RunListModel : public QAbstractListModel {
  Q_OBJECT

 public:
  struct Entry {
    int id = 0;
    SavedRun run;
    bool isLive = false;
    Choice choice = {};
  };

  using QAbstractListModel::QAbstractListModel;

  const std::vector<Entry>& entries() const { return entries_; }
  const Entry* find(int id) const;

  /// The run becomes the current one. Returns its id, which is never used again.
  int add(SavedRun run, bool isLive = false);
  /// These do nothing if the run has been removed.
  void setResult(int id, std::shared_ptr<const RunResult> result, bool isLive);
  void setPins(int id, std::vector<Pin> pins);
  void setChoice(int id, const Choice& choice);
  void remove(int id);
  void clear();
  /// The last becomes the current one.
  void showOnly(const std::vector<int>& ids);
  /// Shows the newest run if none is shown, as when the one that was has gone.
  void showSomething();

  int currentId() const { return currentId_; }
  void setCurrentId(int id);
  /// The current run if it is shown, or else the newest that is.
  const Entry* leading() const;
  /// The shown runs that can share plots with the leading one.
  std::vector<ShownRun> comparable() const;
  std::vector<SavedRun> finishedRuns() const;

  int rowCount(const QModelIndex& parent = {}) const override {
    return parent.isValid() ? 0 : static_cast<int>(entries_.size());
  }
  QVariant data(const QModelIndex& index, int role) const override;
  bool setData(const QModelIndex& index, const QVariant& value, int role) override;
  Qt::ItemFlags flags(const QModelIndex& index) const override;
  int rowOf(int id) const;

 signals:
  /// Anything that a view shows is different.
  void changed();
  /// What would be saved of this run is different, or the run is gone.
  void edited(int id);
  void choiceChanged();

 private:
  bool fitsLeading(const Entry& entry) const;
  void announce(int id);

  std::vector<Entry> entries_;
  int lastId_ = 0;
  int currentId_ = 0;
};

}  // namespace smop
