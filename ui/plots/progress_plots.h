#pragma once

#include "ui/plots/tracks.h"

// Plots against the iterations or rounds, or against cost.
namespace smop {

// Of a single run's iterations. For a front, a line is the median over a round's runs and a band their range.
Plot omegaPlot(const Tracks& tracks, Clock abscissa);
Plot sampleSizePlot(const Tracks& tracks, Clock abscissa);
Plot radiusPlot(const Tracks& tracks, Clock abscissa);

// Of the run that was followed while a front was built, up to the moment.
Plot followedOmegaPlot(const Tracks& tracks, Clock abscissa, const Moment& moment);
Plot followedSampleSizePlot(const Tracks& tracks, Clock abscissa, const Moment& moment);

/// Of a track's front after each of its rounds; NaN for a round that was forgotten.
using Hypervolumes = std::vector<double>;

/// On a logarithmic axis, from each method's first true point.
Plot hypervolumePlot(const Tracks& tracks, std::span<const Hypervolumes> volumes, Clock abscissa);
/// From the start to the moment, on an axis that reaches to `end`.
Plot racePlot(const Tracks& tracks, std::span<const Hypervolumes> volumes, const Moment& moment, double end);

}  // namespace smop
