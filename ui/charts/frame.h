#pragma once

#include <QFontMetricsF>
#include <QLineF>
#include <QPolygonF>
#include <cmath>

#include "ui/charts/axis_scale.h"
#include "ui/charts/plot_style.h"

namespace smop {

/// An axis at its place in a picture.
struct DrawnAxis {
  AxisScale scale;
  QLineF line;  ///< From the low end to the high one.

  QPointF pixelOf(double value) const { return line.pointAt(scale.shareOf(value)); }
  /// How far along the line the pixel lies, from 0 to 1 between its ends.
  double shareAt(QPointF pixel) const;
  /// As many as have room for their labels.
  Ticks ticks(const QFontMetricsF& metrics) const;
  /// The line, with ticks and numbers on the side that `outward` points to. Returns how far those reach.
  /// A number is left out if it would touch one of `written`, to which the others are added.
  double paint(QPainter& painter, const PlotStyle& style, QPointF outward, std::vector<QRectF>& written) const;
};

/// A frame is a plot's geometry in a picture: where its axes are, and where each point lands.
class Frame {
 public:
  Frame() = default;
  Frame(const Frame&) = delete;
  Frame& operator=(const Frame&) = delete;
  virtual ~Frame() = default;

  /// For each point of the series, `pixelsPerPoint` places in a row.
  virtual QPolygonF pixelsOf(const Series& series) const = 0;
  virtual Index pixelsPerPoint() const { return 1; }
  /// For each point, from 0 at the back to 1 in front. Empty for a flat frame.
  virtual std::vector<float> depthsOf(const Series& /*series*/) const { return {}; }
  /// Whether a point's places are joined by a line.
  virtual bool drawsStrands() const { return false; }
  virtual void paintBehind(QPainter& /*painter*/, const PlotStyle& /*style*/) const {}
  virtual void paintInFront(QPainter& /*painter*/, const PlotStyle& /*style*/) const {}

  const QRectF& area() const { return area_; }
  const std::vector<DrawnAxis>& axes() const { return axes_; }

 protected:
  QRectF area_;  ///< Nothing of the series is drawn outside.
  std::vector<DrawnAxis> axes_;
};

/// All that a frame is laid out from.
struct FrameSetup {
  std::vector<AxisScale> scales;
  QRectF room;  ///< For the frame and its labels.
  QFontMetricsF metrics;
  Turn turn;
  double leastNumberWidth = 0;  ///< Beside a plane's upright axis.
};

/// Qt Charts draws this one's grid and numbers.
std::unique_ptr<Frame> makePlaneFrame(const FrameSetup& setup);
std::unique_ptr<Frame> makePairsFrame(const FrameSetup& setup);
std::unique_ptr<Frame> makeParallelFrame(const FrameSetup& setup);
std::unique_ptr<Frame> makeCubeFrame(const FrameSetup& setup);

inline constexpr double kTickLength = 4;

/// A point with an undefined coordinate has no pixel. QRectF::contains would take it for inside.
inline bool isUndefined(QPointF pixel) { return std::isnan(pixel.x() + pixel.y()); }

double widestLabel(const Ticks& ticks, const QFontMetricsF& metrics);
/// One line of text, centred on the place, turned by `degrees` and cut to `width`.
void drawLabel(QPainter& painter, QPointF centre, const QString& text, double width, double degrees = 0);
/// An axis's label in up to `most` lines of this width, broken between words.
QStringList labelLines(const QString& label, const QFontMetricsF& metrics, double width, int most);
/// Those lines, centred on the place.
void drawLabelLines(QPainter& painter, QPointF centre, const QStringList& lines, double width, double degrees = 0);

}  // namespace smop
