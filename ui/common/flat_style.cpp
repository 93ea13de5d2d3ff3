#include "ui/common/flat_style.h"

#include <QPainter>
#include <QStyleOption>
#include <QWidget>

#include "ui/common/icons.h"
#include "ui/common/theme.h"

namespace smop {
namespace {

bool hasProperty(const QWidget* widget, const char* name) { return widget && widget->property(name).toBool(); }
bool isIn(const QStyleOption& option, QStyle::StateFlag state) { return option.state.testFlag(state); }
bool isHovered(const QStyleOption& option) {
  return isIn(option, QStyle::State_MouseOver) && isIn(option, QStyle::State_Enabled);
}
/// A ring round what was merely clicked would be noise.
bool hasKeyboard(const QStyleOption& option) {
  return isIn(option, QStyle::State_HasFocus) && isIn(option, QStyle::State_KeyboardFocusChange);
}

void drawButton(QPainter& painter, const QStyleOption& option, const QWidget* widget, bool isOutlined) {
  const QPalette& palette = option.palette;
  QColor fill = isOutlined ? palette.color(QPalette::Base) : Qt::transparent;
  QColor outline = isOutlined ? palette.color(kOutline) : Qt::transparent;
  if (isHovered(option) || isIn(option, QStyle::State_Sunken)) fill = palette.color(kQuietLine);
  if (hasProperty(widget, FlatStyle::kSegment) && isIn(option, QStyle::State_On)) {
    fill = palette.color(QPalette::Base);
    outline = palette.color(kAccent);
  }
  if (hasProperty(widget, FlatStyle::kPrimary) && isIn(option, QStyle::State_Enabled))
    fill = outline = palette.color(kAccent).darker(isHovered(option) ? 112 : 100);
  drawRoundedBox(painter, option.rect, fill, outline, kCornerRadius);
  for (int inset = 0; hasKeyboard(option) && inset < 2; ++inset) {
    drawRoundedBox(painter, option.rect.adjusted(inset, inset, -inset, -inset), Qt::transparent,
                   palette.color(hasProperty(widget, FlatStyle::kPrimary) ? QPalette::Text : kAccent),
                   kCornerRadius - inset);
  }
}

void drawField(QPainter& painter, const QStyleOption& option, const QColor& fill) {
  drawRoundedBox(painter, option.rect, fill,
                 option.palette.color(isIn(option, QStyle::State_HasFocus) ? kAccent : kOutline), kCornerRadius);
}

void drawTickBox(QPainter& painter, const QStyleOption& option) {
  const bool isTicked = isIn(option, QStyle::State_On);
  drawRoundedBox(painter, option.rect, option.palette.color(isTicked ? kAccent : QPalette::Base),
                 option.palette.color(isTicked ? kAccent : kQuietText), kCornerRadius / 2);
  if (isTicked) iconOf("tick", QPalette::HighlightedText).paint(&painter, option.rect.adjusted(1, 1, -1, -1));
}

void drawLineBelow(QPainter& painter, const QRect& rect, int thickness, const QColor& colour) {
  painter.fillRect(rect.adjusted(0, rect.height() - thickness, 0, 0), colour);
}

void drawSlider(QPainter& painter, const QStyleOption& option, const QRect& handle) {
  const QColor colour = option.palette.color(isIn(option, QStyle::State_Enabled) ? kAccent : kOutline);
  QRectF groove(option.rect.left() + 2, QRectF(handle).center().y() - 2, option.rect.width() - 4, 4);
  drawRoundedBox(painter, groove, option.palette.color(kQuietLine), option.palette.color(kQuietLine), 2);
  groove.setRight(handle.center().x());
  drawRoundedBox(painter, groove, colour, colour, 2);
  const QRectF knob(QRectF(handle).center() - QPointF(7, 7), QSizeF(14, 14));
  drawRoundedBox(painter, knob, hasKeyboard(option) ? colour : option.palette.color(QPalette::Base), colour, 7);
}

}  // namespace

void drawRoundedBox(QPainter& painter, const QRectF& box, const QColor& fill, const QColor& outline, double radius) {
  painter.save();
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(outline);
  painter.setBrush(fill);
  painter.drawRoundedRect(box.adjusted(0.5, 0.5, -0.5, -0.5), radius, radius);
  painter.restore();
}

void FlatStyle::drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                              const QWidget* widget) const {
  const auto* frame = qstyleoption_cast<const QStyleOptionFrame*>(option);
  switch (element) {
    case PE_PanelButtonCommand:
      return drawButton(*painter, *option, widget, true);
    case PE_PanelLineEdit:
      if (frame != nullptr && frame->lineWidth > 0) drawField(*painter, *option, option->palette.color(QPalette::Base));
      return;
    case PE_Frame:
      return drawRoundedBox(*painter, option->rect, Qt::transparent, option->palette.color(kQuietLine), 0);
    case PE_PanelMenu:
      painter->fillRect(option->rect, option->palette.color(kOutline));
      return painter->fillRect(option->rect.adjusted(1, 1, -1, -1), option->palette.base());
    case PE_IndicatorCheckBox:
    case PE_IndicatorItemViewItemCheck:
      return drawTickBox(*painter, *option);
    case PE_FrameFocusRect:
      if (widget != nullptr && widget->inherits("QPushButton")) return;  // Its panel has the ring.
      break;
    case PE_FrameMenu:
    case PE_PanelItemViewRow:
    case PE_FrameTabBarBase:
    case PE_FrameTabWidget:
      return;
    default:
      break;
  }
  QProxyStyle::drawPrimitive(element, option, painter, widget);
}

