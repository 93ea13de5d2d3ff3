#include "ui/plots/figure_sets.h"

#include "ui/common/widgets.h"

namespace smop {
namespace {

/// A method keeps its look, and each setting has a dash pattern.
Series studyLine(Method method, const std::string& setting, const StudySummary& summary) {
  Strings settings;
  for (const StudyCell& cell : summary.cells) {
    if (std::ranges::count(settings, cell.setting) == 0) settings.push_back(cell.setting);
  }
  return {.name = method->label,
          .look = method.number(),
          .facet = settings.size() > 1 ? qt(setting) : "",
          .dash = static_cast<int>(std::ranges::find(settings, setting) - settings.begin())};
}

PlotData medianOmegaPlot(const StudySummary& summary, const std::string& problem) {
  const bool single = summary.task == Task::Solve;
  PlotData plot{.title = qt(problem),
                .axes = {{.label = single ? QObject::tr("iteration") : QObject::tr("round"), .wholeNumbers = true},
                         {.label = QObject::tr("ω, median over the seeds"), .logarithmic = true}},
                .bandName = QObject::tr("quartiles")};
  for (const StudyCell& cell : summary.cells) {
    if (cell.problem != problem) continue;
    Series& series = plot.series.emplace_back(studyLine(cell.method, cell.setting, summary));
    for (const Band& band : cell.omega) {
      series.points.emplace_back(series.points.size() + (single ? 0 : 1), band.middle);
      series.range.emplace_back(band.low, band.high);
    }
  }
  return plot;
}

PlotData profilePlot(const StudySummary& summary, Cost cost) {
  PlotData plot{.title = QObject::tr("Performance profile"),
                .axes = {{.label = cost == Cost::Fev ? QObject::tr("FEV over the least FEV")
                                                     : QObject::tr("time over the least time"),
                          .logarithmic = true},
                         {.label = QObject::tr("share solved")}}};
  const std::vector<PerformanceProfile> profiles = performanceProfiles(summary, cost);
  double widest = 10;
  for (const PerformanceProfile& profile : profiles)
    widest = std::max(widest, profile.ratios.empty() ? 0 : 1.2 * profile.ratios.back());
  for (const PerformanceProfile& profile : profiles) {
    Series& series = plot.series.emplace_back(studyLine(profile.method, profile.setting, summary));
    series.kind = Series::Kind::Steps;
    series.points.emplace_back(1, 0);
    for (const double ratio : profile.ratios)
      series.points.emplace_back(ratio,
                                 static_cast<double>(series.points.size()) / static_cast<double>(profile.instances));
    series.points.emplace_back(widest, series.points.back().y());
  }
  return plot;
}

}  // namespace

std::vector<Figure> runFigures(const std::vector<ShownRun>& runs, const Execution& execution,
                               const PointDisplay& display) {
  const RunResult& first = *runs.front().result;
  std::vector views{View::Pairs, View::Fronts, View::Omega, View::SampleSize, View::Radius};
  if (first.spec.task == Task::Front) {
    views.insert(views.end(), {View::Distance, View::Variables, View::Race, View::RunOmega, View::RunSampleSize,
                               View::CostInFev, View::CostInSeconds});
    if (first.methods.size() > 1 || runs.size() > 1) views.push_back(View::FrontPanels);
  }
  if (first.problem.tradeOff != TradeOff::Groups && first.pooled) views.push_back(View::RealGap);
  if (first.problem.objectiveCount() > 2 || display.showsVariables) views.push_back(View::Parallel);
  Scorekeeper scorekeeper;
  std::vector<Figure> figures;
  for (const Clock abscissa : {Clock::Steps, Clock::Fev, Clock::Seconds}) {
    const SceneRequest request{
        runs, abscissa == Clock::Steps ? views : std::vector{View::Omega}, {Clock::Fev}, kInfinity, abscissa, display};
    for (auto& [view, figure] : buildScene(request, scorekeeper, execution).figures) {
      std::erase_if(figures, [&name = figure.name](const Figure& same) { return same.name == name; });
      if (!figure.panels.front()->series.empty()) figures.push_back(std::move(figure));
    }
  }
  return figures;
}

std::vector<Figure> runFigures(const SavedRun& run, const Execution& execution) {
  return runFigures({{1, qt(run.name), run.result}}, execution);
}

std::vector<Figure> studyFigures(const StudyReport& report, const Execution& execution) {
  std::vector<Figure> figures;
  const auto add = [&](std::string name, std::vector<Plot> panels) {
    while (std::ranges::count(figures, fileNamePart(name), &Figure::name) > 0) name.insert(0, "_");
    figures.push_back({fileNamePart(name), std::move(panels)});
  };
  for (const StudySummary& summary : report.summaries) {
    const auto addPlot = [&](const std::string& name, PlotData plot) {
      plot.settings = qt(summary.settings);
      add(name + (report.summaries.size() > 1 ? std::string("-") + nameOf(summary.task) : ""),
          {std::make_shared<PlotData>(std::move(plot))});
    };
    Strings problems;
    for (const StudyCell& cell : summary.cells) {
      if (std::ranges::count(problems, cell.problem) == 0)
        addPlot("omega-" + problems.emplace_back(cell.problem), medianOmegaPlot(summary, cell.problem));
    }
    addPlot("profile-fev", profilePlot(summary, Cost::Fev));
    addPlot("profile-time", profilePlot(summary, Cost::Seconds));
  }
  // The paper's figures: fronts side by side, and for single runs ω against cost and the sample sizes.
  for (const SavedRun& run : report.examples) {
    const Strings wanted = run.result->spec.task == Task::Front ? Strings{"front-side-by-side"}
                                                                : Strings{"omega-fev", "omega-time", "sample-size"};
    for (Figure& figure : runFigures(run, execution)) {
      if (std::ranges::count(wanted, figure.name) > 0) add(run.name + "-" + figure.name, std::move(figure.panels));
    }
  }
  return figures;
}

}  // namespace smop
