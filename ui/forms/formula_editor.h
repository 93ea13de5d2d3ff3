#pragma once

#include <QLabel>
#include <QPlainTextEdit>

#include "ui/models/spec_model.h"

namespace smop {

/// One objective a line. A fault is underlined where it is and explained below, as one types.
class FormulaEditor : public QWidget {
  Q_OBJECT

 public:
  explicit FormulaEditor(SpecModel& model);

 private:
  Strings formulas() const;
  void showFaults();

  SpecModel& model_;
  QPlainTextEdit* text_;
  QLabel* verdict_;
};

}  // namespace smop
