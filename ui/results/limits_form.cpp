#include "ui/results/limits_form.h"

#include <QRegularExpression>

#include "ui/common/widgets.h"
#include "ui/results/answer.h"

namespace smop {
namespace {

/// A bare number is the worst value allowed. Nothing for a blank text.
std::optional<std::pair<double, double>> parseLimit(const QString& text, bool isMaximised) {
  static const QRegularExpression kForm(R"(^\s*(<=?|≤|>=?|≥)?\s*(\S+?)\s*(?:(?:\bto\b|\.\.)\s*(\S+))?\s*$)");
  if (text.trimmed().isEmpty()) return std::nullopt;
  const QRegularExpressionMatch match = kForm.match(text);
  const std::optional<double> first = parseNumber(match.captured(2).toStdString());
  const std::optional<double> second = parseNumber(match.captured(3).toStdString());
  const QString sign = match.captured(1);
  if (!first || (!match.captured(3).isEmpty() && (!second || !sign.isEmpty()))) return kUnreadableLimit;
  if (second) return std::minmax({*first, *second});
  const bool isLeast = sign.isEmpty() ? isMaximised : sign.startsWith('>') || sign == "≥";
  return isLeast ? std::pair(*first, kInfinity) : std::pair(-kInfinity, *first);
}

std::vector<Quantity> limitedQuantities(const ProblemInfo& problem, const Limits& limits) {
  std::vector<Quantity> quantities = colouringQuantities(problem);
  quantities.erase(std::remove_if(quantities.begin() + problem.objectiveCount(), quantities.end(),
                                  [&](const Quantity& quantity) { return !limits.contains(quantity.key); }),
                   quantities.end());
  for (const auto& [key, limit] : limits) {
    if (const Index number = key.startsWith('x') ? key.mid(1).toInt() : 0; number >= 1 && number <= problem.dimension)
      quantities.push_back(variableQuantity(problem, number - 1));
  }
  return quantities;
}

}  // namespace

LimitsForm::LimitsForm(QWidget* after) : after_(after), grid_(new QGridLayout(this)) {
  grid_->setContentsMargins({});
  grid_->setVerticalSpacing(4);
  grid_->setColumnStretch(0, 1);
}

void LimitsForm::makeRows(const ProblemInfo& problem, const std::vector<Quantity>& quantities) {
  for (const Row& row : std::exchange(rows_, {})) qDeleteAll(std::array<QWidget*, 3>{row.name, row.value, row.limit});
  for (const Quantity& quantity : quantities) {
    const auto at = static_cast<int>(rows_.size());
    const Row& row = rows_.emplace_back(quantity, at < problem.objectiveCount() && problem.design.signOf(at) < 0,
                                        styledLabel(TextStyle::Body, quantity.label),
                                        styledLabel(TextStyle::Heading, {}, "value-" + quantity.key),
                                        lineEdit("limit-" + quantity.key, tr("Limit on %1").arg(quantity.label)));
    row.value->setWordWrap(false);
    row.value->setMinimumWidth(0);
    row.limit->setFixedWidth(7 * fontMetrics().height());
    row.limit->setPlaceholderText(row.isMaximised ? tr("at least") : tr("at most"));
    row.limit->setToolTip(tr("A limit such as 1, >= 1, or 1 to 2. Dragging along an axis sets one too."));
    grid_->addWidget(row.name, at, 0);
    grid_->addWidget(row.value, at, 1, Qt::AlignRight);
    grid_->addWidget(row.limit, at, 2);
    // A new widget would otherwise come last in the window's order of tab stops.
    setTabOrder(at == 0 ? after_ : rows_[at - 1].limit, row.limit);
    connect(row.limit, &QLineEdit::textEdited, this, [this, at] { read(rows_[at]); });
  }
}

void LimitsForm::present(const ProblemInfo& problem, const Limits& limits, const Vector& values) {
  limits_ = limits;
  const std::vector<Quantity> quantities = limitedQuantities(problem, limits);
  if (typingIn_ == nullptr && !std::ranges::equal(quantities, rows_, {}, {}, &Row::quantity))
    makeRows(problem, quantities);
  for (Index k = 0; k < std::ssize(rows_); ++k) {
    const Row& row = rows_[k];
    row.value->setText(k < values.size() ? qt(roundedText(values[k])) : QString());
    const auto limit = limits.find(row.quantity.key);
    const auto held = limit == limits.end() ? std::nullopt : std::optional(limit->second);
    showAsFault(*row.limit, held == kUnreadableLimit);
    if (&row == typingIn_ || parseLimit(row.limit->text(), row.isMaximised) == held) continue;
    row.limit->setText(held ? limitText(*held) : QString());
    row.limit->setCursorPosition(0);
  }
}

void LimitsForm::read(const Row& row) {
  const auto limit = parseLimit(row.limit->text(), row.isMaximised);
  Limits edited = limits_;
  edited.erase(row.quantity.key);
  if (limit) edited[row.quantity.key] = *limit;
  typingIn_ = &row;
  emit limited(edited);
  typingIn_ = nullptr;
}

}  // namespace smop
