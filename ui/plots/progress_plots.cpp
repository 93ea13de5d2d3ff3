#include "ui/plots/progress_plots.h"

#include <cmath>

#include "ui/common/widgets.h"

namespace smop {
namespace {

bool isSingle(const Track& track) { return track.run->spec.task == Task::Solve; }

PlotData startProgressPlot(const QString& title, std::span<const Track> tracks, Abscissa abscissa,
                           const QString& emptyText) {
  PlotData plot = startPlot(title, tracks, emptyText);
  const bool single = !tracks.empty() && isSingle(tracks.front());
  const std::array<QString, 3> labels{single ? QObject::tr("iteration") : QObject::tr("round"), "FEV",
                                      QObject::tr("time (s)")};
  plot.x = {.label = labels[static_cast<std::size_t>(abscissa)], .wholeNumbers = abscissa == Abscissa::Step};
  return plot;
}

/// An iteration's ω is that of its starting point, which had been reached at the cost of the earlier iterations.
double abscissaOf(const Track& track, Index k, Abscissa abscissa) {
  if (abscissa == Abscissa::Step) return static_cast<double>(isSingle(track) ? k : k + 1);
  Work work;
  if (!isSingle(track) || k > 0)
    work = isSingle(track) ? track.method->trace[k - 1].work : track.method->rounds[k].work;
  return abscissa == Abscissa::Fev ? static_cast<double>(work.fev) : work.seconds;
}

template <typename OfIteration, typename OfRound>
Series lineOf(const Track& track, Abscissa abscissa, OfIteration ofIteration, OfRound ofRound) {
  Series series{.name = track.name, .look = track.look};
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

Plot finishPlot(PlotData plot) {
  std::erase_if(plot.series, [](const Series& series) { return series.points.empty(); });
  return std::make_shared<PlotData>(std::move(plot));
}

}  // namespace

Plot omegaPlot(std::span<const Track> tracks, Abscissa abscissa) {
  PlotData plot = startProgressPlot(QObject::tr("Stationarity"), tracks, abscissa,
                                    QObject::tr("ω falls to 0 as a run nears the front."));
  plot.y = {.label = "ω", .logarithmic = true};
  for (const Track& track : tracks) {
    plot.series.push_back(lineOf(
        track, abscissa, [](const IterationRecord& row) { return row.omega; },
        [](const RoundRecord& row) { return row.omega; }));
  }
  return finishPlot(std::move(plot));
}

Plot sampleSizePlot(std::span<const Track> tracks, Abscissa abscissa) {
  PlotData plot = startProgressPlot(QObject::tr("Sample size"), tracks, abscissa,
                                    QObject::tr("How many terms of each objective a method looks at."));
  plot.y = {.label = QObject::tr("terms"), .wholeNumbers = true};
  for (const Track& track : tracks) {
    for (Index i = 0; i < track.run->problem.objectiveCount(); ++i) {
      Series series = lineOf(
          track, abscissa, [i](const IterationRecord& row) { return static_cast<double>(row.verdict.sizes[i]); },
          [i](const RoundRecord& row) { return row.sizes[i]; });
      series.kind = isSingle(track) ? Series::Kind::Steps : Series::Kind::Line;
      series.facet = "f" + qt(subscriptText(i + 1));
      series.dash = static_cast<int>(i);
      plot.series.push_back(std::move(series));
    }
  }
  return finishPlot(std::move(plot));
}

Plot radiusPlot(std::span<const Track> tracks, Abscissa abscissa) {
  PlotData plot =
      startProgressPlot(QObject::tr("Trust radius"), tracks, abscissa,
                        QObject::tr("The radius grows with an accepted step, and shrinks with a rejected one."));
  plot.y = {.label = "δ", .logarithmic = true};
  for (const Track& track : tracks) {
    if (track.method->method == Method::Smg) continue;  // It has a step length, but no trust region.
    Series line = lineOf(
        track, abscissa, [](const IterationRecord& row) { return row.verdict.radius; },
        [](const RoundRecord& row) { return row.radius; });
    line.size = 0;
    Series accepted{.name = track.name,
                    .kind = Series::Kind::Markers,
                    .look = track.look,
                    .facet = isSingle(track) ? QObject::tr("accepted") : QObject::tr("mostly accepted")};
    Series rejected{.name = track.name,
                    .kind = Series::Kind::Crosses,
                    .look = track.look,
                    .facet = isSingle(track) ? QObject::tr("rejected") : QObject::tr("mostly rejected")};
    auto point = line.points.begin();
    for (Index k = 0; k < track.steps; ++k) {
      const RoundRecord* round = isSingle(track) ? nullptr : &track.method->rounds[k];
      if (round && std::isnan(round->radius.middle)) continue;
      const bool wasAccepted = round ? round->accepted >= round->rejected : track.method->trace[k].verdict.accepted;
      (wasAccepted ? accepted : rejected).points.push_back(*point++);
    }
    if (line.points.size() > 80 && isSingle(track)) line.points.clear();  // Its zigzag would hide the markers.
    plot.series.insert(plot.series.end(), {std::move(accepted), std::move(rejected), std::move(line)});
  }
  return finishPlot(std::move(plot));
}

Plot hypervolumePlot(std::span<const Track> tracks, Abscissa abscissa, const std::optional<Extent>& extent,
                     const Execution& execution) {
  PlotData plot =
      startProgressPlot(abscissa == Abscissa::Fev ? QObject::tr("Quality for work") : QObject::tr("Quality for time"),
                        tracks, abscissa, QObject::tr("Build a front to see what each method's hypervolume costs."));
  plot.x.logarithmic = true;
  plot.y.label = QObject::tr("hypervolume");
  for (const Track& track : tracks) {
    if (!extent || isSingle(track)) continue;
    Series& series = plot.series.emplace_back(Series{.name = track.name, .look = track.look});
    for (Index k = 0; k < track.steps; ++k) {
      execution.throwIfStopped();
      if (const auto& values = track.method->rounds[k].values)
        series.points.emplace_back(abscissaOf(track, k, abscissa), scaledHypervolume(*values, *extent));
    }
  }
  return finishPlot(std::move(plot));
}

}  // namespace smop
