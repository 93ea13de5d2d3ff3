#pragma once

#include <QFormLayout>
#include <QLabel>
#include <QWidget>

#include "ui/models/spec_model.h"

namespace smop {

/// A field for each chosen option, built from the option table. Options without effect on the run are hidden.
class OptionForm : public QWidget {
  Q_OBJECT

 public:
  OptionForm(SpecModel& model, const std::function<bool(const Option&)>& includes, bool withHeadings = false);
  OptionForm(SpecModel& model, const Strings& names);

 private:
  struct Field {
    const Option* option;
    QWidget* editor;
    QLabel* fault;
    QLabel* heading;
  };

  QWidget* makeEditor(const Option& option);
  void refresh();

  SpecModel& model_;
  QFormLayout* form_;
  std::vector<Field> fields_;
  QWidget* typingIn_ = nullptr;
};

}  // namespace smop
