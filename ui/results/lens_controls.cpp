#include "ui/results/lens_controls.h"

#include <QAbstractItemView>

#include "ui/common/widgets.h"

namespace smop {

LensControls::LensControls(LensModel& lens)
    : lens_(lens),
      clear_(pushButton("clearFilter", tr("Clear filter"), this, [&lens] { lens.setLimits({}); })),
      variables_(new QCheckBox(tr("Variables as axes"))),
      colours_(comboBox("colourBy", tr("Colour of the points"))) {
  variables_->setObjectName("variableAxes");
  variables_->setToolTip(tr("Adds up to eight variables to the parallel coordinates: those that change most."));
  colours_->setMinimumContentsLength(12);
  auto* layout = new QHBoxLayout(this);
  layout->setContentsMargins({});
  for (QWidget* widget : std::initializer_list<QWidget*>{clear_, variables_, colours_}) layout->addWidget(widget);
  connect(variables_, &QCheckBox::clicked, this,
          [&lens](bool shows) { lens.edit([shows](Lens& edited) { edited.showsVariables = shows; }); });
  connect(colours_, &QComboBox::activated, this,
          [this] { lens_.edit([this](Lens& edited) { edited.colourBy = colours_->currentData().toString(); }); });
  connect(&lens, &LensModel::changed, this, &LensControls::refresh);
  colours_->addItem(tr("Colour by method"), "");
  refresh();
}

void LensControls::setProblem(const ProblemInfo* problem) {
  const std::vector<Quantity> offered = problem != nullptr ? colouringQuantities(*problem) : std::vector<Quantity>();
  if (std::exchange(quantities_, offered) == offered) return;
  while (colours_->count() > 1) colours_->removeItem(1);
  for (const Quantity& quantity : offered) colours_->addItem(tr("Colour by %1").arg(quantity.label), quantity.key);
  colours_->view()->setMinimumWidth(std::min(500, colours_->view()->sizeHintForColumn(0) + 20));
  refresh();
}

void LensControls::offer(bool colours, bool variables) {
  colours_->setVisible(colours);
  variables_->setVisible(variables);
}

void LensControls::refresh() {
  const Lens& lens = lens_.lens();
  QStringList limits;
  for (const auto& [key, range] : lens.limits)
    limits << tr("%1 from %2 to %3").arg(key, qt(roundedText(range.first)), qt(roundedText(range.second)));
  clear_->setVisible(!limits.isEmpty());
  clear_->setToolTip(tooltipText(limits.join('\n')));
  variables_->setChecked(lens.showsVariables);
  colours_->setCurrentIndex(std::max(0, colours_->findData(lens.colourBy)));
}

}  // namespace smop
