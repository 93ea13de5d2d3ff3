#pragma once

#include <QRectF>
#include <QSet>
#include <span>

#include "ui/plots/plot_data.h"

// Axis coordinates are the values themselves, or their powers of ten on a logarithmic axis.
namespace smop {

/// On a logarithmic axis 0 is minus infinity, which is drawn at the bottom edge.
QPointF toAxes(const PlotData& plot, QPointF value);
QPointF fromAxes(const PlotData& plot, QPointF position);

bool isSwitchedOff(const Series& series, const QSet<QString>& hiddenNames);

/// The rectangle of axis coordinates that holds all visible series, with a margin.
QRectF fullView(std::span<const Plot> plots, const QSet<QString>& hiddenNames);

/// At most `most` round numbers or powers of ten, with their labels.
std::vector<std::pair<double, QString>> ticksOf(const AxisSpec& axis, double low, double high, int most);

}  // namespace smop
