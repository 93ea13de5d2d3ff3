#pragma once

#include <QDialog>
#include <QLabel>
#include <QPushButton>
#include <QTableView>

#include "core/io/predictions.h"
#include "ui/common/background_job.h"
#include "ui/models/cell_table_model.h"
#include "ui/models/shown_run.h"
#include "ui/models/spec_model.h"

namespace smop {

/// A model's answers for the rows of a file, and how it does on each group if the file has labels.
class PredictionDialog : public QDialog {
  Q_OBJECT

 public:
  PredictionDialog(Model model, const QString& modelName, const QString& dataPath, QWidget* parent);

 private:
  struct Answers {
    DataFile file;
    Predictions predictions;
    Rating rating;
  };

  void start();
  void present(const std::shared_ptr<const Answers>& answers);
  void presentRows();
  void presentGroups();

  std::shared_ptr<const Model> model_;
  SpecModel settings_;  ///< Of the file: how it is read, and its groups.
  std::shared_ptr<const Answers> answers_;
  QLabel* headline_;
  QLabel* notices_;
  CellTableModel* groups_;
  CellTableModel* rows_;
  QTableView* groupsView_;
  QPushButton* save_;
  BackgroundJob job_{nullptr, 0};
};

/// Each asks for a data file, and shows the model's predictions for it.
void applyModel(QWidget* window, const ShownRun& run, const PointRef& point, const std::string& name);
void applySavedModel(QWidget* window, const QString& path);

}  // namespace smop
