#pragma once

#include <QDialog>
#include <QLabel>

#include "ui/common/background_job.h"
#include "ui/forms/code_view.h"
#include "ui/models/spec_model.h"

namespace smop {

/// A typed problem's text: a few lines of it in the set-up, and all in a window of its own. A fault is underlined
/// where it is and explained below, as one types.
class ProblemEditor : public QWidget {
  Q_OBJECT

 public:
  explicit ProblemEditor(SpecModel& model);
  ~ProblemEditor() override;

  void showWindow();
  void askForFile();
  void openFile(const QString& path);

 signals:
  void runRequested();

 private:
  struct Review;

  static Review review(const std::string& text);
  void makeWindow();
  void followModel();
  void takeEdit();
  void check();
  void present(const Review& review);
  void saveFile();

  SpecModel& model_;
  QTextDocument* document_;
  QDialog* window_;
  std::array<CodeView*, 2> views_;
  std::array<QLabel*, 2> verdicts_;
  bool isFollowing_ = false;
  QString stated_;  ///< The model's text, which the document may have changed a little, as in its kinds of spaces.
  QString known_;   ///< The document's, when it was last compared with that.
  BackgroundJob checking_;
  BackgroundJob files_;
};

}  // namespace smop
