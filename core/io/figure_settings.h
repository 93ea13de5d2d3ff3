#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include "core/io/json.h"
#include "core/run/option.h"

namespace smop {

/// Automatic is inside where the legend covers no data, or else above.
enum class LegendPlace : std::uint8_t { Automatic, TopRight, TopLeft, BottomLeft, BottomRight, Above, None };

/// How one figure is exported. The defaults suit a column of a paper.
struct FigureSettings {
  static constexpr Range kMillimetres{30, 600};
  static constexpr Range kPoints{4, 36};
  static constexpr Range kDotsPerInch{72, 1200};

  std::string title = {};
  std::map<std::string, std::string> axisLabels = {};  ///< What stands in place of a plot's own texts.
  std::map<std::string, std::string> legendNames = {};
  LegendPlace legend = LegendPlace::Automatic;
  std::array<std::optional<double>, 4> limits = {};  ///< Least and largest x, then y. None fits the data.
  double width = 85;                                 ///< In mm.
  double height = 64;
  double fontSize = 8;      ///< In pt.
  double resolution = 600;  ///< Of a PNG, in dots per inch.

  bool operator==(const FigureSettings&) const = default;
};

/// By the figure's name and what it shows.
using FigureCatalogue = std::map<std::string, FigureSettings>;

QJsonArray toJson(const FigureCatalogue& figures);
FigureCatalogue figuresFrom(const JsonField& field);

}  // namespace smop
