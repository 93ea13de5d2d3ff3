#pragma once

#include <QLabel>
#include <QTimer>

namespace smop {

/// A message that floats over the foot of a window, so that nothing moves. Unlike a message box it interrupts nothing.
class Banner : public QWidget {
  Q_OBJECT

 public:
  explicit Banner(QWidget* window);

  /// The banner of the window that holds the widget.
  static Banner& of(QWidget* widget);

  /// Stays until it is closed or replaced.
  void warn(const QString& text);
  /// Goes by itself.
  void inform(const QString& text);
  QString text() const { return isHidden() ? QString() : label_->text(); }

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;
  void paintEvent(QPaintEvent* event) override;

 private:
  void place();
  void display(const QString& text, bool isFault);

  bool isFault_ = false;
  QLabel* label_;
  QTimer timeout_;
};

}  // namespace smop
