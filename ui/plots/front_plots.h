#pragma once

#include "ui/plots/tracks.h"

namespace smop {

enum class FrontLayout : std::uint8_t { Overlaid, SideBySide };

/// Two objectives make one figure. More make two: pairwise scatter plots and parallel coordinates.
/// `metrics` marks the dominated points; it has an entry for each track, or none.
std::vector<Figure> frontFigures(std::span<const Track> tracks, std::span<const FrontMetrics> metrics,
                                 const Matrix& knownFront, FrontLayout layout);

/// The tracks and then their runs' pooled models.
std::vector<Track> withPooledModels(std::span<const Track> tracks);

/// Later tracks are drawn smaller, so that equal fronts do not hide each other.
Series markersOf(const Track& track, std::size_t position, std::size_t count);

}  // namespace smop
