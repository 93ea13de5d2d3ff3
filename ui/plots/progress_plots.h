#pragma once

#include "ui/plots/tracks.h"

// Plots of a run's iterations or rounds. For a front, a line is the median over a round's runs and a band their range.
namespace smop {

enum class Abscissa : std::uint8_t { Step, Fev, Seconds };

Plot omegaPlot(std::span<const Track> tracks, Abscissa abscissa);
Plot sampleSizePlot(std::span<const Track> tracks, Abscissa abscissa);
Plot radiusPlot(std::span<const Track> tracks, Abscissa abscissa);
Plot hypervolumePlot(std::span<const Track> tracks, Abscissa abscissa, const std::optional<Extent>& extent,
                     const Execution& execution);

}  // namespace smop
