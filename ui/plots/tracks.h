#pragma once

#include <functional>
#include <span>

#include "core/run/scores.h"
#include "ui/charts/plot_data.h"
#include "ui/models/point_display.h"
#include "ui/models/shown_run.h"

namespace smop {

/// When the methods are looked at: at equal readings of a clock.
struct Moment {
  Clock clock = Clock::Steps;
  double reading = kInfinity;
};

/// A track is one method of one run, as it stood at some moment. The run must outlive it.
struct Track {
  QString name;
  int look = 0;
  double nesting = 1;
  PointId front;
  const RunResult* run = nullptr;
  const MethodResult* method = nullptr;
  Index steps = 0;
  std::shared_ptr<const Matrix> values = nullptr;    ///< The front at that step.
  std::shared_ptr<const Matrix> estimate = nullptr;  ///< A provisional front, which is only drawn.
  bool isFinal = false;  ///< The values are those of the method's result, so they can be picked.

  // Each of these is empty, or has an entry for each point.
  std::vector<bool> dominated = {};
  std::vector<bool> filteredOut = {};
  std::vector<float> shades = {};
};

/// The shown methods, and the runs' pooled models apart.
struct Tracks {
  std::vector<Track> methods;
  std::vector<Track> pooled = {};
  std::optional<ColourScale> colours = std::nullopt;
  QString runNames = {};

  /// The first run that is not imported, if any is not.
  const RunResult& leadingRun() const;
};

/// A method has its own look, and in a second run that look's partner.
Tracks tracksOf(std::span<const ShownRun> runs, const Moment& moment = {}, const PointDisplay& display = {});

/// A plot with no series yet, carrying the tracks' commands.
PlotData startPlot(const QString& title, const Tracks& tracks, const QString& emptyText = {});

/// A series in the track's look, with no points yet.
Series seriesOf(const Track& track, Series::Kind kind);

/// Sets a series' points from a column for each, in the form that the plot has them.
Series withPoints(Series series, const PlotData& plot, const Matrix& coordinates);

/// Adds the track's points, given a column for each: those filtered out are faint, and the dominated are crosses.
void addPoints(PlotData& plot, const Track& track, const Matrix& coordinates, double size = 6,
               const std::function<bool(Index)>& isShown = {});

}  // namespace smop
