#include "ui/forms/option_form.h"

#include <set>

#include <QCheckBox>
#include "core/run/problem_text.h"
#include "ui/common/widgets.h"

namespace smop {
namespace {

constexpr int kNarrowestField = 60;

QString meaningOfEmpty(const Option& option, const ProblemSpec& problem) {
  if (option.name == "noise") return qt(exactText(problem.noise().width));
  if (option.name == "where" || option.name == "keep") return QObject::tr("all");
  if (option.name == "box" && !problem.title().empty()) {
    const Box box = startBoxOf(problem);
    return qt(roundedText(box.low) + "," + roundedText(box.high));
  }
  return option.name == "samples" || (option.section == Section::Reading && option.kind != Option::Kind::List)
             ? QObject::tr("automatic")
             : QObject::tr("none");
}

}  // namespace

OptionForm::OptionForm(SpecModel& model, const Strings& names)
    : OptionForm(model, [&names](const Option& option) { return std::ranges::count(names, option.name) > 0; }) {}

OptionForm::OptionForm(SpecModel& model, const std::function<bool(const Option&)>& includes, bool withHeadings)
    : model_(model), form_(new QFormLayout(this)) {
  form_->setContentsMargins({});
  form_->setVerticalSpacing(4);
  QLabel* heading = nullptr;
  for (const Option& option : optionTable()) {
    if (!includes(option)) continue;
    if (withHeadings && (fields_.empty() || fields_.back().option->section != option.section)) {
      heading = styledLabel(TextStyle::Heading, nameOf(option.section));
      form_->addRow(heading);
    }
    const Field& field = fields_.emplace_back(&option, makeEditor(option), plainLabel(), heading);
    const std::string rule = option.rule().empty() ? "" : "\nValid: " + option.rule() + ".";
    field.editor->setToolTip(tooltipText(qt(option.help + rule + "\nFlag: --" + option.name)));
    field.editor->setAccessibleDescription(qt(option.help + rule));
    QLabel* label = plainLabel(qt(option.label));
    // A long label wraps, and so leaves its field room in the narrow set-up.
    label->setFixedWidth(std::min(fontMetrics().horizontalAdvance(label->text()) + 2, 13 * fontMetrics().height() / 2));
    label->setBuddy(field.editor);
    label->setToolTip(field.editor->toolTip());
    form_->addRow(label, field.editor);
    form_->addRow(field.fault);
  }
  connect(&model, &SpecModel::changed, this, &OptionForm::refresh);
  refresh();
}

QWidget* OptionForm::makeEditor(const Option& option) {
  if (option.kind == Option::Kind::Choice) {
    QComboBox* box = comboBox(qt(option.name), qt(option.label), qt(option.choices));
    box->setMinimumWidth(kNarrowestField);
    connect(box, &QComboBox::textActivated, this,
            [this, &option](const QString& text) { model_.set(option.name, {text.toStdString()}); });
    return box;
  }
  if (option.kind == Option::Kind::Switch) {
    auto* box = new QCheckBox;
    box->setObjectName(qt(option.name));
    box->setAccessibleName(qt(option.label));
    connect(box, &QCheckBox::clicked, this,
            [this, &option](bool isOn) { model_.set(option.name, {isOn ? "yes" : "no"}); });
    return box;
  }
  QLineEdit* edit = lineEdit(qt(option.name), qt(option.label));
  connect(edit, &QLineEdit::textEdited, this, [this, edit, &option](const QString& text) {
    typingIn_ = edit;
    model_.set(option.name,
               option.kind == Option::Kind::List && text.trimmed().isEmpty() ? Strings() : Strings{text.toStdString()});
    typingIn_ = nullptr;
  });
  return edit;
}

void OptionForm::refresh() {
  std::set<QLabel*> headings;
  for (const auto& [option, editor, faultLabel, heading] : fields_) {
    const bool applies = model_.applies(*option);
    const QString fault = model_.fault(option->name);
    const QString text = qt(join(option->get(model_.spec()), ", "));
    if (auto* box = qobject_cast<QComboBox*>(editor)) box->setCurrentText(text);
    if (auto* box = qobject_cast<QCheckBox*>(editor)) box->setChecked(text == "yes");
    if (auto* edit = qobject_cast<QLineEdit*>(editor);
        edit && edit != typingIn_ && fault.isEmpty() && edit->text() != text) {
      edit->setText(text);
      edit->setCursorPosition(0);
    }
    if (auto* edit = qobject_cast<QLineEdit*>(editor); edit && applies)
      edit->setPlaceholderText(meaningOfEmpty(*option, model_.spec().problem));
    faultLabel->setText(fault);
    showAsFault(*faultLabel, true);
    form_->setRowVisible(editor, applies);
    form_->setRowVisible(faultLabel, applies && !fault.isEmpty());
    if (applies) headings.insert(heading);
  }
  for (const Field& field : fields_) {
    if (field.heading != nullptr) form_->setRowVisible(field.heading, headings.contains(field.heading));
  }
}

}  // namespace smop
