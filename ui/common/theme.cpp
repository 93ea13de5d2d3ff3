#include "ui/common/theme.h"

#include <QApplication>
#include <QPainter>

namespace smop {
namespace {

QPalette paletteOf(QColor window, QColor base, QColor text) {
  QPalette palette(window, window);
  palette.setColor(QPalette::Base, base);
  palette.setColor(QPalette::AlternateBase, base.lightness() < 128 ? base.lighter(118) : base.darker(103));
  palette.setColor(QPalette::Highlight, QColor(0x2A74B8));
  palette.setColor(QPalette::HighlightedText, Qt::white);
  palette.setColor(QPalette::PlaceholderText, QColor(0x8A8A8A));
  for (const auto role : {QPalette::Text, QPalette::WindowText, QPalette::ButtonText}) {
    palette.setColor(role, text);
    palette.setColor(QPalette::Disabled, role, QColor(0x8A8A8A));
  }
  return palette;
}

}  // namespace

void applyTheme(Theme theme) {
  static const QPalette system = QApplication::palette();
  if (theme == Theme::System) QApplication::setPalette(system);
  if (theme == Theme::Light) QApplication::setPalette(paletteOf(QColor(0xEFEFEF), Qt::white, QColor(0x1A1A1A)));
  if (theme == Theme::Dark) QApplication::setPalette(paletteOf(QColor(0x35373B), QColor(0x212326), QColor(0xE8E8E8)));
}

QIcon iconOf(Glyph glyph) {
  QPixmap pixmap(64, 64);
  pixmap.fill(Qt::transparent);
  QPainter painter(&pixmap);
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(Qt::NoPen);
  painter.setBrush(QColor(0x3A8AD0));
  if (glyph == Glyph::Play) painter.drawPolygon(QPolygon({{12, 6}, {58, 32}, {12, 58}}));
  if (glyph == Glyph::Step) painter.drawPolygon(QPolygon({{8, 8}, {42, 32}, {8, 56}}));
  if (glyph == Glyph::Pause) painter.drawRect(12, 8, 14, 48);
  if (glyph == Glyph::Pause || glyph == Glyph::Step) painter.drawRect(40, 8, 14, 48);
  if (glyph == Glyph::Stop) painter.drawRect(10, 10, 44, 44);
  painter.end();
  return pixmap;
}

}  // namespace smop
