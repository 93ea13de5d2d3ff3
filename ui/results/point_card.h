#pragma once

#include <QComboBox>
#include <QPushButton>
#include <QTableView>
#include <QToolButton>

#include "ui/models/cell_table_model.h"
#include "ui/results/chosen.h"
#include "ui/results/limits_form.h"
#include "ui/results/outcome_panel.h"

namespace smop {

/// The rule and the limits that choose a point, what the point gives, and what can be done with it.
class PointCard : public QWidget {
  Q_OBJECT

 public:
  PointCard();
  void present(const ShownRun& run, const Choice& choice, const Chosen& chosen);

 signals:
  void asked(const smop::Choice& choice);
  void pinRequested();
  void applyRequested();
  void exportRequested();
  void tradeOffRequested(smop::TradeOff tradeOff);

 protected:
  void paintEvent(QPaintEvent* event) override;

 private:
  QWidget* makeBody();
  void connectControls();
  void ask(const std::function<void(Choice&)>& edit);
  void offerChoices(const RunResult& result);
  void presentModel(const RunResult& result, const Chosen& chosen);
  void presentDesign(const RunResult& result, const Chosen& chosen);
  void fitTable();

  int runId_ = 0;
  Choice choice_;
  std::optional<TradeOff> betterTradeOff_;
  QComboBox* method_;
  QComboBox* rule_;
  QComboBox* gap_;
  QLineEdit* gapLimit_;
  QLabel* gapCaption_;
  QLabel* sign_;
  QLabel* percent_;
  QWidget* gapRows_ = nullptr;
  LimitsForm* limits_;
  QToolButton* limitsFold_;
  OutcomePanel* outcome_;
  CellTableModel* figures_;
  QTableView* table_;
  QLabel* onTraining_;
  QLabel* notes_;
  QPushButton* retry_;
  QPushButton* pin_;
  QPushButton* apply_;
  QPushButton* export_;
};

}  // namespace smop
