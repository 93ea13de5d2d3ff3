#pragma once

#include <QCheckBox>
#include <QComboBox>
#include <QDialog>
#include <QFormLayout>
#include <QLabel>
#include <QPlainTextEdit>

#include "ui/common/background_job.h"
#include "ui/dialogs/column_preview.h"
#include "ui/dialogs/group_editor.h"

namespace smop {

/// From a file to a problem. Every change is tried on the whole file in the background, and its effect is shown.
class ImportDialog : public QDialog {
  Q_OBJECT

 public:
  ImportDialog(const RunSpec& spec, QWidget* parent);
  const ProblemSpec& problem() const { return model_.spec().problem; }

 private:
  QWidget* makeChoices();
  void applyLabel(bool isAnother);
  void startPreview();
  /// Once for each label, so that the user can choose otherwise. Returns whether the settings changed.
  bool proposeForNewLabel();
  void present(ImportPreview preview);
  void presentChoices();

  SpecModel model_;
  ImportPreview preview_;
  std::optional<std::string> proposedFor_;
  QLabel* format_;
  ColumnPreview* columns_;
  QFormLayout* choices_;
  QComboBox* label_;
  QComboBox* loss_;
  QComboBox* positive_;
  QComboBox* negative_;
  GroupEditor* groups_ = nullptr;
  QCheckBox* seesGroups_;
  QPlainTextEdit* outcome_;
  QPushButton* ok_ = nullptr;
  BackgroundJob job_{nullptr, 0};
};

}  // namespace smop
