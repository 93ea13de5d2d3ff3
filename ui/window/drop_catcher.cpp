#include "ui/window/drop_catcher.h"

#include <QApplication>
#include <QDropEvent>
#include <QMimeData>
#include <QTimer>

namespace smop {

DropCatcher::DropCatcher(QWidget* window) : QObject(window), window_(window) {
  window->setAcceptDrops(true);
  QApplication::instance()->installEventFilter(this);
}

bool DropCatcher::eventFilter(QObject* watched, QEvent* event) {
  const QEvent::Type type = event->type();
  if (type != QEvent::DragEnter && type != QEvent::DragMove && type != QEvent::Drop) return false;
  const auto* widget = qobject_cast<QWidget*>(watched);
  // The problem's editor is a window of its own, and counts too. A modal dialog is in the middle of something else.
  if (widget == nullptr || widget->window()->isModal() ||
      (widget->window() != window_ && widget->window()->parentWidget() != window_))
    return false;
  auto& drop = *static_cast<QDropEvent*>(event);
  const QList<QUrl> urls = drop.mimeData()->urls();
  if (urls.size() != 1 || !urls.front().isLocalFile()) return false;
  // Later, so that the program that the file came from is not kept waiting by a question.
  if (type == QEvent::Drop)
    QTimer::singleShot(0, this, [this, path = urls.front().toLocalFile()] { emit dropped(path); });
  drop.acceptProposedAction();
  return true;
}

}  // namespace smop
