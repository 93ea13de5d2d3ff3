#pragma once

#include <QCheckBox>
#include <QComboBox>
#include <QToolButton>

#include "core/run/run_result.h"
#include "ui/models/point_display.h"
#include "ui/plots/quantities.h"

namespace smop {

/// Chooses the points' colours and whether the variables get axes, and clears the filter.
class DisplayControls : public QWidget {
  Q_OBJECT

 public:
  explicit DisplayControls(PointDisplayModel& display);

  /// Offers the problem's quantities; none for a null one.
  void setProblem(const ProblemInfo* problem);
  void offer(bool colours, bool variables);

 private:
  void refresh();

  PointDisplayModel& display_;
  QToolButton* clear_;
  QCheckBox* variables_;
  QComboBox* colours_;
  std::vector<Quantity> quantities_;
};

}  // namespace smop
