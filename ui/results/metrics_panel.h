#pragma once

#include <QLabel>
#include <QTableView>
#include <QToolButton>

#include "ui/models/cell_table_model.h"
#include "ui/plots/scene.h"
#include "ui/results/phase_bar.h"

namespace smop {

/// A row of metrics for each method, with a clear lead in bold. The less telling columns and the remarks fold away.
class MetricsPanel : public QWidget {
  Q_OBJECT

 public:
  MetricsPanel();
  void present(const Scene& scene);
  QToolButton& more() { return *more_; }

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  void tabulate();
  void fit();

  Scene scene_;
  CellTableModel* model_;
  QTableView* view_;
  PhaseBars* bars_;
  PhaseLegend* phases_;
  QLabel* reference_;
  QToolButton* more_;
  std::vector<int> widths_;  ///< Columns only widen while a run goes on, or the table would twitch.
};

}  // namespace smop
