#pragma once

#include <QPlainTextEdit>
#include <QSyntaxHighlighter>

namespace smop {

/// Colours the words of the problem language, to suit a widget's palette.
class ProblemHighlighter : public QSyntaxHighlighter {
  Q_OBJECT

 public:
  ProblemHighlighter(QTextDocument* document, QWidget& widget);

 protected:
  void highlightBlock(const QString& text) override;
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  QWidget& widget_;
};

/// Text in a fixed font, with line numbers. Several may show one document.
class CodeView : public QPlainTextEdit {
  Q_OBJECT

 public:
  CodeView(const QString& name, QTextDocument* document);

  /// The first line of each mark has its number in the mark's colour.
  void setMarks(const QList<QTextEdit::ExtraSelection>& marks);

 protected:
  void resizeEvent(QResizeEvent* event) override;
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  void placeNumbers();
  void paintNumbers();

  QWidget* numbers_;
};

}  // namespace smop
