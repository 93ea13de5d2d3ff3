#include "ui/results/display_controls.h"

#include <QAbstractItemView>

#include "ui/common/flat_style.h"
#include "ui/common/widgets.h"

namespace smop {

DisplayControls::DisplayControls(PointDisplayModel& display)
    : display_(display),
      clear_(toolButton("clearFilter", tr("Limits"), "close", true)),
      variables_(new QCheckBox(tr("Variables"))),
      colours_(comboBox("colourBy", tr("Colour of the points"))) {
  variables_->setObjectName("variableAxes");
  variables_->setToolTip(tr("Adds up to eight variables to the parallel coordinates: those that change most."));
  colours_->setMinimumContentsLength(7);
  colours_->setToolTip(colours_->accessibleName());
  colours_->setProperty(FlatStyle::kBare, true);
  auto* layout = new QHBoxLayout(this);
  layout->setContentsMargins({});
  layout->setSpacing(2);
  for (QWidget* widget : std::initializer_list<QWidget*>{colours_, variables_, clear_}) layout->addWidget(widget);
  clear_->setAccessibleName(tr("Clear the limits"));
  clear_->setToolTip(tr("Clear the limits, and show all points."));
  clear_->setIconSize({12, 12});
  connect(clear_, &QToolButton::clicked, this, [&display] { display.setLimits({}); });
  connect(variables_, &QCheckBox::clicked, this,
          [&display](bool shows) { display.edit([shows](PointDisplay& edited) { edited.showsVariables = shows; }); });
  connect(colours_, &QComboBox::activated, this, [this] {
    display_.edit([this](PointDisplay& edited) { edited.colourBy = colours_->currentData().toString(); });
  });
  connect(&display, &PointDisplayModel::changed, this, &DisplayControls::refresh);
  colours_->addItem(tr("Colour by…"), "");
  refresh();
}

void DisplayControls::setProblem(const ProblemInfo* problem) {
  const std::vector<Quantity> offered = problem != nullptr ? colouringQuantities(*problem) : std::vector<Quantity>();
  if (std::exchange(quantities_, offered) == offered) return;
  while (colours_->count() > 1) colours_->removeItem(1);
  for (const Quantity& quantity : offered) colours_->addItem(quantity.label, quantity.key);
  colours_->view()->setMinimumWidth(std::min(500, colours_->view()->sizeHintForColumn(0) + 20));
  refresh();
}

void DisplayControls::offer(bool colours, bool variables) {
  colours_->setVisible(colours || colours_->currentIndex() > 0);
  variables_->setVisible(variables);
}

void DisplayControls::refresh() {
  const PointDisplay& display = display_.display();
  clear_->setVisible(!display.limits.empty());
  variables_->setChecked(display.showsVariables);
  colours_->setCurrentIndex(std::max(0, colours_->findData(display.colourBy)));
}

}  // namespace smop
