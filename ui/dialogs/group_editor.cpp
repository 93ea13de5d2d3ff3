#include "ui/dialogs/group_editor.h"

#include <QLineEdit>

#include "ui/common/widgets.h"

namespace smop {
namespace {

using Relation = Condition::Relation;

struct Split {
  const char* text;
  GroupRule::Form form;
  Relation relation = Relation::Equals;
  const char* hint = "";
};

constexpr std::array<Split, 9> kSplits{{
    {"most frequent value, and the rest", GroupRule::Form::MostFrequent},
    {"a group for each value", GroupRule::Form::Each},
    {"these values, and the rest", GroupRule::Form::Meets, Relation::Equals, "one, or several with commas"},
    {"all but these values, and them", GroupRule::Form::Meets, Relation::Differs, "one, or several with commas"},
    {"below a number, and the rest", GroupRule::Form::Meets, Relation::Less, "a number"},
    {"at most a number, and above", GroupRule::Form::Meets, Relation::AtMost, "a number"},
    {"above a number, and the rest", GroupRule::Form::Meets, Relation::Greater, "a number"},
    {"at least a number, and below", GroupRule::Form::Meets, Relation::AtLeast, "a number"},
    {"bands between numbers", GroupRule::Form::Bands, Relation::Less, "such as 25, 45, 65"},
}};

int splitOf(const GroupRule::Part& part) {
  const auto* found = std::ranges::find_if(kSplits, [&](const Split& split) {
    return split.form == part.form &&
           (part.form != GroupRule::Form::Meets || split.relation == part.condition.relation);
  });
  return static_cast<int>(found - kSplits.begin());
}

}  // namespace

GroupEditor::GroupEditor(QFormLayout& form, QObject* parent) : QObject(parent), form_(form) {
  for (const QString number : {"", "2", "3"}) {
    const PartFields& fields = parts_.emplace_back(
        comboBox("groupColumn" + number, number.isEmpty() ? tr("Groups from") : tr("Combined with")),
        comboBox("groupForm" + number, tr("Split")), editableComboBox("groupValue" + number, tr("Value")));
    for (const Split& split : kSplits) fields.form->addItem(split.text);
    for (QComboBox* box : {fields.column, fields.form, fields.value}) {
      form.addRow(box->accessibleName(), box);
      connect(box, &QComboBox::activated, this, [this, box] { readFields(box); });
    }
    connect(fields.value->lineEdit(), &QLineEdit::textEdited, this, [this] { readFields(nullptr); });
  }
}

void GroupEditor::readFields(const QComboBox* changed) {
  GroupRule rule = rule_;
  rule.parts.resize(std::max(rule.parts.size(), parts_.size()));
  for (std::size_t k = 0; k < parts_.size(); ++k) {
    const auto [column, form, value] = parts_[k];
    const Split& split = kSplits[form->currentIndex()];
    const bool startsAnew = changed == column && split.form != GroupRule::Form::Each;
    rule.parts[k] = {chosenIn(*column),
                     startsAnew ? GroupRule::Form::MostFrequent : split.form,
                     {split.relation, value->currentText().toStdString()}};
  }
  std::erase_if(rule.parts, [](const GroupRule::Part& part) { return part.column.empty(); });
  emit edited(rule);
}

void GroupEditor::present(const GroupRule& rule, const ImportPreview& preview) {
  rule_ = rule;
  for (std::size_t k = 0; k < parts_.size(); ++k) {
    GroupRule::Part part = k < rule.parts.size() ? rule.parts[k] : GroupRule::Part();
    if (rule.parts.size() > 1 && part.form == GroupRule::Form::MostFrequent) part.form = GroupRule::Form::Each;
    form_.setRowVisible(parts_[k].column, k <= rule.parts.size());
    presentPart(parts_[k], part, preview.columnNames,
                k < preview.groupValues.size() ? preview.groupValues[k] : Strings());
  }
}

void GroupEditor::presentPart(const PartFields& fields, const GroupRule::Part& part, const Strings& columns,
                              const Strings& values) {
  offer(*fields.column, &fields == parts_.data() ? tr("choose a column…") : tr("no other column"), columns,
        part.column);
  fields.form->setCurrentIndex(splitOf(part));
  const bool hasOperand = part.form > GroupRule::Form::Each;
  if (!hasOperand || !fields.value->hasFocus()) {
    fields.value->clear();
    fields.value->addItems(qt(values));
    if (hasOperand) fields.value->setEditText(qt(part.condition.operand));
  }
  fields.value->lineEdit()->setPlaceholderText(kSplits[splitOf(part)].hint);
  form_.setRowVisible(fields.form, !part.column.empty());
  form_.setRowVisible(fields.value, !part.column.empty() && hasOperand);
}

}  // namespace smop
