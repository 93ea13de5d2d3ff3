#include "ui/forms/method_chooser.h"

#include <QCheckBox>
#include <QRadioButton>

#include "ui/common/widgets.h"

namespace smop {

QWidget* makeMethodChooser(SpecModel& model) {
  auto* chooser = new QWidget;
  auto* grid = new QGridLayout(chooser);
  grid->setContentsMargins({});
  grid->setVerticalSpacing(3);
  const auto add = [&](QAbstractButton* button, const char* name, const QString& help, auto isChosen) {
    button->setObjectName(name);
    button->setToolTip(help);
    grid->addWidget(button, grid->count() / 2, grid->count() % 2);
    const auto refresh = [button, isChosen, &model] { button->setChecked(isChosen(model.spec())); };
    QObject::connect(&model, &SpecModel::changed, button, refresh);
    refresh();
  };
  for (const Task task : {Task::Front, Task::Solve}) {
    auto* button = new QRadioButton(task == Task::Front ? QObject::tr("Whole front") : QObject::tr("Single run"));
    add(button, task == Task::Front ? "wholeFront" : "singleRun",
        task == Task::Front ? QObject::tr("Find the whole range of trade-offs.")
                            : QObject::tr("Follow one start to one Pareto critical point."),
        [task](const RunSpec& spec) { return spec.task == task; });
    QObject::connect(button, &QRadioButton::clicked, &model, [&model, task] { model.setTask(task); });
  }
  for (const Method method : Method::all()) {
    auto* box = new QCheckBox(method->label);
    add(box, method->key, method->help,
        [method](const RunSpec& spec) { return std::ranges::count(spec.methods, method) > 0; });
    const auto offer = [box, method, &model] {
      box->setEnabled(suits(method, model.spec().task) || std::ranges::count(model.spec().methods, method) > 0);
    };
    QObject::connect(&model, &SpecModel::changed, box, offer);
    offer();
    QObject::connect(box, &QCheckBox::clicked, &model, [&model, chooser] {
      Strings keys;
      for (const QCheckBox* other : chooser->findChildren<QCheckBox*>()) {
        if (other->isChecked()) keys.push_back(other->objectName().toStdString());
      }
      // The last method stays ticked.
      model.set("method", keys.empty() ? findOption("method").get(model.spec()) : Strings{join(keys, ",")});
    });
  }
  return chooser;
}

}  // namespace smop
