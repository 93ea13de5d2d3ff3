#pragma once

#include <QRectF>
#include <QSet>
#include <map>

#include "ui/charts/plot_data.h"

namespace smop {

/// The least and the largest value allowed, by the key of an axis.
using Limits = std::map<QString, std::pair<double, double>>;

/// From where a cube is seen, in degrees.
struct Turn {
  double around = 35;
  double above = 22;
  bool operator==(const Turn&) const = default;
};

/// What the user has done to a plot. It outlasts updates of the data, and exports follow it.
struct PlotState {
  std::optional<QRectF> view = std::nullopt;  ///< In axis coordinates; none fits the data.
  QSet<QString> hiddenNames = {};
  QSet<QString> rescaledAxes = {};  ///< The labels of those switched between linear and logarithmic.
  Turn turn = {};
  std::optional<PointId> selected = std::nullopt;
  std::vector<PointId> pins = {};  ///< Numbered from 1.
  Limits limits = {};
  LegendPlace legend = LegendPlace::Above;
  std::map<std::string, std::string> legendNames = {};
  bool isStacked = false;  ///< It stands above or below another, with which its upright axis should line up.

  bool hides(const Series& series) const {
    return hiddenNames.contains(series.name) || hiddenNames.contains(series.facet);
  }
};

}  // namespace smop
