#include "ui/results/display_controls.h"

#include <QAbstractItemView>

#include "ui/common/flat_style.h"
#include "ui/common/widgets.h"

namespace smop {

DisplayControls::DisplayControls(PointDisplayModel& display)
    : display_(display),
      clear_(pushButton("clearFilter", tr("Clear filter"), this, [&display] { display.setLimits({}); })),
      variables_(new QCheckBox(tr("Variables as axes"))),
      colours_(comboBox("colourBy", tr("Colour of the points"))) {
  variables_->setObjectName("variableAxes");
  variables_->setToolTip(tr("Adds up to eight variables to the parallel coordinates: those that change most."));
  colours_->setMinimumContentsLength(11);
  colours_->setProperty(FlatStyle::kBare, true);
  auto* layout = new QHBoxLayout(this);
  layout->setContentsMargins({});
  for (QWidget* widget : std::initializer_list<QWidget*>{colours_, variables_, clear_}) layout->addWidget(widget);
  connect(variables_, &QCheckBox::clicked, this,
          [&display](bool shows) { display.edit([shows](PointDisplay& edited) { edited.showsVariables = shows; }); });
  connect(colours_, &QComboBox::activated, this, [this] {
    display_.edit([this](PointDisplay& edited) { edited.colourBy = colours_->currentData().toString(); });
  });
  connect(&display, &PointDisplayModel::changed, this, &DisplayControls::refresh);
  colours_->addItem(tr("Plain colours"), "");
  refresh();
}

void DisplayControls::setProblem(const ProblemInfo* problem) {
  const std::vector<Quantity> offered = problem != nullptr ? colouringQuantities(*problem) : std::vector<Quantity>();
  if (std::exchange(quantities_, offered) == offered) return;
  while (colours_->count() > 1) colours_->removeItem(1);
  for (const Quantity& quantity : offered) colours_->addItem(tr("Colour by %1").arg(quantity.label), quantity.key);
  colours_->view()->setMinimumWidth(std::min(500, colours_->view()->sizeHintForColumn(0) + 20));
  refresh();
}

void DisplayControls::offer(bool colours, bool variables) {
  colours_->setVisible(colours || colours_->currentIndex() > 0);
  variables_->setVisible(variables);
}

void DisplayControls::refresh() {
  const PointDisplay& display = display_.display();
  QStringList limits;
  for (const auto& [key, range] : display.limits)
    limits << tr("%1 from %2 to %3").arg(key, qt(roundedText(range.first)), qt(roundedText(range.second)));
  clear_->setVisible(!limits.isEmpty());
  clear_->setToolTip(tooltipText(limits.join('\n')));
  variables_->setChecked(display.showsVariables);
  colours_->setCurrentIndex(std::max(0, colours_->findData(display.colourBy)));
}

}  // namespace smop
