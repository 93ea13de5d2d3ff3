#include "ui/forms/code_view.h"

#include <QFontDatabase>
#include <QPainter>
#include <QTextBlock>

#include <algorithm>
#include <array>
#include "core/formula/tokens.h"

namespace smop {
namespace {

constexpr int kNumberMargin = 4;

}  // namespace

ProblemHighlighter::ProblemHighlighter(QTextDocument* document, QWidget& widget)
    : QSyntaxHighlighter(document), widget_(widget) {
  widget.installEventFilter(this);
}

bool ProblemHighlighter::eventFilter(QObject* /*watched*/, QEvent* event) {
  if (event->type() == QEvent::PaletteChange) rehighlight();
  return false;
}

void ProblemHighlighter::highlightBlock(const QString& text) {
  using Kind = formula::Token::Kind;
  constexpr qsizetype kLongestLine = 5000;  // Qt takes long to lay out thousands of formats.
  const bool isDark = widget_.palette().color(QPalette::Base).lightness() < 128;
  const std::string line = text.left(kLongestLine).toStdString();
  const char* last = line.data();
  std::string_view before;
  int end = 0;
  const std::vector<formula::Token> tokens = formula::tokensOf(line);
  for (const formula::Token& token : tokens) {
    // These words are not reserved, so what follows tells.
    const formula::Token next = &token == &tokens.back() ? formula::Token() : *(&token + 1);
    constexpr std::array kUnreservedKeywords{"table", "correlate", "integer"};
    const bool beginsStatement =
        before.empty() && next.kind == Kind::Name && std::ranges::count(kUnreservedKeywords, token.text) > 0;
    const bool isCalled =
        (formula::isStatistic(token.text) || formula::isUnreservedFunction(token.text)) && next.text == "(";
    const auto start = static_cast<int>(end + (token.text.data() - last));  // Only spaces lie between tokens.
    end = start + static_cast<int>(QString::fromUtf8(token.text.data(), std::ssize(token.text)).size());
    last = token.text.data() + token.text.size();
    QTextCharFormat format;
    const auto paint = [&](QRgb inDark, QRgb inLight) { format.setForeground(QColor(isDark ? inDark : inLight)); };
    if (formula::isKeyword(token.text) || beginsStatement || (token.text == "to" && before == "subject")) {
      paint(0x7FB8F0, 0x0A5AA6);
      format.setFontWeight(QFont::Bold);
    } else if (token.kind == Kind::Name && (formula::isFunction(token.text) || isCalled || before == "~")) {
      paint(0xC9A6F5, 0x7038A8);
    } else if (token.kind == Kind::Number || token.kind == Kind::Text) {
      paint(0x7FD4A8, 0x0B6E45);
    } else if (token.kind == Kind::Comment) {
      paint(0xA0A0A0, 0x6B6B6B);
    }
    if (!format.isEmpty()) setFormat(start, end - start, format);
    before = token.text;
  }
}

CodeView::CodeView(const QString& name, QTextDocument* document) : numbers_(new QWidget(this)) {
  setObjectName(name);
  setAccessibleName(tr("The problem's text"));
  setDocument(document);
  setFont(QFontDatabase::systemFont(QFontDatabase::FixedFont));
  document->setDefaultFont(font());
  setTabChangesFocus(true);
  setLineWrapMode(QPlainTextEdit::NoWrap);  // A wrapped line would look like another statement.
  numbers_->installEventFilter(this);
  connect(this, &QPlainTextEdit::blockCountChanged, this, &CodeView::placeNumbers);
  connect(this, &QPlainTextEdit::updateRequest, numbers_, qOverload<>(&QWidget::update));
}

void CodeView::setMarks(const QList<QTextEdit::ExtraSelection>& marks) {
  setExtraSelections(marks);
  numbers_->update();
}

void CodeView::resizeEvent(QResizeEvent* event) {
  QPlainTextEdit::resizeEvent(event);
  placeNumbers();
}

void CodeView::placeNumbers() {
  const int width = fontMetrics().horizontalAdvance(QString::number(std::max(10, blockCount()))) + 2 * kNumberMargin;
  setViewportMargins(width, 0, 0, 0);
  numbers_->setGeometry(contentsRect().left(), contentsRect().top(), width, viewport()->height());
}

bool CodeView::eventFilter(QObject* watched, QEvent* event) {
  if (watched != numbers_ || event->type() != QEvent::Paint) return QPlainTextEdit::eventFilter(watched, event);
  paintNumbers();
  return true;
}

void CodeView::paintNumbers() {
  QPainter painter(numbers_);
  painter.fillRect(numbers_->rect(), palette().window());
  const QList<QTextEdit::ExtraSelection> marks = extraSelections();
  for (QTextBlock line = firstVisibleBlock(); line.isValid(); line = line.next()) {
    const QRectF box = blockBoundingGeometry(line).translated(contentOffset());
    if (box.top() > numbers_->height()) break;
    const QRectF cell(0, box.top(), numbers_->width(), fontMetrics().height());
    const auto mark = std::ranges::find_if(marks, [&](const QTextEdit::ExtraSelection& selection) {
      return line.contains(selection.cursor.selectionStart());
    });
    if (mark != marks.end()) painter.fillRect(cell, mark->format.underlineColor());
    painter.setPen(palette().color(mark != marks.end() ? QPalette::Base : QPalette::PlaceholderText));
    painter.drawText(cell.adjusted(0, 0, -kNumberMargin, 0), Qt::AlignRight, QString::number(line.blockNumber() + 1));
  }
}

}  // namespace smop
