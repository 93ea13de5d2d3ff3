#pragma once

#include <QProxyStyle>

namespace smop {

/// Fusion without its gradients and bevels. It is a style and not a style sheet, so that widgets go on following the
/// palette.
class FlatStyle final : public QProxyStyle {
 public:
  /// A widget's property, for the one button that a page is about, for one of a row of choices, and for a combo box
  /// that reads as a heading.
  static constexpr const char* kPrimary = "primary";
  static constexpr const char* kSegment = "segment";
  static constexpr const char* kBare = "bare";

  FlatStyle() : QProxyStyle("Fusion") {}

  void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                     const QWidget* widget) const override;
  void drawControl(ControlElement element, const QStyleOption* option, QPainter* painter,
                   const QWidget* widget) const override;
  void drawComplexControl(ComplexControl control, const QStyleOptionComplex* option, QPainter* painter,
                          const QWidget* widget) const override;
  QSize sizeFromContents(ContentsType type, const QStyleOption* option, const QSize& contents,
                         const QWidget* widget) const override;
  int pixelMetric(PixelMetric metric, const QStyleOption* option, const QWidget* widget) const override;
  int styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                QStyleHintReturn* result) const override;
};

/// A box with round corners and a sharp outline of one pixel. Either colour may be transparent.
void drawRoundedBox(QPainter& painter, const QRectF& box, const QColor& fill, const QColor& outline, double radius);

}  // namespace smop
