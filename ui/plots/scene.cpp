#include "ui/plots/scene.h"

#include "core/run/verdict.h"
#include "ui/common/widgets.h"
#include "ui/plots/choice_plots.h"
#include "ui/plots/decision_plot.h"
#include "ui/plots/front_plots.h"
#include "ui/plots/noise.h"
#include "ui/plots/outcome_plot.h"

namespace smop {
namespace {

class SceneBuilder {
 public:
  SceneBuilder(const SceneRequest& request, Scorekeeper& scorekeeper, const Execution& execution)
      : request_(request),
        scorekeeper_(scorekeeper),
        execution_(execution),
        moment_{request.moment.clock, std::min(request.moment.reading, request.horizon)},
        tracks_(tracksOf(request.runs, moment_, request.display)) {}

  Scene build() {
    if (!tracks_.methods.empty()) {
      scene_.task = tracks_.leadingRun().spec.task;
      scene_.runNames = tracks_.runNames;
      objectives_ = tracks_.leadingRun().problem.objectiveCount();
      request_.inspection ? keepOnly(request_.inspection->method) : score();
    }
    for (const View view : request_.views)
      scene_.figures[view] = request_.isForWindow ? forTheWindow(view) : figureOf(view);
    return std::move(scene_);
  }

 private:
  void keepOnly(Index method) {
    tracks_.methods = {tracks_.methods.at(method)};
    tracks_.methods.front().nesting = 1;
  }

  void score() {
    const RunResult& lead = tracks_.leadingRun();
    scene_.mixesProblems = std::ranges::any_of(tracks_.methods, [&](const Track& track) {
      return !track.run->isImported() && track.run->spec.problem != lead.spec.problem;
    });
    if (!scene_.mixesProblems) knownFront_ = lead.problem.knownFront;
    if (scene_.task == Task::Front) standing_ = scorekeeper_.standingOf(tracks_, knownFront_, execution_);
    for (Track& track : tracks_.methods) {
      const std::size_t t = scene_.scores.size();
      Score& score = scene_.scores.emplace_back(costScore(*track.method, track.steps, track.run->problem));
      score.name = track.name.toStdString();
      score.run = track.front.run;
      score.reference = referenceName(knownFront_);
      if (scene_.task == Task::Front) score.front = standing_.comparison.fronts[t];
      track.dominated = score.front.dominated;
      scene_.pointsLeft.push_back(score.front.points - std::ranges::count(track.filteredOut, true));
      scene_.end = std::max(scene_.end, readingOf(moment_.clock, track.method->steps(), track.method->work()));
    }
    scene_.end = std::min(scene_.end, request_.horizon);
    if (moment_.clock == Clock::Fev) scene_.fevAllowed = std::min(scene_.end, moment_.reading);
    if (!scene_.mixesProblems) scene_.verdict = qt(verdictOn(scene_.task, scene_.scores));
    if (moment_.clock == Clock::Steps && scene_.verdict.contains(" is ahead"))
      scene_.verdict.prepend(QObject::tr("By steps, whatever they cost: "));
  }

  std::vector<Hypervolumes> hypervolumes() {
    const std::optional<Extent>& extent = standing_.comparison.extent;
    return extent ? scorekeeper_.hypervolumesOf(tracks_, *extent, execution_)
                  : std::vector<Hypervolumes>(tracks_.methods.size());
  }

  Figure frontFigure(Geometry geometry) const {
    return {
        frontFigureName(geometry),
        {frontPlot(tracks_, knownFront_, geometry, geometry == Geometry::Parallel && request_.display.showsVariables)}};
  }

  Figure forTheWindow(View view) {
    if (const QString reason = reasonToOmit(view, tracks_, standing_); !reason.isEmpty()) {
      scene_.omitted.insert(view);
      return {"omitted", {finishPlot({.title = {}, .emptyText = reason})}};
    }
    Figure figure = figureOf(view);
    if (view == View::Omega) figure.panels = {omegaPlot(withRelatedRounds(tracks_), request_.abscissa)};
    for (std::size_t t = 0; view == View::FrontPanels && t < tracks_.methods.size(); ++t) {
      PlotData panel = *figure.panels[t];
      panel.title = tracks_.methods[t].name;  // They have no legends of their own here.
      figure.panels[t] = finishPlot(std::move(panel));
    }
    if (view == View::Distance)
      figure = {figure.name, {raisedTo(standing_.resolution, figure.panels.front())}, figure.panels};
    if (view >= View::RunOmega && view <= View::Radius && costsDifferWidely()) {
      PlotData plot = *figure.panels.front();
      plot.x().logarithmic = true;
      figure.panels = {finishPlot(std::move(plot))};
    }
    return figure;
  }

