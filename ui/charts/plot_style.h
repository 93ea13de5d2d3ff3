#pragma once

#include <QColor>
#include <QPainter>
#include <QPalette>

#include "ui/charts/plot_data.h"

namespace smop {

/// Okabe and Ito's colours, which readers without full colour vision can tell apart. Each look also has its own shape.
struct PlotStyle {
  QColor paper = Qt::white;
  QColor ink = QColor(0x20, 0x20, 0x20);

  static PlotStyle of(const QPalette& palette) {
    return {palette.color(QPalette::Base), palette.color(QPalette::Text)};
  }
  bool operator==(const PlotStyle&) const = default;

  /// A share of the way from the paper to the ink.
  QColor tint(float share) const;
  QColor colour(int look) const;
  /// From dark violet at 0 to yellow at 1, evenly in lightness. Faint for a value that is not a number.
  QColor shade(float share) const;
  QPen linePen(const Series& series) const;
  /// The series' marker. All shapes of one size have the same area.
  void drawMarker(QPainter& painter, QPointF centre, const Series& series, const QColor& fill, double size) const;
};

}  // namespace smop
