#include "ui/setup/setup_panel.h"

#include <QLineEdit>

#include "ui/common/widgets.h"
#include "ui/forms/method_chooser.h"
#include "ui/forms/option_form.h"
#include "ui/forms/trade_off_chooser.h"

namespace smop {
namespace {

bool isMain(const Option& option) {
  return std::ranges::count(Strings{"dimension", "samples", "seed", "points"}, option.name) > 0;
}

/// Those of the problem and its data have dialogs of their own.
bool isFoldedAway(const Option& option) {
  return option.section >= Section::Model && !isMain(option) &&
         std::ranges::count(Strings{"storage", "trade-off", "method"}, option.name) == 0;
}

/// A data set has this field in its dialog.
QWidget* makeHoldOutForm(SpecModel& model) {
  auto* form = new OptionForm(model, [](const Option& option) { return option.name == "hold-out"; });
  form->findChild<QLineEdit*>("hold-out")->setObjectName("heldOutOfTables");
  const auto offer = [form, &model] { form->setVisible(model.traits().hasTables); };
  QObject::connect(&model, &SpecModel::changed, form, offer);
  form->hide();
  return form;
}

QWidget* makeRunsSection(RunListPanel* runs) {
  QWidget* section = columnOf({styledLabel(TextStyle::Heading, QObject::tr("Runs")), runs}, 1);
  section->layout()->setContentsMargins(kPageMargin, kSpacing, kSpacing, kSpacing);
  section->hide();
  const auto fit = [section, runs] {
    constexpr int kMostRows = 6;
    const int rows = runs->model()->rowCount();
    section->setVisible(rows > 0);
    runs->setFixedHeight(std::min(rows, kMostRows) * std::max(1, runs->sizeHintForRow(0) + 2 * runs->spacing()));
  };
  QObject::connect(runs->model(), &QAbstractItemModel::rowsInserted, section, fit);
  QObject::connect(runs->model(), &QAbstractItemModel::rowsRemoved, section, fit);
  return section;
}

}  // namespace

QWidget* makeSetupPanel(SpecModel& model, ProblemPanel* problem, RunListPanel* runs) {
  QWidget* methods = columnOf({styledLabel(TextStyle::Heading, QObject::tr("Methods")), makeMethodChooser(model)}, -1);
  methods->layout()->setContentsMargins(0, kSpacing, 0, 0);
  methods->layout()->setSpacing(kSpacing);
  QWidget* content =
      columnOf({problem, makeTradeOffChooser(model), methods, new OptionForm(model, isMain), makeHoldOutForm(model),
                foldOf("more", QObject::tr("More"), new OptionForm(model, isFoldedAway, true)), new QWidget},
               6);
  content->layout()->setContentsMargins(kPageMargin, kPageMargin, kPageMargin, 0);
  content->layout()->setSpacing(kSpacing + 2);
  QScrollArea* scroll = scrolled(content);
  QWidget* panel = columnOf({scroll, makeRunsSection(runs)}, 0);
  panel->setObjectName("setUp");
  panel->setAccessibleName(QObject::tr("Set-up"));
  panel->setFixedWidth(15 * panel->fontMetrics().height());
  for (QWidget* widget : std::initializer_list<QWidget*>{panel, content, scroll->viewport(), runs->viewport()}) {
    widget->setBackgroundRole(kPanel);
    widget->setAutoFillBackground(true);
  }
  return panel;
}

}  // namespace smop
