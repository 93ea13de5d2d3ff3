#include "ui/common/theme.h"

#include <QApplication>
#include <QFontDatabase>
#include <QToolTip>
#include <array>

#include "ui/common/flat_style.h"

namespace smop {
namespace {

struct Colours {
  QRgb page;
  QRgb panel;
  QRgb quietLine;
  QRgb outline;
  QRgb disabledText;
  QRgb quietText;
  QRgb text;
  QRgb accent;
};

// Text, quiet text and the accent all have a contrast of 4.5 or more on page and panel, as WCAG 2 asks.
constexpr Colours kLight{0xFFFFFF, 0xF4F6F8, 0xE3E7EC, 0xC5CCD5, 0xA3ABB6, 0x5F6977, 0x1C232D, 0x0A69B7};
constexpr Colours kDark{0x191C21, 0x22262D, 0x30363F, 0x4A525E, 0x666F7C, 0x9CA6B4, 0xE6EAF0, 0x5AAEF2};

QPalette paletteOf(const Colours& colours) {
  QPalette palette(colours.page, colours.page);
  palette.setColor(QPalette::Base, colours.page);
  palette.setColor(kPanel, colours.panel);
  palette.setColor(kQuietLine, colours.quietLine);
  palette.setColor(kOutline, colours.outline);
  palette.setColor(kQuietText, colours.quietText);
  palette.setColor(kAccent, colours.accent);
  palette.setColor(QPalette::Link, colours.accent);
  palette.setColor(QPalette::HighlightedText, colours.page);
  palette.setColor(QPalette::ToolTipBase, colours.panel);
  for (const auto role : {QPalette::Text, QPalette::WindowText, QPalette::ButtonText, QPalette::ToolTipText}) {
    palette.setColor(role, colours.text);
    palette.setColor(QPalette::Disabled, role, colours.disabledText);
  }
  return palette;
}

}  // namespace

void applyTheme(Theme theme) {
  static const bool isSystemDark = QApplication::palette().color(QPalette::Window).lightness() < 128;
  if (dynamic_cast<FlatStyle*>(QApplication::style()) == nullptr) {
    QApplication::setStyle(new FlatStyle);
    QApplication::setFont(fontOf(TextStyle::Body));
  }
  const QPalette palette = paletteOf(theme == Theme::Dark || (theme == Theme::System && isSystemDark) ? kDark : kLight);
  QApplication::setPalette(palette);
  QToolTip::setPalette(palette);
}

QFont fontOf(TextStyle style) {
  constexpr double kLeastBodyPoints = 9.75;
  constexpr std::array kScales{0.92, 1.0, 1.0, 1.23, 1.38};
  constexpr std::array kWeights{QFont::Normal, QFont::Normal, QFont::DemiBold, QFont::Medium, QFont::DemiBold};
  QFont font = QFontDatabase::systemFont(QFontDatabase::GeneralFont);
  static const bool hasInter = QFontDatabase::hasFamily("Inter");  // Asking takes milliseconds.
  if (hasInter) font.setFamilies({"Inter", font.family()});
  font.setPointSizeF(std::max(kLeastBodyPoints, font.pointSizeF()) * kScales[static_cast<std::size_t>(style)]);
  font.setWeight(kWeights[static_cast<std::size_t>(style)]);
  font.setHintingPreference(QFont::PreferVerticalHinting);
  return font;
}

}  // namespace smop
