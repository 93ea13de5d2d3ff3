#pragma once

#include <QGridLayout>
#include <QLabel>
#include <QLineEdit>

#include "ui/plots/quantities.h"

namespace smop {

/// A row for each objective, and for any other quantity that has a limit: its name, its value, and its limit to type.
class LimitsForm : public QWidget {
  Q_OBJECT

 public:
  /// Its fields follow `after` in the order of tab stops.
  explicit LimitsForm(QWidget* after);

  /// `values` are the chosen point's objectives as stated, or none.
  void present(const ProblemInfo& problem, const Limits& limits, const Vector& values);

 signals:
  void limited(const smop::Limits& limits);

 private:
  struct Row {
    Quantity quantity;
    bool isMaximised;
    QLabel* name;
    QLabel* value;
    QLineEdit* limit;
  };

  void makeRows(const ProblemInfo& problem, const std::vector<Quantity>& quantities);
  void read(const Row& row);

  QWidget* after_;
  QGridLayout* grid_;
  std::vector<Row> rows_;
  Limits limits_;
  const Row* typingIn_ = nullptr;
};

}  // namespace smop
