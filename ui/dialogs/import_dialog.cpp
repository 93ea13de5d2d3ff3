#include "ui/dialogs/import_dialog.h"

#include <QLineEdit>

#include "core/base/errors.h"
#include "core/run/settings.h"
#include "ui/common/control_names.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/widgets.h"
#include "ui/forms/option_form.h"
#include "ui/forms/problem_summary.h"

namespace smop {
namespace {

/// Typing is not disturbed.
void offerClasses(QComboBox& box, const QString& emptyText, const Strings& values, const std::string& chosen) {
  box.lineEdit()->setPlaceholderText(emptyText);
  if (box.hasFocus() && box.count() > 0 && box.currentText() == qt(chosen)) return;
  box.clear();
  box.addItems(qt(values));
  box.setCurrentIndex(-1);
  box.setEditText(qt(chosen));
}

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
      positive_(editableComboBox("positiveClass", tr("Positive class"))),
      negative_(editableComboBox("negativeClass", tr("Negative class"))),
      seesGroups_(new QCheckBox(tr("The model may use this column"))),
      outcome_(new QPlainTextEdit) {
  if (!resolvedImport(spec.problem).group.empty()) proposedFor_ = resolvedImport(spec.problem).label;
  setWindowTitle(tr("Import %1").arg(qt(spec.problem.title())));
  resize(QSize(1080, 600).boundedTo(parent->size()));
  outcome_->setObjectName("importOutcome");
  outcome_->setAccessibleName(tr("What these settings give"));
  outcome_->setReadOnly(true);
  outcome_->setTabChangesFocus(true);
  QScrollArea* scroll = scrolled(makeChoices());
  scroll->setFixedWidth(26 * fontMetrics().height());
  QDialogButtonBox* buttons = okCancelButtons(this, tr("Use this data"));
  ok_ = buttons->button(QDialogButtonBox::Ok);
  auto* layout = new QGridLayout(this);
  layout->addWidget(scroll, 0, 0);
  layout->addWidget(columnOf({format_, splitterOf("importSplit", Qt::Vertical, {{columns_, 2}, {outcome_, 1}})}, 1), 0,
                    1);
  layout->addWidget(buttons, 1, 0, 1, 2);
  groups_->firstField()->setFocus();

  connect(&model_, &SpecModel::changed, this, &ImportDialog::startPreview);
  connect(&job_, &BackgroundJob::progressed, this, [this](const QString& stage, double share) {
    format_->setText(stage + "… " + (share < 0 ? "" : qt(percentText(share))));
  });
  connect(&job_, &BackgroundJob::failed, this, [this](const QString& message) {
    ImportPreview failure;
    failure.groupRule = preview_.groupRule;
    failure.fault = message.toStdString();
    present(std::move(failure));
  });
  presentChoices();
  startPreview();
}

QWidget* ImportDialog::makeChoices() {
  for (QComboBox* box : {label_, loss_, positive_, negative_}) {
    choices_->addRow(box->accessibleName(), box);
    connect(box, &QComboBox::activated, this, [this, box] { applyLabel(box == label_); });
  }
  for (QComboBox* box : {positive_, negative_}) {
    box->setToolTip(tr("A value, several with commas, a range such as 1..4, or a comparison such as >=2."));
    connect(box->lineEdit(), &QLineEdit::textEdited, this, [this] { applyLabel(false); });
  }
  groups_ = new GroupEditor(*choices_, this);
  connect(groups_, &GroupEditor::edited, this, [this](const GroupRule& rule) { model_.set("group", {rule.text()}); });
  seesGroups_->setObjectName("seesGroups");
  seesGroups_->setToolTip(tr("Otherwise it forms the groups, but is no feature. Other features may still hint at it."));
  choices_->addRow({}, seesGroups_);
  connect(seesGroups_, &QCheckBox::clicked, this, [this](bool sees) {
    for (const GroupRule::Part& part : preview_.groupRule.parts) columns_->setUse(part.column, sees ? "" : "drop");
  });
  auto* main = new QWidget;
  main->setLayout(choices_);
  choices_->setContentsMargins({});
  QPushButton* testFile = pushButton("chooseTestFile", tr("Choose a test file…"), this, [this] {
    if (const QString path = askOpenPath(this, tr("Held-out rows"), {}); !path.isEmpty())
      model_.set("test", {path.toStdString()});
  });
  const auto isMore = [](const Option& option) {
    return (option.section == Section::Reading && option.name != "missing-code") || option.name == "storage" ||
           option.name == "group" ||
           (option.section == Section::Data && option.kind == Option::Kind::List && option.name != "keep");
  };
  QWidget* all = columnOf({main,
                           new OptionForm(model_, Strings{"balance", "where", "keep", "weights", "missing-code",
                                                          "scale", "missing", "hold-out", "test"}),
                           rowOf({nullptr, testFile}),
                           foldOf("moreImport", tr("Format and columns"), new OptionForm(model_, isMore)), new QWidget},
                          4);
  all->layout()->setSpacing(10);
  return all;
}

void ImportDialog::applyLabel(bool isAnother) {
  ProblemSpec edited = problem();
  edited.data.label = chosenIn(*label_);
  edited.data.positive = isAnother ? "" : positive_->currentText().toStdString();
  edited.data.negative = isAnother ? "" : negative_->currentText().toStdString();
  setLoss(edited, static_cast<Loss>(loss_->currentIndex()));
  model_.setProblem(std::move(edited));
}

void ImportDialog::startPreview() {
  ok_->setEnabled(false);
  ImportPreview reusable;
  reusable.file = preview_.file;

  reusable.options = preview_.options;
  job_.start(
      [spec = model_.spec(), reusable](const Monitor& monitor) { return previewImport(spec, reusable, monitor); },
      [this](ImportPreview preview) { present(std::move(preview)); });
}

bool ImportDialog::proposeForNewLabel() {
  if (preview_.labelName.empty() || std::exchange(proposedFor_, preview_.options.label) == preview_.options.label)
    return false;
  ProblemSpec proposed = problem();
  if (proposed.data.positive.empty() && proposed.data.negative.empty()) {
    proposed.data.positive = preview_.likelierPositive;
    setLoss(proposed, preview_.labelIsQuantity ? Loss::Squared : Loss::Logistic);
  }
  if (proposed == problem()) return false;
  model_.setProblem(std::move(proposed));
  return true;
}

void ImportDialog::present(ImportPreview preview) {
  preview_ = std::move(preview);
  if (proposeForNewLabel()) return;
  try {
    validate(model_.checkedSpec());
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
  for (const ColumnRole& role : preview_.fault.empty() ? preview_.roles : std::vector<ColumnRole>()) {
    for (const std::string& notice : role.notices()) text += qt("\n" + notice);
  }
  if (isUsable) text = dataSummary(*preview_.problem) + qt("\n" + join(preview_.problem->notices, "\n"));
  outcome_->setPlainText(withControlNames(text));
  showAsFault(*outcome_, !preview_.fault.empty());
  ok_->setEnabled(isUsable);
}

void ImportDialog::presentChoices() {
  const ImportOptions& options = preview_.file ? preview_.options : problem().data;
  const bool isLibsvm = preview_.file && preview_.file->libsvm;
  const std::string automatic = options.label.empty() && !preview_.labelName.empty() ? preview_.labelName + " " : "";
  offer(*label_, isLibsvm ? tr("the file's label") : qt(automatic) + tr("(automatic)"), preview_.columnNames,
        options.label);
  loss_->setCurrentIndex(static_cast<int>(options.loss));
  for (QComboBox* box : {positive_, negative_}) choices_->setRowVisible(box, options.loss == Loss::Logistic);
  const std::string positive =
      preview_.problem && options.positive.empty() ? preview_.problem->features->encoding.positive + " " : "";
  offerClasses(*positive_, qt(positive) + tr("(automatic)"), preview_.labelValues, options.positive);
  offerClasses(*negative_, tr("all others"), preview_.labelValues, options.negative);
  const std::vector<GroupRule::Part>& parts = preview_.groupRule.parts;
  groups_->present(preview_.groupRule, preview_);
  seesGroups_->setText(parts.size() > 1 ? tr("The model may use these columns") : tr("The model may use this column"));
  seesGroups_->setEnabled(!parts.empty());
  seesGroups_->setChecked(parts.empty() || std::ranges::any_of(parts, [this](const GroupRule::Part& part) {
                            return !columns_->isLeftOut(part.column);
                          }));
}

}  // namespace smop
