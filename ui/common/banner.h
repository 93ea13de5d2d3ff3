#pragma once

#include <QFrame>
#include <QLabel>
#include <QTimer>

namespace smop {

/// A message that floats over a window, so that nothing moves. Unlike a message box it interrupts nothing.
class Banner : public QFrame {
  Q_OBJECT

 public:
  /// It lies at the top, right of the widget `beside`; without one, along the bottom.
  explicit Banner(QWidget* window, const QWidget* beside = nullptr);

  /// The banner of the window that holds the widget.
  static Banner& of(QWidget* widget);

  /// Stays until it is closed or replaced.
  void warn(const QString& text);
  /// Goes by itself.
  void inform(const QString& text);
  QString text() const { return isHidden() ? QString() : label_->text(); }

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  void place();
  void display(const QString& text, QColor colour);

  const QWidget* beside_;
  QLabel* label_;
  QTimer timeout_;
};

}  // namespace smop
