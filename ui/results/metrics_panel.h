#pragma once

#include <QTableView>

#include "ui/models/cell_table_model.h"
#include "ui/plots/scene.h"

namespace smop {

/// A row of metrics for each method, with the better values in bold.
class MetricsPanel : public QWidget {
  Q_OBJECT

 public:
  MetricsPanel();
  void present(const Scene& scene);

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  /// To the rows, and to the scroll bar that a narrow window needs.
  void fitHeight();

  CellTableModel* model_;
  QTableView* view_;
};

}  // namespace smop
