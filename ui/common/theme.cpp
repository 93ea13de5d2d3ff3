#include "ui/common/theme.h"

#include <QApplication>
#include <QPainter>
#include <QProxyStyle>
#include <QStyleOption>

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

/// Qt outlines a tick box in a darker shade of the window, which on a dark one is no outline at all.
class OutlinedBoxes final : public QProxyStyle {
 public:
  using QProxyStyle::QProxyStyle;

  void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                     const QWidget* widget) const override {
    QProxyStyle::drawPrimitive(element, option, painter, widget);
    const bool isBox = element == PE_IndicatorCheckBox || element == PE_IndicatorItemViewItemCheck;
    if ((!isBox && element != PE_IndicatorRadioButton) || option->palette.color(QPalette::Window).lightness() >= 128)
      return;
    const QRectF outline = QRectF(option->rect).adjusted(0.5, 0.5, -0.5, -0.5);
    painter->save();
    painter->setRenderHint(QPainter::Antialiasing);
    painter->setPen(option->palette.color(QPalette::PlaceholderText));
    painter->setBrush(Qt::NoBrush);
    isBox ? painter->drawRect(outline) : painter->drawEllipse(outline);
    painter->restore();
  }
};

}  // namespace

void applyTheme(Theme theme) {
  static const QPalette system = QApplication::palette();
  if (dynamic_cast<OutlinedBoxes*>(QApplication::style()) == nullptr) QApplication::setStyle(new OutlinedBoxes);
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
