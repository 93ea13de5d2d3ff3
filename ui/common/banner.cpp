#include "ui/common/banner.h"

#include <QAccessible>
#include <QApplication>
#include <cmath>

#include "ui/common/widgets.h"

namespace smop {

Banner::Banner(QWidget* window, const QWidget* beside) : QFrame(window), beside_(beside), label_(plainLabel()) {
  window->installEventFilter(this);
  setFrameShape(QFrame::StyledPanel);
  setAutoFillBackground(true);
  setAccessibleName(tr("Message"));
  label_->setTextInteractionFlags(Qt::TextSelectableByMouse);
  label_->setMinimumWidth(100);
  auto* layout = new QHBoxLayout(this);
  layout->setContentsMargins(8, 3, 3, 3);
  layout->addWidget(label_, 1);
  layout->addWidget(pushButton("closeMessage", tr("Close"), this, [this] { hide(); }));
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
  display(text, QColor(230, 80, 60, 60));
}

void Banner::inform(const QString& text) {
  timeout_.start(8000);
  display(text, QColor(60, 140, 230, 50));
}

bool Banner::eventFilter(QObject* /*watched*/, QEvent* event) {
  if (event->type() == QEvent::Resize) place();
  return false;
}

void Banner::place() {
  constexpr int kInset = 4;
  const QRect room = parentWidget()->rect().adjusted(kInset, kInset, -kInset, -kInset);
  const int left = beside_ != nullptr ? std::min(beside_->sizeHint().width() + kInset, room.center().x()) : room.left();
  const int height = std::min(heightForWidth(room.right() - left), room.height());
  setGeometry(left, beside_ != nullptr ? room.top() : room.bottom() - height, room.right() - left, height);
}

void Banner::display(const QString& text, QColor colour) {
  QPalette tinted;
  const QColor under = QApplication::palette().color(QPalette::Window);
  const auto blend = [&](float below, float above) { return std::lerp(below, above, colour.alphaF()); };
  tinted.setColor(QPalette::Window,
                  QColor::fromRgbF(blend(under.redF(), colour.redF()), blend(under.greenF(), colour.greenF()),
                                   blend(under.blueF(), colour.blueF())));
  setPalette(tinted);
  label_->setText(text);
  setAccessibleDescription(text);
  place();
  show();
  raise();
  QAccessibleEvent alert(this, QAccessible::Alert);
  QAccessible::updateAccessibility(&alert);
}

}  // namespace smop
