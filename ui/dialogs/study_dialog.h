#pragma once

#include <QDialog>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QSpinBox>

#include "core/study/study_plan.h"
#include "ui/models/spec_model.h"

namespace smop {

/// Designs a study, and runs it here or exports its jobs.
class StudyDialog : public QDialog {
  Q_OBJECT

 public:
  StudyDialog(const RunSpec& spec, int threads, QWidget* parent);

  /// Fills the form in as the other was left. Its methods and options stay only if the set-up is still the same.
  void takeOverFrom(const StudyDialog& earlier);

 private:
  void listProblems(const RunSpec& spec);
  StudyPlan plan() const;
  void showJobCount();
  void start(bool exportsOnly);

  RunSpec setUp_;
  SpecModel model_;
  int threads_;
  std::vector<Settings> problems_;
  QListWidget* list_;
  QSpinBox* seeds_;
  QLineEdit* variations_;
  QLabel* count_;
};

// These ask for a folder, and end in a window with the results.
void resumeStudy(QWidget* window, const QString& path, int threads, bool collectsOnly);
void reproducePaperInto(QWidget* window, int threads);

}  // namespace smop
