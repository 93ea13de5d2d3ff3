#pragma once

#include <QFrame>
#include <QLabel>
#include <QTimer>

namespace smop {

/// A message across the top of a window. Unlike a message box it interrupts nothing, and the results stay in view.
class Banner : public QFrame {
  Q_OBJECT

 public:
  explicit Banner(QWidget* parent = nullptr);

  /// The banner of the window that holds the widget.
  static Banner& of(QWidget* widget);

  /// Stays until it is closed or replaced.
  void warn(const QString& text);
  /// Goes by itself.
  void inform(const QString& text);
  QString text() const { return isHidden() ? QString() : label_->text(); }

 private:
  void display(const QString& text, QColor colour);

  QLabel* label_;
  QTimer timeout_;
};

}  // namespace smop
