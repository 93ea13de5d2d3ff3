#include "ui/plots/front_plots.h"

#include "core/metrics/distance.h"
#include "ui/common/widgets.h"
#include "ui/plots/quantities.h"

namespace smop {
namespace {

/// Beyond these the cells, axes or colours could not be told apart.
constexpr Index kMostPairedObjectives = 8;
constexpr Index kMostVariableAxes = 8;
/// On an axis of its own, a variable that stands still would show its rounding as a zigzag.
constexpr double kLeastVariableShare = 0.01;
constexpr std::array kVariableLooks{4, 5, 0, 3, 7, 6, 8};

const Track* firstWithVariables(const Tracks& tracks) {
  const auto found = std::ranges::find_if(
      tracks.methods, [](const Track& track) { return track.isFinal && track.method->front.points.size() > 0; });
  return found == tracks.methods.end() ? nullptr : &*found;
}

/// A single run's iterates.
Matrix pathOf(const Track& track) {
  Matrix path(track.run->problem.objectiveCount(), track.steps + (track.isFinal ? 1 : 0));
  for (Index k = 0; k < path.cols(); ++k)
    path.col(k) = k < track.steps ? track.method->trace[k].values : Vector(track.values->col(0));
  return path;
}

/// The leading rows of the values, with NaN in any further rows that the plot has.
Matrix fitted(const Matrix& values, const PlotData& plot) {
  Matrix coordinates = Matrix::Constant(std::ssize(plot.axes), values.cols(), kUndefined);
  const Index rows = std::min(values.rows(), coordinates.rows());
  if (values.cols() > 0) coordinates.topRows(rows) = values.topRows(rows);
  return coordinates;
}

void addKnownFront(PlotData& plot, const Matrix& knownFront) {
  const QString name = QObject::tr("known front");
  if (plot.geometry == Geometry::Parallel) return;
  if (plot.geometry != Geometry::Plane) {
    plot.series.push_back(withPoints({.name = name, .kind = Series::Kind::Markers, .look = kFaintLook, .size = 3}, plot,
                                     fitted(knownFront, plot)));
    return;
  }
  Series& line = plot.series.emplace_back(Series{.name = name, .size = 0});
  const std::vector<bool> breaks = breaksOf(knownFront);
  for (Index p = 0; p < knownFront.cols(); ++p) {
    line.points.emplace_back(knownFront(0, p), knownFront(1, p));
    if (breaks[p] && p + 1 < knownFront.cols()) line.points.emplace_back(kUndefined, kUndefined);
  }
}

/// Two standard errors to either side of the checked values. Each piece of the front is one polygon.
Series bandOfCheck(const Track& track, const Design& design) {
  constexpr double kErrors = 2;
  constexpr Index kMostCorners = 80;  // More take long to draw.
  const Check& check = track.method->check;
  Series band = seriesOf(track, Series::Kind::Area);
  band.name = QObject::tr("%1 on %2").arg(track.name, qt(check.termsText()));
  band.size = 2 * band.size * track.nesting;  // The markers would otherwise hide a narrow band.
  const auto corner = [&](Index c, double first, double second) {
    const auto side = [&](Index i, double sign) {
      return design.signOf(i) * (check.values(i, c) + sign * kErrors * check.errors(i, c));
    };
    return QPointF(side(0, first), side(1, second));
  };
  const auto isDrawn = [&](Index c) { return (check.values.col(c).head(2) + check.errors.col(c).head(2)).allFinite(); };
  const std::vector<bool> breaks = breaksOf(track.method->front.values);
  const auto isJoined = [&](Index c) {
    return c + 1 < check.values.cols() && isDrawn(c + 1) &&
           std::count(breaks.begin() + check.points[c], breaks.begin() + check.points[c + 1], true) == 0;
  };
  const auto thinned = [stride = 1 + check.values.cols() / kMostCorners](Index first, Index last) {
    std::vector<Index> columns;
    for (Index c = first; c < last; c += stride) columns.push_back(c);
    columns.push_back(last);
    return columns;
  };
  for (Index last = 0; last < check.values.cols(); ++last) {
    if (!isDrawn(last)) continue;
    const Index first = last;
    while (isJoined(last)) ++last;
    band.points.push_back(corner(first, -1, 1));
    const std::vector<Index> columns = thinned(first, last);
    for (const Index c : columns) band.points.push_back(corner(c, -1, -1));
    band.points.push_back(corner(last, 1, -1));
    for (std::size_t k = columns.size(); k > 0; --k) band.points.push_back(corner(columns[k - 1], 1, 1));
    band.points.emplace_back(kUndefined, kUndefined);
  }
  return band;
}

/// An imported front has the signs of the run that it is compared with.
void addTrack(PlotData& plot, const Track& track, const Design& design) {
  if (!track.method->trace.empty()) {
    Series path = seriesOf(track, plot.geometry == Geometry::Plane ? Series::Kind::Line : Series::Kind::Markers);
    path.size = 4;
    plot.series.push_back(withPoints(std::move(path), plot, fitted(design.asStated(pathOf(track)), plot)));
  }
  if (plot.geometry == Geometry::Plane && track.isFinal && track.method->sameAs.empty())
    plot.series.push_back(bandOfCheck(track, design));
  Matrix coordinates = fitted(design.asStated(*track.values), plot);
  for (Index k = track.run->problem.objectiveCount(); k < coordinates.rows(); ++k) {
    if (const Vector row = quantityOf(track, plot.axes[k].key); row.size() > 0) coordinates.row(k) = row;
  }
  addPoints(plot, track, coordinates, plot.geometry == Geometry::Plane ? 6 : 5);
  if (!track.estimate) return;
  Series provisional = seriesOf(track, Series::Kind::Rings);
  provisional.facet = QObject::tr("provisional");
  plot.series.push_back(withPoints(std::move(provisional), plot, fitted(design.asStated(*track.estimate), plot)));
}

}  // namespace

Geometry mainGeometry(Index objectives) {
  if (objectives > 3) return Geometry::Parallel;
  return objectives == 3 ? Geometry::Cube : Geometry::Plane;
}

const char* frontFigureName(Geometry geometry) {
  return std::array{"front", "front", "parallel-coordinates", "front-3d"}[static_cast<std::size_t>(geometry)];
}

Plot frontPlot(const Tracks& tracks, const Matrix& knownFront, Geometry geometry, bool withVariables) {
  if (tracks.methods.empty())
    return finishPlot(startPlot(QObject::tr("Pareto front"), tracks, QObject::tr("Press Run (F5).")));
  const ProblemInfo& problem = tracks.leadingRun().problem;
  PlotData plot = startPlot(tracks.runNames, tracks, QObject::tr("No point yet."));
  plot.geometry = geometry;
  plot.colours = tracks.colours;
  plot.axes.clear();
  const Index shown = geometry == Geometry::Pairs ? std::min(problem.objectiveCount(), kMostPairedObjectives)
                                                  : problem.objectiveCount();
  if (shown < problem.objectiveCount()) plot.title += QObject::tr(": the first %1 objectives").arg(shown);
  for (Index i = 0; i < shown; ++i)
    plot.axes.push_back(objectiveQuantity(problem, i, geometry != Geometry::Plane).axis());
  if (const Track* lead = firstWithVariables(tracks); lead != nullptr && withVariables) {
    for (const Index j :
         widestVariables(lead->method->front, lead->run->problem.design, kMostVariableAxes, kLeastVariableShare))
      plot.axes.push_back(variableQuantity(lead->run->problem, j).axis());
  }
  for (const Track& track : tracks.methods) addTrack(plot, track, problem.design);
  for (const Track& track : tracks.pooled) addTrack(plot, track, problem.design);
  addKnownFront(plot, problem.design.asStated(knownFront));
  return finishPlot(std::move(plot));
}

std::vector<Plot> frontPanels(const Tracks& tracks, const Matrix& knownFront, Geometry geometry) {
  if (tracks.methods.size() < 2) return {frontPlot(tracks, knownFront, geometry)};
  std::vector<Plot> panels;
  for (const Track& track : tracks.methods) {
    Tracks alone = tracks;
    alone.methods = {track};
    alone.methods.front().nesting = 1;
    PlotData plot = *frontPlot(alone, knownFront, geometry);
    if (!panels.empty()) plot.title.clear();
    if (track.values->size() == 0 && !track.estimate) plot.title = QObject::tr("%1: no point yet").arg(track.name);
    plot.settings = startPlot({}, tracks).settings;
    panels.push_back(finishPlot(std::move(plot)));
  }
  return panels;
}

Plot distancePlot(const Tracks& tracks, const Scorekeeper::Standing& standing, bool isFromKnown) {
  const std::vector<Vector>& distances = standing.distances;
  const std::optional<Extent>& extent = standing.comparison.extent;
  const QString fromOthers = tracks.methods.size() > 2 ? QObject::tr("Distance from the other fronts")
                                                       : QObject::tr("Distance from the other front");
  PlotData plot = startPlot(
      isFromKnown || tracks.methods.empty() ? QObject::tr("Distance from the known front") : fromOthers, tracks,
      isFromKnown ? QObject::tr("No point yet.") : QObject::tr("This needs two fronts, or a known one."));
  if (!extent || tracks.methods.empty()) return finishPlot(std::move(plot));
  const bool isCurve = extent->span.size() == 2;
  const ProblemInfo& problem = tracks.leadingRun().problem;
  const auto nameOf = [&](Index i) {
    return problem.features ? "f" + qt(subscriptText(i + 1)) : qt(problem.objectiveNames[i]);
  };
  const auto endOf = [&](Index i) {
    return (problem.design.signOf(i) > 0 ? QObject::tr("least %1") : QObject::tr("most %1")).arg(nameOf(i));
  };
  plot.axes = {{.label = isCurve ? QObject::tr("along the front, from %1 to %2").arg(endOf(0), endOf(1))
                                 : QObject::tr("%1, scaled to the front").arg(nameOf(0))},
               {.label = QObject::tr("distance"), .logarithmic = true}};
  constexpr double kRoundingError = 1e-12;
  plot.y().reach = kRoundingError;  // Gives the axis a place when all distances are 0.
  plot.colours = tracks.colours;
  for (std::size_t t = 0; t < distances.size(); ++t) {
    if (distances[t].size() == 0) continue;
    Matrix coordinates = extent->normalised(*tracks.methods[t].values).topRows(2);
    if (isCurve) coordinates.row(0) = (coordinates.row(0) - coordinates.row(1)).array() / 2 + 0.5;
    coordinates.row(1) = distances[t];
    addPoints(plot, tracks.methods[t], coordinates, 4);
  }
  if (const double least = standing.resolution; least > 0 && !plot.series.empty()) {
    plot.y().reach = 5 * least;
    plot.series.push_back(
        {.name = QObject::tr("resolution"), .points = {{0, least}, {1, least}}, .dash = 1, .size = 0});
  }
  return finishPlot(std::move(plot));
}

Plot variablesPlot(const Tracks& tracks) {
  PlotData plot = startPlot(QObject::tr("Variables along the front"), tracks,
                            QObject::tr("x appears here once a front is finished."));
  const Track* lead = firstWithVariables(tracks);
  if (lead == nullptr) return finishPlot(std::move(plot));
  const Front& front = lead->method->front;
  const ProblemInfo& problem = lead->run->problem;
  constexpr Index kMostFeatures = 5;  // Their names take a row of the legend each.
  const std::vector<Index> variables =
      widestVariables(front, problem.design, problem.features ? kMostFeatures : std::ssize(kVariableLooks));
  plot.title =
      (std::ssize(variables) < problem.dimension ? QObject::tr("The variables that change most along %1's front")
                                                 : QObject::tr("Variables along %1's front"))
          .arg(lead->name);
  // Variables with unlike ranges share an axis only as shares of those.
  const Design& design = problem.design;
  const Eigen::ArrayXd ranges = design.upper - design.lower;
  const bool isInShares = ranges.size() > 0 && ranges.allFinite() && (ranges > 0).all() && (ranges != ranges[0]).any();
  plot.axes = {objectiveQuantity(problem, 0).axis(),
               {.label = problem.features ? QObject::tr("scaled coefficient")
                         : isInShares     ? QObject::tr("between its bounds (%)")
                                          : "x"}};
  Track track = *lead;
  track.shades.clear();
  track.dominated.clear();
  track.nesting = 1;
  for (std::size_t k = 0; k < variables.size(); ++k) {
    track.name = variableQuantity(problem, variables[k]).label;
    track.look = kVariableLooks[k];
    Matrix coordinates(2, front.size());
    coordinates << design.signOf(0) * front.values.row(0), front.points.row(variables[k]);
    if (isInShares) {
      const double low = design.lower[variables[k]];
      coordinates.row(1) = 100 * (coordinates.row(1).array() - low) / (design.upper[variables[k]] - low);
    }
    addPoints(plot, track, coordinates, 3.5);
  }
  return finishPlot(std::move(plot));
}

}  // namespace smop
