#include "ui/forms/formula_editor.h"

#include <QFontDatabase>
#include <QTextBlock>

#include "core/formula/formula.h"
#include "ui/common/widgets.h"

namespace smop {

FormulaEditor::FormulaEditor(SpecModel& model) : model_(model), text_(new QPlainTextEdit), verdict_(plainLabel()) {
  text_->setObjectName("formulas");
  text_->setAccessibleName(tr("Objectives, one on each line"));
  text_->setToolTip(
      tr("One objective on each line, in x1, x2, …\nUse + - * / ^, pi, e, and sin, cos, tan, exp, log, sqrt, abs, min, "
         "max."));
  text_->setFont(QFontDatabase::systemFont(QFontDatabase::FixedFont));
  text_->setTabChangesFocus(true);
  text_->setLineWrapMode(QPlainTextEdit::NoWrap);  // A wrapped line would look like another objective.
  text_->setFixedHeight(6 * text_->fontMetrics().height());
  verdict_->setObjectName("formulaVerdict");
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins({});
  layout->addWidget(text_);
  layout->addWidget(verdict_);
  setFocusProxy(text_);

  connect(text_, &QPlainTextEdit::textChanged, this, [this] {
    showFaults();
    if (!model_.spec().problem.formulas.empty() && formulas() != model_.spec().problem.formulas)
      model_.set("objective", formulas());
  });
  connect(&model, &SpecModel::changed, this, [this] {
    const Strings& wanted = model_.spec().problem.formulas;
    if (!wanted.empty() && wanted != formulas()) {
      const QSignalBlocker quiet(text_);
      // As one edit, which Undo takes back. The first has nothing to go back to.
      QTextCursor all(text_->document());
      all.select(QTextCursor::Document);
      all.hasSelection() ? all.insertText(qt(join(wanted, "\n"))) : text_->setPlainText(qt(join(wanted, "\n")));
      text_->moveCursor(QTextCursor::Start);
      showFaults();
    }
  });
}

/// Never none, as a problem without formulas would be of another kind.
Strings FormulaEditor::formulas() const {
  Strings lines = split(text_->toPlainText().toStdString(), '\n');
  std::erase(lines, "");
  return lines.empty() ? Strings(1) : lines;
}

void FormulaEditor::showFaults() {
  QList<QTextEdit::ExtraSelection> underlines;
  QString firstFault;
  Index variables = 0;
  Index objectives = 0;
  for (QTextBlock line = text_->document()->begin(); line.isValid(); line = line.next()) {
    if (line.text().trimmed().isEmpty()) continue;
    ++objectives;
    const FormulaCheck check = checkFormula(line.text().toStdString());
    variables = std::max(variables, check.variables);
    if (!check.fault) continue;
    if (firstFault.isEmpty())
      firstFault = tr("Line %1: %2.").arg(QString::number(line.blockNumber() + 1), qt(check.fault->message));
    QTextEdit::ExtraSelection underline{QTextCursor(line), {}};
    underline.cursor.setPosition(line.position() +
                                 std::min(static_cast<int>(check.fault->position), line.length() - 2));
    const auto length = static_cast<int>(check.fault->length);
    underline.cursor.movePosition(length > 0 ? QTextCursor::Right : QTextCursor::EndOfBlock, QTextCursor::KeepAnchor,
                                  std::max(1, length));
    underline.format.setUnderlineStyle(QTextCharFormat::WaveUnderline);
    underline.format.setUnderlineColor(faultColour(*this));
    underline.format.setForeground(faultColour(*this));
    underlines << underline;
  }
  if (firstFault.isEmpty() && objectives < 2) firstFault = tr("Write two objectives or more, one on each line.");
  text_->setExtraSelections(underlines);
  verdict_->setText(firstFault.isEmpty()
                        ? qt(countText(objectives, "objective") + " of " + countText(variables, "variable") + ".")
                        : firstFault);
  showAsFault(*verdict_, !firstFault.isEmpty());
}

}  // namespace smop
