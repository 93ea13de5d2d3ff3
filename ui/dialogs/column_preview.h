#pragma once

#include <QMenu>
#include <QTableView>

#include "ui/dialogs/import_preview.h"
#include "ui/models/cell_table_model.h"
#include "ui/models/spec_model.h"

namespace smop {

/// The first rows under each column's name and use, and the record of why. A click on a heading, or the menu key,
/// changes the use.
class ColumnPreview : public QWidget {
  Q_OBJECT

 public:
  explicit ColumnPreview(SpecModel& model);
  void present(const ImportPreview& preview);
  /// `list` is the option that is to name the column, or empty for none.
  void setUse(const std::string& column, const char* list);
  bool isLeftOut(const std::string& column) const;

 private:
  void offerUses(int column, QPoint at);

  SpecModel& model_;
  Strings names_;
  Strings dropped_;
  Strings kept_;
  bool isTable_ = true;
  CellTableModel* cells_;
  CellTableModel* roles_;
  QTableView* view_;
  QMenu* menu_;
};

}  // namespace smop
