#pragma once

#include <QWidget>

namespace smop {

/// Takes a file that is dropped anywhere on a window, even on a text field, which would paste its address.
class DropCatcher : public QObject {
  Q_OBJECT

 public:
  explicit DropCatcher(QWidget* window);

 signals:
  void dropped(const QString& path);

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  QWidget* window_;
};

}  // namespace smop
