#pragma once

#include <span>

#include "core/run/scores.h"
#include "ui/models/shown_run.h"
#include "ui/plots/plot_data.h"

namespace smop {

inline constexpr Index kLastStep = std::numeric_limits<int>::max();

/// One method of one run, as it stood at some step. The run must outlive it.
struct Track {
  QString name;
  int look = 0;
  PointId firstId;
  const RunResult* run = nullptr;
  const MethodResult* method = nullptr;
  Index steps = 0;
  std::shared_ptr<const Matrix> values;              ///< The front at that step.
  std::shared_ptr<const Matrix> estimate = nullptr;  ///< A provisional front, which is only drawn.
  bool isFinal = false;  ///< The values are those of the method's result, so they can be picked.
};

/// A method keeps its own look unless it is shown twice.
std::vector<Track> tracksOf(std::span<const ShownRun> runs, Index step);

/// A plot with no series yet, carrying the tracks' commands.
PlotData startPlot(const QString& title, std::span<const Track> tracks, const QString& emptyText = {});

}  // namespace smop
