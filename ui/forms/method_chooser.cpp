#include "ui/forms/method_chooser.h"

#include <QMenu>

#include "core/run/settings.h"
#include "ui/common/widgets.h"

namespace smop {
namespace {

/// Looks like a combo box, and opens a menu of ticks.
class TickList final : public QComboBox {
 public:
  QMenu* menu = new QMenu(this);

  void showPopup() override { menu->popup(mapToGlobal(rect().bottomLeft())); }
};

}  // namespace

QWidget* makeMethodChooser(SpecModel& model) {
  QComboBox* task =
      comboBox("task", QObject::tr("What to find"), {QObject::tr("Single run"), QObject::tr("Whole front")});
  task->setItemData(0, QObject::tr("Follow one start to one Pareto critical point."), Qt::ToolTipRole);
  task->setItemData(1, QObject::tr("Find the whole range of trade-offs."), Qt::ToolTipRole);
  QObject::connect(task, &QComboBox::activated, &model, [&model](int row) { model.setTask(static_cast<Task>(row)); });

  auto* methods = new TickList;
  methods->setObjectName("methods");
  methods->setAccessibleName(QObject::tr("Methods"));
  methods->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  methods->addItem({});
  methods->menu->setToolTipsVisible(true);
  leaveWheelToScrolling(*methods);
  for (const Method method : Method::all()) {
    QAction* action = methods->menu->addAction(method->label, &model, [&model, methods] {
      Strings keys;
      for (const QAction* other : methods->menu->actions()) {
        if (other->isChecked()) keys.push_back(other->objectName().toStdString());
      }
      // The last method stays ticked.
      model.set("method", keys.empty() ? findOption("method").get(model.spec()) : Strings{join(keys, ",")});
    });
    action->setObjectName(method->key);
    action->setToolTip(method->help);
    action->setCheckable(true);
  }
  const auto refresh = [&model, task, methods] {
    const RunSpec& spec = model.spec();
    task->setCurrentIndex(static_cast<int>(spec.task));
    Strings labels;
    for (const Method method : Method::all()) {
      QAction* action = methods->menu->actions()[method.number()];
      action->setChecked(std::ranges::count(spec.methods, method) > 0);
      action->setEnabled(action->isChecked() || obstacleTo(method, spec.task, model.traits().isConstrained).empty());
      if (action->isChecked()) labels.emplace_back(method->label);
    }
    methods->setItemText(0, qt(join(labels, ", ")));
    methods->setToolTip(methods->currentText());
  };
  QObject::connect(&model, &SpecModel::changed, methods, refresh);
  refresh();
  return columnOf({methods, task}, -1);
}

}  // namespace smop
