#include "ui/common/banner.h"

#include <QAccessible>

#include "ui/common/widgets.h"

namespace smop {

Banner::Banner(QWidget* parent) : QFrame(parent), label_(plainLabel()) {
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

void Banner::display(const QString& text, QColor colour) {
  QPalette tinted;
  tinted.setColor(QPalette::Window, colour);
  setPalette(tinted);
  label_->setText(text);
  setAccessibleDescription(text);
  show();
  QAccessibleEvent alert(this, QAccessible::Alert);
  QAccessible::updateAccessibility(&alert);
}

}  // namespace smop
