#include "ui/forms/trade_off_chooser.h"

#include "core/fairness/measures.h"
#include "ui/common/widgets.h"

namespace smop {

namespace {

QString tradeOffText(TradeOff tradeOff) {
  return tradeOff == TradeOff::Groups ? QObject::tr("The groups' losses")
                                      : QObject::tr("Accuracy and %1").arg(qt(gapOf(tradeOff, false).shortName));
}

}  // namespace

QWidget* makeTradeOffChooser(SpecModel& model) {
  const Option& option = findOption("trade-off");
  QComboBox* answers = comboBox(qt(option.name), QObject::tr("What should be traded?"));
  for (const TradeOff tradeOff : {TradeOff::Groups, TradeOff::Parity, TradeOff::Opportunity, TradeOff::Odds}) {
    const QString help = tradeOff == TradeOff::Groups ? QObject::tr("The paper's problem. It hardly moves the gaps.")
                                                      : qt(gapOf(tradeOff, false).help);
    answers->addItem(tradeOffText(tradeOff));
    answers->setItemData(answers->count() - 1, help, Qt::ToolTipRole);
  }
  QWidget* all = columnOf({styledLabel(TextStyle::Caption, answers->accessibleName()), answers}, 1);
  QObject::connect(answers, &QComboBox::activated, &model,
                   [&model, &option](int row) { model.set(option.name, {option.choices[row]}); });
  const auto refresh = [&model, &option, answers, all] {
    answers->setCurrentIndex(static_cast<int>(model.spec().problem.tradeOff));
    answers->setToolTip(answers->currentData(Qt::ToolTipRole).toString() + qt("\nFlag: --" + option.name));
    // Showing a widget that has no parent yet would make it a window.
    if (const bool applies = option.applies(model.spec()); !applies || all->parentWidget() != nullptr)
      all->setVisible(applies);
  };
  QObject::connect(&model, &SpecModel::changed, all, refresh);
  refresh();
  return all;
}

}  // namespace smop
