#pragma once

#include <QDialog>
#include <QLabel>
#include <QPushButton>
#include <QTreeWidget>

#include "core/io/front_reader.h"
#include "ui/common/background_job.h"
#include "ui/models/cell_table_model.h"
#include "ui/models/run_list_model.h"

namespace smop {

/// Shows another tool's file, and lets the user choose its objectives and which of them are maximised.
class FrontDialog : public QDialog {
  Q_OBJECT

 public:
  FrontDialog(const QString& path, QWidget* parent);
  const std::vector<RunResult>& fronts() const { return fronts_; }

 private:
  void readFile(HeaderRow header);
  void presentFile(const std::vector<Index>& likely);
  void tryColumns();
  void presentOutcome(const QString& text, bool isFault);

  std::string path_;
  std::shared_ptr<const FrontFile> file_;
  std::vector<RunResult> fronts_;
  QTreeWidget* columns_;
  CellTableModel* rows_;
  QLabel* outcome_;
  QPushButton* ok_ = nullptr;
  BackgroundJob job_{nullptr, 0};
};

/// Previews the file, and adds its fronts to the runs. An empty path does nothing.
void importFronts(QWidget* window, const QString& path, RunListModel& runs);

}  // namespace smop