void FlatStyle::drawControl(ControlElement element, const QStyleOption* option, QPainter* painter,
                            const QWidget* widget) const {
  const QPalette& palette = option->palette;
  switch (element) {
    case CE_PushButtonLabel: {
      QStyleOptionButton label = *qstyleoption_cast<const QStyleOptionButton*>(option);
      if (hasProperty(widget, kPrimary) && isIn(*option, State_Enabled))
        label.palette.setColor(QPalette::ButtonText, palette.color(QPalette::HighlightedText));
      return QProxyStyle::drawControl(element, &label, painter, widget);
    }
    case CE_ComboBoxLabel: {
      QStyleOptionComboBox label = *qstyleoption_cast<const QStyleOptionComboBox*>(option);
      const int room = subControlRect(CC_ComboBox, &label, SC_ComboBoxEditField, widget).width();
      label.currentText = label.fontMetrics.elidedText(label.currentText, Qt::ElideRight, room - 2);
      return QProxyStyle::drawControl(element, &label, painter, widget);
    }
    case CE_ItemViewItem: {
      // A selected row is tinted, not filled.
      QStyleOptionViewItem item = *qstyleoption_cast<const QStyleOptionViewItem*>(option);
      if (isIn(item, State_Selected)) {
        QColor tint = palette.color(QPalette::Active, kAccent);
        tint.setAlphaF(0.16F);
        painter->fillRect(item.rect, tint);
      }
      item.state &= ~State_Selected;
      return QProxyStyle::drawControl(element, &item, painter, widget);
    }
    case CE_HeaderSection:
    case CE_HeaderEmptyArea:
      painter->fillRect(option->rect, palette.base());
      return drawLineBelow(*painter, option->rect, 1, palette.color(kQuietLine));
    case CE_TabBarTabShape:
      if (isIn(*option, State_Selected) || isHovered(*option))
        drawLineBelow(*painter, option->rect.adjusted(kSpacing, 0, -kSpacing, 0), 2,
                      palette.color(isIn(*option, State_Selected) ? kAccent : kOutline));
      return;
    case CE_ProgressBarGroove:
      return painter->fillRect(option->rect, palette.color(kQuietLine));
    case CE_MenuBarEmptyArea:
    case CE_Splitter:
      return;
    case CE_MenuBarItem:
      if (isIn(*option, State_Selected)) painter->fillRect(option->rect, palette.color(kQuietLine));
      return QCommonStyle::drawControl(element, option, painter, widget);  // NOLINT(bugprone-parent-virtual-call)
    default:
      QProxyStyle::drawControl(element, option, painter, widget);
  }
}

