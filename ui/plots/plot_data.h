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

/// A colour and a marker. The four methods have the looks 0 to 3, and further fronts the following numbers.
enum Look : std::int8_t { kInkLook = -1, kKnownFrontLook = -2, kPooledLook = -3, kFirstSpareLook = 4 };

struct Series {
  enum class Kind : std::uint8_t {
    Line,
    Steps,
    Markers,
    Crosses,
    Strands,  ///< Many faint lines, each of `strandLength` points.
  };

  QString name;  ///< Series with one name share a legend entry.
  Kind kind = Kind::Line;
  int look = kInkLook;
  std::vector<QPointF> points = {};
  std::vector<QPointF> range = {};  ///< Low and high at each point, for a band.
  QString facet = {};               ///< A second legend entry, shared across names: a dash pattern or a kind of marker.
  int dash = 0;
  double size = 6;
  Index strandLength = 2;

  /// Where points can be picked: the front that they belong to, and how many in a row stand for each of its points.
  std::optional<PointId> firstId = std::nullopt;
  Index pointsPerId = 1;
  /// The real objective values, when the coordinates are scaled ones.
  std::shared_ptr<const Matrix> values = nullptr;
};

struct AxisSpec {
  QString label = {};
  bool logarithmic = false;
  bool wholeNumbers = false;
  std::vector<std::pair<double, QString>> fixedTicks = {};
};

/// What a plot shows, as a plain value that a worker can build.
struct PlotData {
  QString title;
  AxisSpec x = {};
  AxisSpec y = {};
  std::vector<Series> series = {};
  QString emptyText = {};
  QString settings = {};  ///< The commands that reproduce it; exported as metadata.
  bool hasCells = false;  ///< A matrix of unit cells, which are outlined in place of a grid.
};

using Plot = std::shared_ptr<const PlotData>;

/// Panels side by side on the same axes.
struct Figure {
  std::string name;
  std::vector<Plot> panels;
};

}  // namespace smop
