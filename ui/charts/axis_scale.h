#pragma once

#include <QRectF>
#include <span>

#include "ui/charts/plot_state.h"

// A position on an axis is the value itself, or its power of ten on a logarithmic axis.
namespace smop {

/// On a logarithmic axis 0 is minus infinity, which is drawn at the low end.
double positionOn(const AxisSpec& axis, double value);
double valueOn(const AxisSpec& axis, double position);

/// An axis as it is shown, with the positions at its ends.
struct AxisScale {
  AxisSpec spec;
  double low = 0;
  double high = 1;

  /// 0 at the low end and 1 at the high one.
  double shareOf(double value) const;
  double valueAt(double share) const { return valueOn(spec, low + share * (high - low)); }
};

/// The axes that the panels share: as the user has scaled and zoomed them, or else round all visible series.
std::vector<AxisScale> scalesOf(std::span<const Plot> panels, const PlotState& state);

using Ticks = std::vector<std::pair<double, QString>>;
/// The positions of at most `most` round numbers or powers of ten, with their labels.
Ticks ticksOf(const AxisScale& scale, int most);

}  // namespace smop