void FlatStyle::drawComplexControl(ComplexControl control, const QStyleOptionComplex* option, QPainter* painter,
                                   const QWidget* widget) const {
  switch (control) {
    case CC_ComboBox: {
      drawButton(*painter, *option, widget, !hasProperty(widget, kBare));
      const QPoint middle = subControlRect(control, option, SC_ComboBoxArrow, widget).center();
      return iconOf("down", kQuietText).paint(painter, QRect(middle - QPoint(8, 6), QSize(14, 14)));
    }
    case CC_SpinBox:
      drawField(*painter, *option, option->palette.color(QPalette::Base));
      for (const auto& [part, icon] : {std::pair(SC_SpinBoxUp, "up"), {SC_SpinBoxDown, "down"}}) {
        const QPoint middle = subControlRect(control, option, part, widget).center();
        iconOf(icon, kQuietText).paint(painter, QRect(middle - QPoint(5, 4), QSize(10, 10)));
      }
      return;
    case CC_ToolButton: {
      drawButton(*painter, *option, widget, false);
      QStyleOptionToolButton label = *qstyleoption_cast<const QStyleOptionToolButton*>(option);
      if (label.toolButtonStyle == Qt::ToolButtonTextBesideIcon) label.rect.adjust(kSpacing / 2, 0, 0, 0);
      return drawControl(CE_ToolButtonLabel, &label, painter, widget);
    }
    case CC_Slider:
      return drawSlider(*painter, *option, subControlRect(control, option, SC_SliderHandle, widget));
    case CC_ScrollBar: {
      const QColor colour = option->palette.color(isHovered(*option) ? kQuietText : kOutline);
      painter->fillRect(option->rect, option->palette.color(widget ? widget->backgroundRole() : QPalette::Window));
      return drawRoundedBox(*painter,
                            subControlRect(control, option, SC_ScrollBarSlider, widget).adjusted(2, 2, -2, -2), colour,
                            colour, 3);
    }
    default:
      QProxyStyle::drawComplexControl(control, option, painter, widget);
  }
}

QSize FlatStyle::sizeFromContents(ContentsType type, const QStyleOption* option, const QSize& contents,
                                  const QWidget* widget) const {
  const QSize size = QProxyStyle::sizeFromContents(type, option, contents, widget);
  const int height = option != nullptr ? option->fontMetrics.height() + 12 : 0;
  switch (type) {
    case CT_PushButton:
      return {contents.width() + 3 * kSpacing, height};
    case CT_ToolButton:
      return {std::max(contents.width() + kSpacing, height), height};
    case CT_ComboBox:
    case CT_SpinBox:
    case CT_LineEdit:
      return {size.width() + kSpacing, height};
    case CT_TabBarTab:
      return {size.width(), height + 4};
    default:
      return size;
  }
}

int FlatStyle::pixelMetric(PixelMetric metric, const QStyleOption* option, const QWidget* widget) const {
  switch (metric) {
    case PM_ScrollBarExtent:
      return 10;
    case PM_FocusFrameHMargin:  // And so the margin of a table's cell.
    case PM_HeaderMargin:
      return 5;
    case PM_TabBarTabShiftVertical:
    case PM_ButtonShiftHorizontal:
    case PM_ButtonShiftVertical:
      return 0;
    case PM_LayoutHorizontalSpacing:
    case PM_LayoutVerticalSpacing:
      return kSpacing;
    default:
      return QProxyStyle::pixelMetric(metric, option, widget);
  }
}

int FlatStyle::styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                         QStyleHintReturn* result) const {
  if (hint == SH_Table_GridLineColor) return static_cast<int>(option->palette.color(kQuietLine).rgba());
  if (hint == SH_Slider_AbsoluteSetButtons) return Qt::LeftButton;
  if (hint == SH_DialogButtonBox_ButtonsHaveIcons || hint == SH_EtchDisabledText) return 0;
  return QProxyStyle::styleHint(hint, option, widget, result);
}

}  // namespace smop
