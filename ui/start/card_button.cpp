#include "ui/start/card_button.h"

#include <QKeyEvent>
#include <QPainter>

#include "ui/charts/frame.h"
#include "ui/common/flat_style.h"
#include "ui/common/widgets.h"

namespace smop {

CardButton::CardButton(QIcon picture, QString title, QString line, bool isProminent)
    : picture_(std::move(picture)), title_(std::move(title)), line_(std::move(line)), isProminent_(isProminent) {
  setObjectName(title_);
  setAccessibleName(title_);
  setAccessibleDescription(line_);
  setAttribute(Qt::WA_Hover);
  setCursor(Qt::PointingHandCursor);
  setFocusPolicy(Qt::StrongFocus);
  setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
}

QSize CardButton::sizeHint() const {
  const int line = fontMetrics().height();
  return {16 * line, isProminent_ ? 4 * line + 3 * kPageMargin : 3 * line + 3 * kSpacing};
}

void CardButton::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  const bool hasKeyboard = hasFocus() && window()->testAttribute(Qt::WA_KeyboardFocusChange);
  const QColor none = Qt::transparent;
  const QColor outline = isProminent_ ? palette().color(underMouse() ? kAccent : kOutline) : none;
  drawRoundedBox(painter, rect(), underMouse() || isDown() ? palette().color(kPanel) : none,
                 hasKeyboard ? palette().color(kAccent) : outline, 1.5 * kCornerRadius);

  const int inset = isProminent_ ? kPageMargin : kSpacing;
  QRect frame(0, 0, isProminent_ ? 44 : 64, isProminent_ ? 44 : 52);
  frame.moveTopLeft({inset, (height() - frame.height()) / 2});
  if (!isProminent_) drawRoundedBox(painter, frame, palette().color(kPanel), palette().color(kPanel), kCornerRadius);
  picture_.paint(&painter, frame);

  constexpr int kRoomForTwoLines = 270;
  const int left = frame.right() + (isProminent_ ? kPageMargin : kSpacing + 4);
  const int room = width() - left - inset;
  const QFont titleFont = fontOf(isProminent_ ? TextStyle::Sentence : TextStyle::Heading);
  const QFontMetrics titleMetrics(titleFont);
  const QFontMetrics lineMetrics(fontOf(TextStyle::Caption));
  const QStringList lines = labelLines(line_, lineMetrics, room, isProminent_ ? 3 : 2);
  // The titles of a row stand level, however many lines follow.
  int top = (height() - titleMetrics.height() - 2 -
             (isProminent_ && room < kRoomForTwoLines ? 3 : 2) * lineMetrics.height()) /
            2;
  painter.setFont(titleFont);
  painter.setPen(palette().color(QPalette::Text));
  painter.drawText(left, top + titleMetrics.ascent(), titleMetrics.elidedText(title_, Qt::ElideRight, room));
  top += titleMetrics.height() + 2;
  painter.setFont(fontOf(TextStyle::Caption));
  painter.setPen(palette().color(kQuietText));
  for (const QString& line : lines) {
    painter.drawText(left, top + lineMetrics.ascent(), lineMetrics.elidedText(line, Qt::ElideRight, room + 1));
    top += lineMetrics.height();
  }
}

void CardButton::keyPressEvent(QKeyEvent* event) {
  event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter ? click() : QAbstractButton::keyPressEvent(event);
}

}  // namespace smop
