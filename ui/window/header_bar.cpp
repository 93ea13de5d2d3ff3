#include "ui/window/header_bar.h"

#include <QPainter>

#include "ui/common/flat_style.h"
#include "ui/common/icons.h"
#include "ui/common/widgets.h"

namespace smop {

HeaderBar::HeaderBar()
    : title_(styledLabel(TextStyle::Title, {}, "title")),
      presetButtons_(new QButtonGroup(this)),
      presets_(makePresets()),
      runControls_(rowOf({})),
      status_(styledLabel(TextStyle::Caption, {}, "status")),
      screens_(new QTabBar),
      export_(toolButton("export", tr("Export"), "export", false)) {
  for (QLabel* label : {title_, status_}) label->setWordWrap(false);
  status_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  screens_->setObjectName("screens");
  screens_->setAccessibleName(tr("Screens"));
  screens_->setUsesScrollButtons(false);
  screens_->setDrawBase(false);
  for (const QString& name : {tr("Start"), tr("Compare"), tr("Result")}) screens_->addTab(name);
  export_->setPopupMode(QToolButton::InstantPopup);
  runControls_->layout()->setSpacing(2);
  auto* layout = new QHBoxLayout(this);
  layout->setContentsMargins(kPageMargin, 4, kSpacing, kSpacing);
  layout->setSpacing(kSpacing + 4);
  for (QWidget* widget : std::initializer_list<QWidget*>{title_, presets_, runControls_, status_, screens_, export_})
    layout->addWidget(widget, widget == status_ ? 1 : 0);
  connect(screens_, &QTabBar::currentChanged, this, [this](int tab) { emit screenChosen(static_cast<Screen>(tab)); });
}

QWidget* HeaderBar::makePresets() {
  QWidget* row = rowOf({});
  row->layout()->setSpacing(0);
  for (const auto& [name, text, help] :
       {std::tuple("asPublished", tr("As published"), tr("The method exactly as in the paper: the preset paper.")),
        {"refined", tr("Refined"), tr("With second-order steps, a global search and dense, even fronts.")},
        {"bothPresets", tr("Both"), tr("The two together, at equal cost.")}}) {
    QToolButton* button = toolButton(name, text, {}, true);
    button->setToolButtonStyle(Qt::ToolButtonTextOnly);
    button->setProperty(FlatStyle::kSegment, true);
    button->setCheckable(true);
    button->setToolTip(help);
    presetButtons_->addButton(button, static_cast<int>(presetButtons_->buttons().size()));
    row->layout()->addWidget(button);
  }
  connect(presetButtons_, &QButtonGroup::idClicked, this,
          [this](int id) { emit presetsChosen(static_cast<Launcher::Presets>(id)); });
  return row;
}

void HeaderBar::setRunActions(QAction* run, const std::vector<QAction*>& others) {
  QPushButton* button = asPrimary(pushButton("run", run->iconText(), run, [run] { run->trigger(); }));
  button->setIcon(iconOf("play", QPalette::HighlightedText));
  button->setIconSize({13, 13});
  // As wide as it will ever be, so that Pause does not move from under the pointer.
  button->setMinimumWidth(fontMetrics().horizontalAdvance(tr("Resume")) + 5 * kSpacing);
  runControls_->layout()->addWidget(button);
  run_ = run;
  runButton_ = button;
  connect(run, &QAction::changed, this, &HeaderBar::labelRun);
  for (QAction* action : others) {
    QToolButton* other = toolButton(action->objectName(), action->iconText(), {}, false);
    other->setDefaultAction(action);
    runControls_->layout()->addWidget(other);
    other->hide();
  }
}

void HeaderBar::setExportMenu(QMenu* menu) {
  export_->setMenu(menu);
  connect(menu->menuAction(), &QAction::enabledChanged, export_, &QWidget::setEnabled);
  export_->setEnabled(menu->menuAction()->isEnabled());
}

void HeaderBar::setScreen(Screen screen) {
  const QSignalBlocker quiet(screens_);
  screens_->setCurrentIndex(static_cast<int>(screen));
  runControls_->setVisible(screen != Screen::Start || !statusText_.isEmpty());
}

void HeaderBar::setTitle(const QString& title) {
  titleText_ = title;
  elideTexts();
}

void HeaderBar::setProblemToRun(const QString& title) {
  problemToRun_ = title;
  labelRun();
}

void HeaderBar::labelRun() {
  const bool namesProblem = !problemToRun_.isEmpty() && statusText_.isEmpty();
  const QString problem = fontMetrics().elidedText(problemToRun_, Qt::ElideRight, 8 * fontMetrics().height());
  runButton_->setText(run_->iconText() + (namesProblem ? " " + menuText(problem) : ""));
  runButton_->setAccessibleName(run_->iconText());
  runButton_->setToolTip(run_->toolTip());
}

void HeaderBar::setPresets(std::optional<Launcher::Presets> presets) {
  presets_->setVisible(presets.has_value());
  if (presets) presetButtons_->button(static_cast<int>(*presets))->setChecked(true);
  update();
}

void HeaderBar::setProgress(const QString& status, double share) {
  statusText_ = status;
  share_ = status.isEmpty() ? 0 : share;
  for (QToolButton* button : runControls_->findChildren<QToolButton*>()) button->setHidden(status.isEmpty());
  setScreen(static_cast<Screen>(screens_->currentIndex()));
  labelRun();
  elideTexts();
  update();
}

void HeaderBar::elideTexts() {
  title_->setText(
      title_->fontMetrics().elidedText(titleText_, Qt::ElideMiddle, width() / (presets_->isHidden() ? 3 : 5)));
  status_->setText(status_->fontMetrics().elidedText(statusText_, Qt::ElideRight, status_->width()));
  status_->setToolTip(tooltipText(statusText_));
}

void HeaderBar::resizeEvent(QResizeEvent* /*event*/) { elideTexts(); }

void HeaderBar::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  if (presets_->isVisible())
    drawRoundedBox(painter, presets_->geometry(), palette().color(kPanel), palette().color(kQuietLine), kCornerRadius);
  painter.fillRect(0, height() - 1, width(), 1, palette().color(kQuietLine));
  // The line below is also the progress bar. Where the share is unknown it is dashed.
  painter.setPen(QPen(palette().color(kAccent), 2, share_ < 0 ? Qt::DashLine : Qt::SolidLine, Qt::FlatCap));
  if (share_ != 0) painter.drawLine(0, height() - 1, qRound(width() * (share_ < 0 ? 1 : share_)), height() - 1);
}

}  // namespace smop
