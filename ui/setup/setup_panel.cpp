#include "ui/setup/setup_panel.h"

#include <QScrollArea>

#include "ui/common/widgets.h"
#include "ui/forms/method_chooser.h"
#include "ui/forms/option_form.h"
#include "ui/forms/trade_off_chooser.h"

namespace smop {

QWidget* makeSetupPanel(SpecModel& model, ProblemChooser* problems) {
  const auto isOfModel = [](const Option& option) {
    return option.section == Section::Model && option.name != "storage" && option.name != "trade-off";
  };
  const auto isMain = [](const Option& option) { return option.section == Section::Run && option.name != "method"; };
  const auto isAdvanced = [](const Option& option) { return option.section > Section::Run; };
  QWidget* content =
      columnOf({new QLabel(QObject::tr("<b>Problem</b>")), problems, makeTradeOffChooser(model),
                new OptionForm(model, isOfModel), new QLabel(QObject::tr("<b>Methods</b>")), makeMethodChooser(model),
                new OptionForm(model, isMain),
                foldOf("advanced", QObject::tr("Advanced"), new OptionForm(model, isAdvanced, true)), new QWidget},
               8);
  content->layout()->setContentsMargins(8, 4, 8, 4);
  content->layout()->setSpacing(7);
  auto* scroll = new QScrollArea;
  scroll->setAccessibleName(QObject::tr("Set-up"));
  scroll->setFocusPolicy(Qt::NoFocus);
  scroll->setFrameShape(QFrame::NoFrame);
  scroll->setWidgetResizable(true);
  scroll->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  scroll->setMinimumWidth(19 * content->fontMetrics().height());
  scroll->setWidget(content);
  return scroll;
}

}  // namespace smop