  /// On a linear axis of cost, the dearest method would then squeeze the others into a line.
  bool costsDifferWidely() const {
    constexpr double kWidestLinearRatio = 10;
    std::vector<double> costs;
    for (const Track& track : tracks_.methods) {
      if (track.steps > 0)
        costs.push_back(readingOf(request_.abscissa, track.steps, track.method->workAfter(track.steps)));
    }
    const Band range = medianAndRange(costs);
    return request_.abscissa != Clock::Steps && range.high > kWidestLinearRatio * range.low;
  }

  Figure inspectedFigure(View view) const {
    const Inspection inspection = request_.inspection.value_or(Inspection());
    const ProblemInfo& problem = tracks_.leadingRun().problem;
    if (view == View::Measures) {
      const std::vector<Measure> measures = problem.measures();
      return {"measures",
              {measurePlot(tracks_, measures.at(inspection.xMeasure), measures.at(inspection.yMeasure),
                           inspection.heldOut && problem.heldOutRows > 0)}};
    }
    const Matrix& points = tracks_.methods.front().method->front.points;
    return {"decision-space",
            {decisionPlot(tracks_, inspection.point ? Vector(points.col(*inspection.point)) : Vector(), execution_)}};
  }

  Figure outcomeFigure() {
    const Inspection inspection = request_.inspection.value_or(Inspection());
    PointOutcome found;
    try {
      if (inspection.point) {
        found = outcomeAt(tracks_.leadingRun(), tracks_.methods.front().method->front.points.col(*inspection.point),
                          inspection.outcome, execution_);
      }
      if (!found.labels.empty()) scene_.outcomeText = outcomeText(found);
    } catch (const InputError& error) {
      scene_.outcomeText = QObject::tr("No histogram: %1").arg(error.what());
    }
    scene_.outcomes = found.labels;
    return {"outcome-" + std::to_string(inspection.outcome + 1), {outcomePlot(tracks_, found)}};
  }

  Figure figureOf(View view) {
    const Geometry geometry = mainGeometry(objectives_);
    const Clock abscissa = request_.abscissa;
    const bool isSingle = scene_.task == Task::Solve;
    const std::string by = std::array{"", "-fev", "-time"}[static_cast<std::size_t>(abscissa)];
    switch (view) {
      case View::Fronts:
        return frontFigure(geometry);
      case View::FrontPanels:
        return {"front-side-by-side", frontPanels(tracks_, knownFront_, geometry)};
      case View::TrainingGap:
      case View::RealGap:
        if (std::optional<Figure> real =
                realGapFigure(tracks_, view == View::RealGap, request_.inspection.value_or(Inspection()).gap))
          return std::move(*real);
        return frontFigure(geometry);
      case View::Decision:
      case View::Measures:
        return inspectedFigure(view);
      case View::Outcome:
        return outcomeFigure();
      case View::Pairs:
        return frontFigure(objectives_ > 2 ? Geometry::Pairs : Geometry::Plane);
      case View::Parallel:
        return frontFigure(Geometry::Parallel);
      case View::Variables:
        return {"variables", {variablesPlot(tracks_)}};
      case View::Distance:
        return {"distance", {distancePlot(tracks_, standing_, knownFront_.size() > 0)}};
      case View::Race:
        return isSingle ? figureOf(View::Radius)
                        : Figure{"race", {racePlot(tracks_, hypervolumes(), moment_, scene_.end)}};
      case View::RunOmega:
        return isSingle ? figureOf(View::Omega)
                        : Figure{"run-omega" + by, {followedOmegaPlot(tracks_, abscissa, moment_)}};
      case View::RunSampleSize:
        return isSingle ? figureOf(View::SampleSize)
                        : Figure{"run-sample-size" + by, {followedSampleSizePlot(tracks_, abscissa, moment_)}};
      case View::Omega:
        return {"omega" + by, {omegaPlot(tracks_, abscissa)}};
      case View::SampleSize:
        return {"sample-size" + by, {sampleSizePlot(tracks_, abscissa)}};
      case View::Radius:
        return {"radius" + by, {radiusPlot(tracks_, abscissa)}};
      case View::CostInFev:
        return {"hypervolume-fev", {hypervolumePlot(tracks_, hypervolumes(), Clock::Fev)}};
      case View::CostInSeconds:
        break;
    }
    return {"hypervolume-time", {hypervolumePlot(tracks_, hypervolumes(), Clock::Seconds)}};
  }

  const SceneRequest& request_;
  Scorekeeper& scorekeeper_;
  const Execution& execution_;
  Moment moment_;
  Tracks tracks_;
  Index objectives_ = 2;
  Matrix knownFront_;
  Scorekeeper::Standing standing_;
  Scene scene_;
};

}  // namespace

Scene buildScene(const SceneRequest& request, Scorekeeper& scorekeeper, const Execution& execution) {
  return SceneBuilder(request, scorekeeper, execution).build();
}

}  // namespace smop
