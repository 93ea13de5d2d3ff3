#pragma once

#include <QComboBox>
#include <QLabel>
#include <QPushButton>

#include "core/data/catalogue.h"
#include "core/run/problem_loader.h"
#include "ui/common/background_job.h"
#include "ui/forms/problem_editor.h"

namespace smop {

/// Picks the problem, and says what it is.
class ProblemChooser : public QWidget {
  Q_OBJECT

 public:
  ProblemChooser(SpecModel& model, std::shared_ptr<DatasetCache> cache, int threads);

  ProblemEditor& editor() { return *editor_; }
  void askForDataFile();
  /// Shows the import dialog for the file.
  void openDataFile(const QString& path);

 private:
  void fillList();
  void choose(const ProblemSpec& problem);
  ProblemSpec asLastLeft(const ProblemSpec& fresh) const;
  void chooseFromCatalogue(const ProblemSpec& problem);
  void editProblem();
  void importData(ProblemSpec problem);
  void refresh();
  void describeData();

  SpecModel& model_;
  std::shared_ptr<DatasetCache> cache_;
  std::optional<ProblemSpec> described_;
  std::vector<ProblemSpec> listed_;   ///< What each entry of the list stands for.
  std::vector<ProblemSpec> earlier_;  ///< The model's, when the list was last compared with them.
  int chosenRow_ = 0;
  QComboBox* list_;
  QLabel* summary_;
  ProblemEditor* editor_;
  QPushButton* edit_;
  BackgroundJob loading_;
};

}  // namespace smop
