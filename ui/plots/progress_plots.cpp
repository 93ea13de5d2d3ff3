#include "ui/plots/progress_plots.h"

#include <cmath>

#include "ui/common/widgets.h"

namespace smop {
namespace {

bool isSingle(const Track& track) { return track.run->spec.task == Task::Solve; }

PlotData startProgressPlot(const QString& title, const Tracks& tracks, Clock abscissa, const QString& emptyText) {
  PlotData plot = startPlot(title, tracks, emptyText);
  const bool single = !tracks.methods.empty() && isSingle(tracks.methods.front());
  const std::array<QString, 3> labels{single ? QObject::tr("iteration") : QObject::tr("round"), "FEV",
                                      QObject::tr("time (s)")};
  plot.x() = {.label = labels[static_cast<std::size_t>(abscissa)], .wholeNumbers = abscissa != Clock::Seconds};
  if (!single) plot.bandName = QObject::tr("range");
  return plot;
}

/// An iteration's ω is that of its starting point, which had been reached at the cost of the earlier iterations.
double abscissaOf(const Track& track, Index k, Clock abscissa) {
  const Index steps = isSingle(track) ? k : k + 1;
  return readingOf(abscissa, steps, track.method->workAfter(steps));
}

template <typename OfIteration, typename OfRound>
Series lineOf(const Track& track, Clock abscissa, OfIteration ofIteration, OfRound ofRound) {
  Series series = seriesOf(track, Series::Kind::Line);
  for (Index k = 0; k < track.steps; ++k) {
    const double x = abscissaOf(track, k, abscissa);
    if (isSingle(track)) {
      series.points.emplace_back(x, ofIteration(track.method->trace[k]));
    } else if (const Band band = ofRound(track.method->rounds[k]); !std::isnan(band.middle)) {
      series.points.emplace_back(x, band.middle);
      series.range.emplace_back(band.low, band.high);
    }
  }
  return series;
}

/// For a front, the line and its band say what they are.
QString statisticLabel(const Tracks& tracks, const QString& label) {
  return tracks.methods.empty() || isSingle(tracks.methods.front()) ? label
                                                                    : QObject::tr("%1, median of the runs").arg(label);
}

template <typename OfIterate>
Series followedLine(const Track& track, Clock abscissa, const Moment& moment, OfIterate ofIterate) {
  // A round does not know its iterations' numbers, but it does know their cost.
  const Moment until = moment.clock == Clock::Steps
                           ? Moment{Clock::Fev, static_cast<double>(track.method->workAfter(track.steps).fev)}
                           : moment;
  // Between two iterations the method may spend much on other runs, and a slope would suggest progress meanwhile.
  Series series = seriesOf(track, abscissa == Clock::Steps ? Series::Kind::Line : Series::Kind::Steps);
  for (const IterationRecord& row : track.method->followed) {
    if (readingOf(until.clock, row.k, row.work) <= until.reading)
      series.points.emplace_back(readingOf(abscissa, row.k, row.work), ofIterate(row));
  }
  return series;
}

PlotData startFollowedPlot(const QString& title, const Tracks& tracks, Clock abscissa, const QString& emptyText) {
  PlotData plot = startProgressPlot(title, tracks, abscissa, emptyText);
  if (abscissa == Clock::Steps) plot.x().label = QObject::tr("iteration k");
  plot.x().logarithmic = abscissa != Clock::Steps;  // Each round costs about as much as all before it.
  plot.bandName.clear();
  return plot;
}

PlotData startQualityPlot(const QString& title, const Tracks& tracks, Clock abscissa) {
  PlotData plot =
      startProgressPlot(title, tracks, abscissa, QObject::tr("Hypervolume grows as a front gets better and fuller."));
  if (!tracks.methods.empty() && isSingle(tracks.methods.front()))
    plot.emptyText = QObject::tr("Hypervolume needs a whole front.");
  plot.y().label = QObject::tr("hypervolume");
  plot.bandName.clear();
  return plot;
}

Series qualityLine(const Track& track, const Hypervolumes& volumes, Clock abscissa) {
  Series series = seriesOf(track, Series::Kind::Steps);
  for (Index k = 0; k < std::min(track.steps, std::ssize(volumes)); ++k) {
    if (volumes[k] > 0 || (volumes[k] == 0 && track.method->rounds[k].points > 0))
      series.points.emplace_back(abscissaOf(track, k, abscissa), volumes[k]);
  }
  return series;
}

}  // namespace

Plot omegaPlot(const Tracks& tracks, Clock abscissa) {
  PlotData plot = startProgressPlot(QObject::tr("Stationarity"), tracks, abscissa,
                                    QObject::tr("ω falls to 0 as a run nears the front."));
  plot.y() = {.label = statisticLabel(tracks, "ω"), .logarithmic = true};
  for (const Track& track : tracks.methods) {
    plot.series.push_back(lineOf(
        track, abscissa, [](const IterationRecord& row) { return row.omega; },
        [](const RoundRecord& row) { return row.omega; }));
  }
  return finishPlot(std::move(plot));
}

Plot sampleSizePlot(const Tracks& tracks, Clock abscissa) {
  PlotData plot = startProgressPlot(QObject::tr("Sample size"), tracks, abscissa,
                                    QObject::tr("How many terms of each objective a method looks at."));
  plot.y() = {.label = statisticLabel(tracks, QObject::tr("terms")), .wholeNumbers = true};
  for (const Track& track : tracks.methods) {
    // On a linear axis a small group would be a line on 0.
    constexpr Index kWidestLinearRatio = 10;
    if (const Sizes& terms = track.run->problem.termCounts;
        !terms.empty() && std::ranges::max(terms) > kWidestLinearRatio * std::ranges::min(terms))
      plot.y().logarithmic = true;
    for (Index i = 0; i < track.run->problem.objectiveCount(); ++i) {
      Series series = lineOf(
          track, abscissa, [i](const IterationRecord& row) { return static_cast<double>(row.step.sizes[i]); },
          [i](const RoundRecord& row) { return row.sizes[i]; });
      series.kind = isSingle(track) ? Series::Kind::Steps : Series::Kind::Line;
      series.facet = "f" + qt(subscriptText(i + 1));
      series.dash = static_cast<int>(i);
      plot.series.push_back(std::move(series));
    }
  }
  return finishPlot(std::move(plot));
}

Plot radiusPlot(const Tracks& tracks, Clock abscissa) {
  PlotData plot =
      startProgressPlot(QObject::tr("Trust radius"), tracks, abscissa,
                        QObject::tr("The radius grows with an accepted step, and shrinks with a rejected one."));
  plot.y() = {.label = statisticLabel(tracks, "δ"), .logarithmic = true};
  for (const Track& track : tracks.methods) {
    if (track.method->method && !(*track.method->method)->usesTrustRegion) continue;
    Series line = lineOf(
        track, abscissa, [](const IterationRecord& row) { return row.step.radius; },
        [](const RoundRecord& row) { return row.radius; });
    line.size = 0;
    Series accepted = seriesOf(track, Series::Kind::Markers);
    Series rejected = seriesOf(track, Series::Kind::Crosses);
    accepted.facet = isSingle(track) ? QObject::tr("accepted") : QObject::tr("mostly accepted");
    rejected.facet = isSingle(track) ? QObject::tr("rejected") : QObject::tr("mostly rejected");
    auto point = line.points.begin();
    for (Index k = 0; k < track.steps; ++k) {
      const RoundRecord* round = isSingle(track) ? nullptr : &track.method->rounds[k];
      if (round && std::isnan(round->radius.middle)) continue;
      const bool wasAccepted = round ? round->accepted >= round->rejected : track.method->trace[k].step.accepted;
      (wasAccepted ? accepted : rejected).points.push_back(*point++);
    }
    if (line.points.size() > 80 && isSingle(track)) line.points.clear();  // Its zigzag would hide the markers.
    plot.series.insert(plot.series.end(), {std::move(accepted), std::move(rejected), std::move(line)});
  }
  return finishPlot(std::move(plot));
}

Plot followedOmegaPlot(const Tracks& tracks, Clock abscissa, const Moment& moment) {
  PlotData plot = startFollowedPlot(QObject::tr("ω(xₖ) of one run; 0 on the front"), tracks, abscissa,
                                    QObject::tr("ω falls to 0 as a run nears the front."));
  plot.y() = {.label = "ω", .logarithmic = true};
  for (const Track& track : tracks.methods)
    plot.series.push_back(followedLine(track, abscissa, moment, [](const IterationRecord& row) { return row.omega; }));
  return finishPlot(std::move(plot));
}

Plot followedSampleSizePlot(const Tracks& tracks, Clock abscissa, const Moment& moment) {
  PlotData plot = startFollowedPlot(QObject::tr("Sample size of that run"), tracks, abscissa,
                                    QObject::tr("How many terms a method looks at."));
  plot.y() = {.label = QObject::tr("terms of f₁"), .logarithmic = true, .wholeNumbers = true};
  for (const Track& track : tracks.methods) {
    plot.series.push_back(followedLine(
        track, abscissa, moment, [](const IterationRecord& row) { return static_cast<double>(row.step.sizes[0]); }));
  }
  return finishPlot(std::move(plot));
}

Plot hypervolumePlot(const Tracks& tracks, std::span<const Hypervolumes> volumes, Clock abscissa) {
  PlotData plot = startQualityPlot(
      abscissa == Clock::Fev ? QObject::tr("Quality for work") : QObject::tr("Quality for time"), tracks, abscissa);
  plot.x().logarithmic = true;
  for (std::size_t t = 0; t < volumes.size(); ++t)
    plot.series.push_back(qualityLine(tracks.methods[t], volumes[t], abscissa));
  return finishPlot(std::move(plot));
}

Plot racePlot(const Tracks& tracks, std::span<const Hypervolumes> volumes, const Moment& moment, double end) {
  PlotData plot = startQualityPlot(QObject::tr("The race"), tracks, moment.clock);
  plot.x().reach = end;
  double highest = kUndefined;
  for (std::size_t t = 0; t < volumes.size(); ++t) {
    const Track& track = tracks.methods[t];
    if (track.method->rounds.empty()) continue;
    Series& line = plot.series.emplace_back(qualityLine(track, volumes[t], moment.clock));
    line.points.insert(line.points.begin(), {0, 0});
    const bool hasEnded = track.steps == track.method->steps() && track.method->stop;
    if (!hasEnded) line.points.emplace_back(std::min(moment.reading, end), line.points.back().y());
    highest = std::fmax(highest, medianAndRange(volumes[t]).high);
    Series finish = seriesOf(track, Series::Kind::Markers);
    finish.size = 11;
    if (hasEnded) finish.points = {line.points.back()};
    // A method that is far slower would squeeze the others against the axis.
    constexpr double kWidestLinearLead = 30;
    if (hasEnded && kWidestLinearLead * line.points.back().x() < end) plot.x().logarithmic = true;
    plot.series.push_back(std::move(finish));
  }
  plot.y().reach = highest > 0 ? 1.08 * highest : 1;
  if (moment.reading < end && !plot.series.empty())
    plot.series.push_back({.name = {}, .kind = Series::Kind::Cursor, .points = {{moment.reading, 0}}});
  return finishPlot(std::move(plot));
}

}  // namespace smop
