#include "ui/results/point_card.h"

#include <QHeaderView>
#include <QPainter>

#include "ui/common/control_names.h"
#include "ui/common/flat_style.h"
#include "ui/common/widgets.h"
#include "ui/results/answer.h"
#include "ui/results/point_tables.h"

namespace smop {
namespace {

using Rule = Choice::Rule;

/// In the list of gaps, it follows those of the trade-offs.
constexpr int kRatioRow = static_cast<int>(TradeOff::Odds) + 1;

/// What an item of the list of rules holds.
QPoint ruleKey(Rule rule, Index objective = 0) {
  return {static_cast<int>(rule), rule == Rule::BestObjective ? static_cast<int>(objective) : 0};
}

}  // namespace

PointCard::PointCard()
    : method_(comboBox("chosenMethod", tr("Front to choose from"))),
      rule_(comboBox("rule", tr("How the point is chosen"))),
      gap_(comboBox("gapKind", tr("Gap to limit"))),
      gapLimit_(lineEdit("gapLimit", tr("Largest gap"))),
      gapCaption_(styledLabel(TextStyle::Caption)),
      sign_(plainLabel("≤")),
      percent_(plainLabel("%")),
      limits_(new LimitsForm(gapLimit_)),
      limitsFold_(foldButton("showLimits", tr("Limits on the objectives"), limits_)),
      outcome_(new OutcomePanel(this)),
      figures_(new CellTableModel(this)),
      table_(plainTableView("chosen", tr("The chosen point"), figures_)),
      onTraining_(styledLabel(TextStyle::Caption,
                              tr("On the training rows. Data settings can hold some out, for a fairer test."))),
      notes_(styledLabel(TextStyle::Body, {}, "pointNotes")),
      retry_(pushButton("tradeThisGap", tr("Run again for this gap"), this,
                        [this] { emit tradeOffRequested(betterTradeOff_.value_or(TradeOff::Groups)); })),
      pin_(pushButton("pin", tr("Pin"), this, [this] { emit pinRequested(); })),
      apply_(pushButton("applyModel", tr("Apply…"), this, [this] { emit applyRequested(); })),
      export_(asPrimary(pushButton("exportPoint", tr("Export"), this, [this] { emit exportRequested(); }))) {
  setAccessibleName(tr("The chosen point"));
  setFixedWidth(19 * fontMetrics().height());
  pin_->setToolTip(tr("Number this point on the plot, and add it to the table of pins."));
  apply_->setToolTip(tr("Predict the rows of another file with this model."));
  auto* layout = new QVBoxLayout(this);
  constexpr int kInset = kSpacing + kSpacing / 2;
  layout->setContentsMargins(kInset, kInset, kInset, kInset);
  layout->addWidget(scrolled(makeBody()), 1);
  layout->addWidget(rowOf({pin_, apply_, nullptr, export_}));
  connectControls();
}

QWidget* PointCard::makeBody() {
  table_->setSelectionMode(QAbstractItemView::NoSelection);
  table_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  table_->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  table_->horizontalHeader()->setMinimumSectionSize(1);
  gap_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
  gapLimit_->setFixedWidth(4 * fontMetrics().height());
  gapLimit_->setPlaceholderText(tr("any"));
  gapLimit_->setToolTip(tr("Chooses the most accurate model whose gap on the training rows is within this."));
  gapRows_ = columnOf({gapCaption_, rowOf({gap_, sign_, gapLimit_, percent_})}, -1);
  QWidget* body = columnOf(
      {method_, rule_, gapRows_, retry_, outcome_, table_, onTraining_, notes_, limitsFold_, limits_, new QWidget}, 10);
  body->layout()->setSpacing(kSpacing + 2);
  return body;
}

void PointCard::connectControls() {
  connect(method_, &QComboBox::activated, this, [this](int row) {
    ask([row](Choice& choice) {
      choice.method = row;
      if (choice.rule == Rule::ByHand) choice.rule = Rule::Automatic;
    });
  });
  connect(rule_, &QComboBox::activated, this, [this] {
    const QPoint key = rule_->currentData().toPoint();
    if (key == ruleKey(Rule::WithinGap)) gapLimit_->setFocus();
    ask([key](Choice& choice) {
      choice.rule = static_cast<Rule>(key.x());
      choice.objective = key.y();
      if (choice.rule == Rule::Pooled) choice.limits.clear();
    });
  });
  connect(gap_, &QComboBox::activated, this, [this](int row) {
    ask([row](Choice& choice) {
      choice.gap = row == kRatioRow ? TradeOff::Parity : static_cast<TradeOff>(row);
      // A limit on a gap makes no sense for a ratio, which is mostly asked to be four fifths.
      if (choice.limitsRatio == (row == kRatioRow)) return;
      choice.limitsRatio = row == kRatioRow;
      choice.gapLimit = choice.limitsRatio ? "80" : "";
      choice.rule = choice.limitsRatio ? Rule::WithinGap : Rule::Automatic;
    });
  });
  connect(gapLimit_, &QLineEdit::textEdited, this, [this](const QString& text) {
    ask([&text](Choice& choice) {
      choice.gapLimit = text;
      choice.rule = text.isEmpty() ? Rule::Automatic : Rule::WithinGap;
    });
  });
  connect(limits_, &LimitsForm::limited, this, [this](const Limits& limits) {
    ask([&limits](Choice& choice) {
      choice.limits = limits;
      if (choice.rule == Rule::ByHand || choice.rule == Rule::Knee) choice.rule = Rule::Automatic;
    });
  });
}

void PointCard::ask(const std::function<void(Choice&)>& edit) {
  Choice choice = choice_;
  edit(choice);
  emit asked(choice);
}

void PointCard::offerChoices(const RunResult& result) {
  const ProblemInfo& problem = result.problem;
  const bool isData = problem.features != nullptr;
  for (QComboBox* box : {method_, rule_, gap_}) box->clear();
  for (const MethodResult& method : result.methods) method_->addItem(tr("%1's front").arg(qt(method.name)));
  for (const Measure& gap : gapMeasures(problem.isRegression())) gap_->addItem(qt(gap.shortName));
  if (!problem.isRegression()) gap_->addItem(qt(parityRatio().shortName));
  const auto add = [this](const QString& text, QPoint key, const QString& help) {
    rule_->addItem(text, key);
    rule_->setItemData(rule_->count() - 1, help, Qt::ToolTipRole);
  };
  add(tr("A good compromise"), ruleKey(Rule::Knee),
      tr("The knee, where the front bends most. A concave front has none, and gives its middle."));
  for (Index i = 0; !isData && i < problem.objectiveCount(); ++i)
    add(bestObjectiveText(problem, i), ruleKey(Rule::BestObjective, i), {});
  if (isData) {
    add(tr("Most accurate within a gap"), ruleKey(Rule::WithinGap), {});
    add(tr("Best for the worst-off group"), ruleKey(Rule::BestWorstGroup), tr("Its loss is the least."));
    add(tr("The pooled model"), ruleKey(Rule::Pooled),
        tr("The baseline: one loss over all rows, which ignores the groups."));
  }
  add(tr("Chosen on the plot"), ruleKey(Rule::ByHand), tr("Click a point, or walk the front with the arrow keys."));
  method_->setVisible(result.methods.size() > 1);
  onTraining_->setVisible(isData && problem.heldOutRows == 0);
  for (QWidget* widget : std::initializer_list<QWidget*>{gapRows_, apply_, limitsFold_}) widget->setVisible(isData);
  percent_->setHidden(problem.isRegression());
  // A design's limits are the heart of its card, and a model's an afterthought.
  auto& body = *static_cast<QBoxLayout*>(limits_->parentWidget()->layout());
  body.removeWidget(limits_);
  body.insertWidget(isData ? body.indexOf(limitsFold_) + 1 : body.indexOf(outcome_), limits_);
  limitsFold_->setChecked(!isData);
  export_->setText(isData ? tr("Export model…") : tr("Export…"));
  export_->setToolTip(isData ? tr("Save this model, for smop predict.")
                             : tr("Save the pins and this point as a table, with a row each."));
}

void PointCard::present(const ShownRun& run, const Choice& choice, const Chosen& chosen) {
  const RunResult& result = *run.result;
  if (std::exchange(runId_, run.id) != run.id) offerChoices(result);
  choice_ = choice;
  if (chosen.point && chosen.point->method != PointRef::kPooled) choice_.point = chosen.point->point;
  betterTradeOff_ = chosen.betterTradeOff;
  method_->setCurrentIndex(static_cast<int>(chosen.method));
  rule_->setCurrentIndex(rule_->findData(ruleKey(chosen.rule, chosen.objective)));
  gap_->setCurrentIndex(chosen.limitsRatio ? kRatioRow : std::min(static_cast<int>(chosen.gap), gap_->count() - 1));
  sign_->setText(chosen.limitsRatio ? "≥" : "≤");
  gapCaption_->setText(chosen.rule == Rule::WithinGap ? tr("Most accurate with") : tr("Or the most accurate with"));
  // A limit that did not choose the point must not be seen beside it.
  if (const QString limit = chosen.rule == Rule::WithinGap ? choice.gapLimit : QString(); gapLimit_->text() != limit)
    gapLimit_->setText(limit);
  if (!choice.limits.empty()) limitsFold_->setChecked(true);
  limits_->present(result.problem, choice.limits,
                   chosen.point ? Vector(result.problem.design.asStated(
                                      methodOf(result, *chosen.point).front.values.col(chosen.point->point)))
                                : Vector());
  retry_->setVisible(betterTradeOff_.has_value());
  for (QPushButton* button : {pin_, apply_, export_}) button->setEnabled(chosen.point.has_value());
  outcome_->present(run, chosen.point);
  figures_->clear();
  result.problem.features ? presentModel(result, chosen) : presentDesign(result, chosen);
  fitTable();
}

void PointCard::presentModel(const RunResult& result, const Chosen& chosen) {
  if (chosen.point && result.pooled)
    tabulateAgainstPooled(*figures_, result, *chosen.point, chosen.limitedMeasure(result.problem), true);
  setTextOrHide(*notes_, withControlNames(qt(join(warningsOn(result, chosen), "\n\n"))));
  showAsWarning(*notes_);
}

void PointCard::presentDesign(const RunResult& result, const Chosen& chosen) {
  constexpr Index kMostVariables = 8;
  const bool hasVariables = chosen.point && !result.isImported();
  const PointRef point = chosen.point.value_or(PointRef());
  QStringList notes;
  if (hasVariables) {
    const Vector x = methodOf(result, point).front.points.col(point.point);
    figures_->setCells({{tr("Variable")}, {tr("Value")}}, static_cast<int>(std::min(x.size(), kMostVariables)),
                       [x, design = result.problem.design](int row, int column) {
                         return column == 0 ? Cell{qt(design.variableName(row))}
                                            : Cell{qt(roundedText(x[row])), x[row]};
                       });
    if (x.size() > kMostVariables) notes << tr("Details has all %1 variables.").arg(qt(countText(x.size())));
    if (result.problem.design.lower.size() > 0) notes << bindingText(result, point);
  }
  setTextOrHide(*notes_, notes.join("\n\n"));
  showAsFault(*notes_, false);
}

void PointCard::fitTable() {
  table_->setVisible(figures_->rowCount() > 0);
  table_->setFixedHeight(table_->horizontalHeader()->sizeHint().height() +
                         figures_->rowCount() * table_->verticalHeader()->defaultSectionSize());
  if (figures_->columnCount() > 0) table_->horizontalHeader()->setSectionResizeMode(0, QHeaderView::Stretch);
}

void PointCard::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  drawRoundedBox(painter, rect(), Qt::transparent, palette().color(kQuietLine), 1.5 * kCornerRadius);
}

}  // namespace smop
