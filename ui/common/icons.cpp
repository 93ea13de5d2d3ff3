#include "ui/common/icons.h"

#include <QApplication>
#include <QFile>
#include <QIconEngine>
#include <QPainter>
#include <QPixmapCache>
#include <QSvgRenderer>

namespace smop {
namespace {

class TintedSvg final : public QIconEngine {
 public:
  TintedSvg(QString path, QPalette::ColorRole role) : path_(std::move(path)), role_(role) {}

  QIconEngine* clone() const override { return new TintedSvg(path_, role_); }

  void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State state) override {
    painter->drawPixmap(rect, pixmap(rect.size() * painter->device()->devicePixelRatioF(), mode, state));
  }

  QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State /*state*/) override {
    const QString colour =
        QApplication::palette().color(mode == QIcon::Disabled ? QPalette::Disabled : QPalette::Active, role_).name();
    const QString key = QString("%1 %2 %3 %4").arg(path_, colour).arg(size.width()).arg(size.height());
    QPixmap picture;
    QFile file(path_);
    if (QPixmapCache::find(key, &picture) || size.isEmpty() || !file.open(QIODevice::ReadOnly)) return picture;
    picture = QPixmap(size);
    picture.fill(Qt::transparent);
    QSvgRenderer svg(file.readAll().replace("currentColor", colour.toLatin1()));
    svg.setAspectRatioMode(Qt::KeepAspectRatio);
    QPainter painter(&picture);
    svg.render(&painter, QRectF({}, size));
    painter.end();
    QPixmapCache::insert(key, picture);
    return picture;
  }

 private:
  QString path_;
  QPalette::ColorRole role_;
};

}  // namespace

QIcon pictureOf(const QString& name, QPalette::ColorRole role) {
  const QString path = ":/smop/" + name + ".svg";
  return QFile::exists(path) ? QIcon(new TintedSvg(path, role)) : QIcon();
}

}  // namespace smop
