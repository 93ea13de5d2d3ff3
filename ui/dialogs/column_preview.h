#pragma once

#include <QMenu>
#include <QTableView>

#include "ui/dialogs/import_preview.h"
#include "ui/models/cell_table_model.h"
#include "ui/models/spec_model.h"

namespace smop {

/// The first rows under each column's name and use. A click on a heading, or the menu key, changes the use.
class ColumnPreview : public QWidget {
  Q_OBJECT

 public:
  explicit ColumnPreview(SpecModel& model);
  void present(const ImportPreview& preview);

 private:
  void offerUses(int column, QPoint at);
  void setUse(const std::string& column, const char* list);

  SpecModel& model_;
  Strings names_;
  bool isTable_ = true;
  CellTableModel* cells_;
  QTableView* view_;
  QMenu* menu_;
};

}  // namespace smop
