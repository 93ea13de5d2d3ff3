#pragma once

#include <QDialog>
#include <QLabel>

#include "ui/common/background_job.h"
#include "ui/forms/code_view.h"
#include "ui/models/spec_model.h"

namespace smop {

/// A window for a typed problem's text. A fault is underlined where it is and explained below, as one types.
class ProblemEditor : public QDialog {
  Q_OBJECT

 public:
  ProblemEditor(SpecModel& model, QWidget* parent);
  ~ProblemEditor() override;

  void showWindow();
  /// Makes the file the set-up's problem, and then calls `then`.
  void openFile(const QString& path, const std::function<void()>& then);

 signals:
  void runRequested();

 private:
  struct Review;

  static Review review(const std::string& text, const formula::FileAccess& access);
  void layOut();
  void followModel();
  void takeEdit();
  void check();
  void present(const Review& review);
  void saveFile();

  SpecModel& model_;
  QTextDocument* document_;
  CodeView* view_;
  QLabel* verdict_;
  bool isFollowing_ = false;
  QString stated_;  ///< The model's text, which the document may have changed a little, as in its kinds of spaces.
  QString known_;   ///< The document's, when it was last compared with that.
  BackgroundJob checking_;
  BackgroundJob files_;
};

}  // namespace smop
