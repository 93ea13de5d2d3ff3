#pragma once

#include <QAbstractButton>

namespace smop {

/// A button with a picture, a title and a line or two below the title. Its texts may be the user's.
class CardButton : public QAbstractButton {
  Q_OBJECT

 public:
  /// A prominent one has a frame and a larger title.
  CardButton(QIcon picture, QString title, QString line, bool isProminent);
  QSize sizeHint() const override;

 protected:
  void paintEvent(QPaintEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;

 private:
  QIcon picture_;
  QString title_;
  QString line_;
  bool isProminent_;
};

}  // namespace smop
