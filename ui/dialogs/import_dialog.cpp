#include "ui/dialogs/import_dialog.h"

#include <QLineEdit>
#include <QScrollArea>

#include "core/base/errors.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/widgets.h"
#include "ui/forms/option_form.h"
#include "ui/forms/problem_summary.h"

namespace smop {
namespace {

/// The first entry stands for the empty value.
void offer(QComboBox& box, const QString& emptyText, const Strings& values, const std::string& chosen) {
  box.clear();
  box.addItem(emptyText, QString());
  for (const std::string& value : values) box.addItem(qt(value), qt(value));
  if (!chosen.empty() && box.findData(qt(chosen)) < 0) box.addItem(qt(chosen), qt(chosen));
  box.setCurrentIndex(chosen.empty() ? 0 : box.findData(qt(chosen)));
}

std::string chosenIn(const QComboBox& box) { return box.currentData().toString().toStdString(); }

void setLoss(ProblemSpec& problem, Loss loss) {
  problem.data.loss = loss;
  if (loss == Loss::Logistic) return;
  problem.data.positive = problem.data.negative = "";
  problem.tradeOff = TradeOff::Groups;
}

}  // namespace

ImportDialog::ImportDialog(const RunSpec& spec, QWidget* parent)
    : QDialog(parent),
      model_(spec),
      format_(plainLabel(tr("Reading…"))),
      columns_(new ColumnPreview(model_)),
      choices_(new QFormLayout),
      label_(comboBox("labelColumn", tr("Predict"))),
      loss_(comboBox("labelKind", tr("As"), {tr("one of two classes"), tr("a quantity (squared loss)")})),
      positive_(comboBox("positiveClass", tr("Positive class"))),
      negative_(comboBox("negativeClass", tr("Negative class"))),
      groupColumn_(comboBox("groupColumn", tr("Groups from"))),
      groupForm_(comboBox("groupForm", tr("Split"),
                          {tr("most frequent value, and the rest"), tr("one value, and the rest"),
                           tr("at most a number, and above"), tr("a group for each value")})),
      groupValue_(comboBox("groupValue", tr("Value"))),
      seesGroups_(new QCheckBox(tr("The model may use this column"))),
      outcome_(new QPlainTextEdit) {
  if (!resolvedImport(spec.problem).group.empty()) proposedFor_ = resolvedImport(spec.problem).label;
  setWindowTitle(tr("Import %1").arg(qt(spec.problem.title())));
  resize(QSize(1080, 600).boundedTo(parent->size()));
  outcome_->setObjectName("importOutcome");
  outcome_->setAccessibleName(tr("What these settings give"));
  outcome_->setReadOnly(true);
  outcome_->setTabChangesFocus(true);
  auto* scroll = new QScrollArea;
  scroll->setWidget(makeChoices());
  scroll->setWidgetResizable(true);
  scroll->setFocusPolicy(Qt::NoFocus);
  scroll->setFrameShape(QFrame::NoFrame);
  scroll->setFixedWidth(26 * fontMetrics().height());
  QDialogButtonBox* buttons = okCancelButtons(this, tr("Use this data"));
  ok_ = buttons->button(QDialogButtonBox::Ok);
  auto* layout = new QGridLayout(this);
  layout->addWidget(scroll, 0, 0);
  layout->addWidget(columnOf({format_, splitterOf("importSplit", Qt::Vertical, {{columns_, 2}, {outcome_, 1}})}, 1), 0,
                    1);
  layout->addWidget(buttons, 1, 0, 1, 2);
  groupColumn_->setFocus();

  connect(&model_, &SpecModel::changed, this, &ImportDialog::startPreview);
  connect(&job_, &BackgroundJob::progressed, this, [this](const QString& stage, double share) {
    format_->setText(stage + "… " + (share < 0 ? "" : qt(percentText(share))));
  });
  connect(&job_, &BackgroundJob::failed, this, [this](const QString& message) {
    ImportPreview failure;
    failure.fault = message.toStdString();
    present(std::move(failure));
  });
  presentChoices();
  startPreview();
}

QWidget* ImportDialog::makeChoices() {
  groupValue_->setEditable(true);
  groupValue_->setInsertPolicy(QComboBox::NoInsert);
  groupValue_->setCompleter(nullptr);
  groupValue_->lineEdit()->setAccessibleName(groupValue_->accessibleName());
  for (QComboBox* box : {label_, loss_, positive_, negative_, groupColumn_, groupForm_, groupValue_}) {
    choices_->addRow(box->accessibleName(), box);
    connect(box, &QComboBox::activated, this, [this, box] { applyChoices(box == label_, box == groupColumn_); });
  }
  connect(groupValue_->lineEdit(), &QLineEdit::textEdited, this, [this] { applyChoices(false, false); });
  seesGroups_->setObjectName("seesGroups");
  seesGroups_->setToolTip(tr("Otherwise it forms the groups, but is no feature. Other features may still hint at it."));
  choices_->addRow({}, seesGroups_);
  connect(seesGroups_, &QCheckBox::clicked, this,
          [this](bool sees) { columns_->setUse(chosenIn(*groupColumn_), sees ? "" : "drop"); });
  auto* main = new QWidget;
  main->setLayout(choices_);
  choices_->setContentsMargins({});
  QPushButton* testFile = pushButton("chooseTestFile", tr("Choose a test file…"), this, [this] {
    if (const QString path = askOpenPath(this, tr("Held-out rows"), {}); !path.isEmpty())
      model_.set("test", {path.toStdString()});
  });
  const auto isMore = [](const Option& option) {
    return option.section == Section::Reading || option.name == "storage" || option.name == "group" ||
           (option.section == Section::Data && option.kind == Option::Kind::List);
  };
  QWidget* all = columnOf(
      {main, new OptionForm(model_, Strings{"scale", "missing", "hold-out", "test"}), rowOf({nullptr, testFile}),
       foldOf("moreImport", tr("Format and columns"), new OptionForm(model_, isMore)), new QWidget},
      4);
  all->layout()->setSpacing(10);
  return all;
}

void ImportDialog::applyChoices(bool labelChanged, bool groupColumnChanged) {
  ProblemSpec edited = problem();
  edited.data.label = chosenIn(*label_);
  edited.data.positive = labelChanged ? "" : chosenIn(*positive_);
  edited.data.negative = labelChanged ? "" : chosenIn(*negative_);
  setLoss(edited, static_cast<Loss>(loss_->currentIndex()));
  const auto form = static_cast<GroupRule::Form>(groupForm_->currentIndex());
  const bool keepsValue = form == GroupRule::Form::Each || !groupColumnChanged;
  const GroupRule rule{chosenIn(*groupColumn_), keepsValue ? form : GroupRule::Form::MostFrequent,
                       groupValue_->currentText().toStdString()};
  edited.data.group = rule.column.empty() ? "" : rule.text();
  model_.setProblem(std::move(edited));
}

void ImportDialog::startPreview() {
  ok_->setEnabled(false);
  ImportPreview reusable;
  reusable.file = preview_.file;
  reusable.columns = preview_.columns;
  reusable.options = preview_.options;
  job_.start(
      [spec = model_.spec(), reusable](const Monitor& monitor) { return previewImport(spec, reusable, monitor); },
      [this](ImportPreview preview) { present(std::move(preview)); });
}

bool ImportDialog::proposeForNewLabel() {
  if (!preview_.columns || std::exchange(proposedFor_, preview_.options.label) == preview_.options.label) return false;
  ProblemSpec proposed = problem();
  if (proposed.data.positive.empty()) setLoss(proposed, preview_.labelIsQuantity ? Loss::Squared : Loss::Logistic);
  if (proposed == problem()) return false;
  model_.setProblem(std::move(proposed));
  return true;
}

void ImportDialog::present(ImportPreview preview) {
  preview_ = std::move(preview);
  if (proposeForNewLabel()) return;
  try {
    model_.validSpec();
  } catch (const InputError& error) {
    preview_.fault = error.what();
  }
  format_->setText(preview_.file ? qt(countText(preview_.file->rowCount(), "row") + ": " + preview_.file->format +
                                      ". Click a heading to change how its column is used.")
                                 : tr("The file cannot be read with these settings."));
  columns_->present(preview_);
  presentChoices();
  const bool isUsable = preview_.fault.empty() && preview_.problem;
  QString text = preview_.fault.empty() ? tr("Choose the column that forms the groups, such as sex or region.")
                                        : qt(preview_.fault);
  if (isUsable) text = dataSummary(*preview_.problem) + qt("\n" + join(preview_.problem->notices, "\n"));
  outcome_->setPlainText(text);
  showAsFault(*outcome_, !preview_.fault.empty());
  ok_->setEnabled(isUsable);
}

void ImportDialog::presentChoices() {
  const ImportOptions& options = preview_.file ? preview_.options : problem().data;
  const bool isLibsvm = preview_.file && preview_.file->libsvm;
  const std::string last = preview_.columnNames.empty() ? "" : preview_.columnNames.back() + " ";
  offer(*label_, isLibsvm ? tr("the file's label") : qt(last) + tr("(last column)"), preview_.columnNames,
        options.label);
  loss_->setCurrentIndex(static_cast<int>(options.loss));
  for (QComboBox* box : {positive_, negative_}) choices_->setRowVisible(box, options.loss == Loss::Logistic);
  const std::string positive =
      preview_.problem && options.positive.empty() ? preview_.problem->features->encoding.positive + " " : "";
  offer(*positive_, qt(positive) + tr("(automatic)"), preview_.labelValues, options.positive);
  offer(*negative_, tr("all others"), preview_.labelValues, options.negative);
  const GroupRule rule = splitGroupRule(options.group, preview_.columnNames);
  offer(*groupColumn_, tr("choose a column…"), preview_.columnNames, rule.column);
  groupForm_->setCurrentIndex(static_cast<int>(rule.form));
  const bool hasOperand = rule.form == GroupRule::Form::Equals || rule.form == GroupRule::Form::AtMost;
  if (!hasOperand || !groupValue_->hasFocus()) {
    groupValue_->clear();
    groupValue_->addItems(qt(preview_.groupValues));
    if (hasOperand) groupValue_->setEditText(qt(rule.operand));
  }
  groupForm_->setEnabled(!rule.column.empty());
  groupValue_->setEnabled(hasOperand);
  seesGroups_->setEnabled(!rule.column.empty());
  seesGroups_->setChecked(!columns_->isLeftOut(rule.column));
}

}  // namespace smop
