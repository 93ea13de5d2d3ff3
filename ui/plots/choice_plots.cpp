#include "ui/plots/choice_plots.h"

#include "ui/common/widgets.h"

namespace smop {

Plot measurePlot(const Tracks& tracks, const Measure& x, const Measure& y, bool heldOut) {
  PlotData plot = startPlot(heldOut ? QObject::tr("Held-out rows") : QObject::tr("Training rows"), tracks,
                            QObject::tr("Accuracy and gaps appear here once they are measured."));
  const auto axisOf = [heldOut](const Measure& measure) {
    return AxisSpec{.label = qt(measure.label + (measure.isShare ? " (%)" : "")),
                    .key = heldOut ? "" : qt(measure.key)};
  };
  plot.axes = {axisOf(x), axisOf(y)};
  plot.colours = tracks.colours;
  for (const std::vector<Track>* list : {&tracks.methods, &tracks.pooled}) {
    for (const Track& track : *list) {
      if (!track.isFinal || track.run->problem.isRegression() != tracks.leadingRun().problem.isRegression()) continue;
      const std::vector<Outcome>& outcomes = heldOut ? track.method->heldOut : track.method->training;
      Matrix coordinates(2, outcomes.size());
      for (Index p = 0; p < coordinates.cols(); ++p)
        coordinates.col(p) << x.of(outcomes[p]) * (x.isShare ? 100 : 1), y.of(outcomes[p]) * (y.isShare ? 100 : 1);
      addPoints(plot, track, coordinates);
    }
  }
  return finishPlot(std::move(plot));
}

std::optional<Figure> realGapFigure(const Tracks& tracks, bool withHeldOut, std::optional<TradeOff> gapKind) {
  const auto isMeasured = [](const Track& track) { return track.isFinal && !track.method->training.empty(); };
  if (tracks.methods.empty() || !std::ranges::all_of(tracks.methods, isMeasured)) return std::nullopt;
  const ProblemInfo& problem = tracks.leadingRun().problem;
  const Measure gap = gapOf(gapKind.value_or(problem.tradeOff), problem.isRegression());
  Figure figure{"accuracy-gap", {measurePlot(tracks, gap, problem.measures().front(), false)}};
  if (withHeldOut && problem.heldOutRows > 0)
    figure.panels.push_back(measurePlot(tracks, gap, problem.measures().front(), true));
  return figure;
}

}  // namespace smop
