#include "ui/common/banner.h"

#include <QAccessible>
#include <QPainter>

#include "ui/common/flat_style.h"
#include "ui/common/widgets.h"

namespace smop {

Banner::Banner(QWidget* window) : QWidget(window), label_(plainLabel()) {
  window->installEventFilter(this);
  setAccessibleName(tr("Message"));
  label_->setTextInteractionFlags(Qt::TextSelectableByMouse);
  label_->setMinimumWidth(100);
  auto* layout = new QHBoxLayout(this);
  layout->setContentsMargins(kPageMargin, kSpacing, kSpacing, kSpacing);
  layout->addWidget(label_, 1);
  QToolButton* close = toolButton("closeMessage", tr("Close"), "close", false);
  layout->addWidget(close);
  connect(close, &QToolButton::clicked, this, &QWidget::hide);
  timeout_.setSingleShot(true);
  connect(&timeout_, &QTimer::timeout, this, &QWidget::hide);
  hide();
}

Banner& Banner::of(QWidget* widget) {
  QWidget* window = widget->window();
  for (Banner* banner : window->findChildren<Banner*>()) {
    if (banner->window() == window) return *banner;
  }
  return window->parentWidget() ? of(window->parentWidget()) : *new Banner(window);
}

void Banner::warn(const QString& text) {
  timeout_.stop();
  display(text, true);
}

void Banner::inform(const QString& text) {
  timeout_.start(8000);
  display(text, false);
}

bool Banner::eventFilter(QObject* /*watched*/, QEvent* event) {
  if (event->type() == QEvent::Resize) place();
  return false;
}

void Banner::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  drawRoundedBox(painter, rect(), palette().color(kPanel), isFault_ ? faultColour(*this) : palette().color(kAccent),
                 kCornerRadius);
}

void Banner::place() {
  constexpr int kWidest = 620;
  // Above the row of buttons that most pages and dialogs end with.
  const QRect room = parentWidget()->rect().adjusted(kPageMargin, kPageMargin, -kPageMargin, -3 * kPageMargin);
  const int width = std::min(kWidest, room.width());
  const int height = std::min(heightForWidth(width), room.height());
  setGeometry(room.center().x() - width / 2, room.bottom() - height, width, height);
}

void Banner::display(const QString& text, bool isFault) {
  isFault_ = isFault;
  update();
  label_->setText(text);
  setAccessibleDescription(text);
  place();
  show();
  raise();
  QAccessibleEvent alert(this, QAccessible::Alert);
  QAccessible::updateAccessibility(&alert);
}

}  // namespace smop
