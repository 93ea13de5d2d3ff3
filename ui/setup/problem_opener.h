#pragma once

#include "ui/forms/problem_editor.h"

namespace smop {

/// Brings a problem into the set-up, with whatever has to be asked first: a download, how a table is read, or its text.
class ProblemOpener : public QObject {
  Q_OBJECT

 public:
  ProblemOpener(SpecModel& model, QWidget* window);

  void open(const ProblemSpec& problem, Approach approach);
  /// Opens the editor on a problem to start from.
  void write(const ProblemSpec& problem);
  void openDataFile(const QString& path);
  void openProblemFile(const QString& path);
  /// The text of the set-up's problem, or how its table is read.
  void edit();

 signals:
  /// The set-up has another problem.
  void opened();
  /// And it is whole, and can be run.
  void ready();

 private:
  void announce();
  void importData(ProblemSpec problem, bool isNew);

  SpecModel& model_;
  QWidget* window_;
  ProblemEditor* editor_;
};

}  // namespace smop
