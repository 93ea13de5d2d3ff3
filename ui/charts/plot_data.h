#pragma once

#include <QPointF>
#include <QString>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "core/io/workspace.h"

namespace smop {

/// A point of one of the runs in the list.
struct PointId {
  int run = 0;
  PointRef ref;
  bool operator==(const PointId&) const = default;
};

/// A look is a colour and a marker. Each look before the spare ones has a partner, of like hue and unlike lightness.
enum Look : std::int8_t { kInkLook = -1, kFaintLook = -2, kStarLook = -3, kFirstSpareLook = 5, kFirstPartnerLook = 9 };

struct Series {
  enum class Kind : std::uint8_t {
    Line,  ///< A point that is not a number breaks it.
    Steps,
    Segments,  ///< Faint lines, of two points each.
    Area,      ///< Faint polygons, each ended by a point that is not a number. Their rim is `size` wide.
    Cursor,    ///< An upright line through its point. It is not exported.
    Markers,
    Crosses,
    Rings,  ///< Provisional points. They are not exported.
  };

  QString name;  ///< Series with one name share a legend entry.
  Kind kind = Kind::Line;
  int look = kInkLook;
  /// Scales its markers and lines. The larger are drawn first, so that series that coincide lie one within another.
  double nesting = 1;
  std::vector<QPointF> points = {};
  Matrix coordinates = {};          ///< In place of the points off the plane; a column for each.
  std::vector<QPointF> range = {};  ///< Low and high at each point, for a band.
  std::vector<float> shades = {};   ///< For each point, its place on the plot's colour scale.
  QString facet = {};               ///< A second legend entry, shared across names: a dash pattern or a kind of marker.
  int dash = 0;
  double size = 6;  ///< Of the markers. A line with 0 has none, and is thin.

  /// Where points can be marked, and picked unless they are faint: the set that they belong to, and their places in it.
  std::optional<PointId> owner = std::nullopt;
  std::vector<Index> ids = {};

  bool isPoints() const { return kind >= Kind::Markers; }
  Index count() const { return std::ssize(points) + coordinates.cols(); }
};

struct AxisSpec {
  QString label = {};
  bool logarithmic = false;
  bool wholeNumbers = false;
  QString key = {};           ///< Of the quantity, where points can be filtered by it.
  double reach = kUndefined;  ///< A value to show besides the data.
  double linearBelow = 0;     ///< Above 0 for a logarithmic axis that has negative values too.

  /// "f₁" of "f₁: sex = Male".
  QString symbol() const { return label.section(':', 0, 0); }
};

struct ColourScale {
  QString label;
  double low = 0;
  double high = 1;
};

enum class Geometry : std::uint8_t { Plane, Pairs, Parallel, Cube };

/// What a plot shows, as a plain value that a worker can build.
struct PlotData {
  QString title;
  std::vector<AxisSpec> axes = std::vector<AxisSpec>(2);  ///< x and y, or one for each row of the coordinates.
  std::vector<Series> series = {};
  Geometry geometry = Geometry::Plane;
  std::optional<ColourScale> colours = std::nullopt;
  QString bandName = {};  ///< What the series' bands are.
  QString emptyText = {};
  QString subject = {};   ///< The problem, under which export settings are kept.
  QString settings = {};  ///< The commands that reproduce it; exported as metadata.

  AxisSpec& x() { return axes[0]; }
  AxisSpec& y() { return axes[1]; }
  const AxisSpec& x() const { return axes[0]; }
  const AxisSpec& y() const { return axes[1]; }
};

using Plot = std::shared_ptr<const PlotData>;

/// Drops the series that have no points.
inline Plot finishPlot(PlotData plot) {
  std::erase_if(plot.series, [](const Series& series) { return series.count() == 0; });
  return std::make_shared<PlotData>(std::move(plot));
}

/// Panels side by side on the same axes.
struct Figure {
  std::string name;
  std::vector<Plot> panels;
  std::vector<Plot> exact = {};  ///< Where the panels are drawn with less than all their digits: those that have them.
};

}  // namespace smop
