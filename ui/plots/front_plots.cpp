#include "ui/plots/front_plots.h"

#include "ui/common/widgets.h"

namespace smop {
namespace {

/// Turns a column of objective values into one or more points of a plot.
using Projection = std::function<void(const Vector& values, std::vector<QPointF>& points)>;

const ProblemInfo& problemOf(std::span<const Track> tracks) {
  const auto own = std::ranges::find_if(tracks, [](const Track& track) { return !track.run->isImported(); });
  return (own == tracks.end() ? tracks.front() : *own).run->problem;
}

/// A single run's iterates, or else the front.
Matrix shownValues(const Track& track) {
  if (track.method->trace.empty()) return *track.values;
  Matrix path(track.run->problem.objectiveCount(), track.steps + (track.isFinal ? 1 : 0));
  for (Index k = 0; k < path.cols(); ++k)
    path.col(k) = k < track.steps ? track.method->trace[k].values : Vector(track.values->col(0));
  return path;
}

Series projected(Series series, const Matrix& values, const Projection& project) {
  for (const auto column : values.colwise()) project(column, series.points);
  series.pointsPerId = std::max<Index>(1, std::ssize(series.points) / std::max<Index>(1, values.cols()));
  if (values.rows() > 2) series.values = std::make_shared<Matrix>(values);
  return series;
}

Plot scatterPlot(PlotData plot, std::span<const Track> tracks, std::span<const FrontMetrics> metrics,
                 const Matrix& knownFront, const Projection& project) {
  const double scale = plot.hasCells ? 0.55 : 1;
  plot.series.push_back(projected(
      {.name = QObject::tr("known front"), .kind = Series::Kind::Markers, .look = kKnownFrontLook, .size = 13 * scale},
      knownFront, project));
  Matrix dominated;
  const std::vector<Track> all = withPooledModels(tracks);
  for (std::size_t t = 0; t < all.size(); ++t) {
    const Track& track = all[t];
    if (!track.method->trace.empty()) {
      plot.series.push_back(projected({.name = track.name,
                                       .kind = plot.hasCells ? Series::Kind::Markers : Series::Kind::Line,
                                       .look = track.look,
                                       .size = 4},
                                      shownValues(track), project));
    }
    if (track.estimate) {
      plot.series.push_back(projected({.name = track.name,
                                       .kind = Series::Kind::Crosses,
                                       .look = track.look,
                                       .facet = QObject::tr("provisional"),
                                       .size = 3},
                                      *track.estimate, project));
    }
    plot.series.push_back(projected(markersOf(track, t, tracks.size()), *track.values, project));
    plot.series.back().size *= scale;
    for (Index p = 0; t < metrics.size() && p < std::ssize(metrics[t].dominated); ++p) {
      if (!metrics[t].dominated[p]) continue;
      dominated.conservativeResize(track.values->rows(), dominated.cols() + 1);
      dominated.rightCols(1) = track.values->col(p);
    }
  }
  plot.series.push_back(projected({.name = QObject::tr("dominated"), .kind = Series::Kind::Crosses, .size = 5 * scale},
                                  dominated, project));
  std::erase_if(plot.series, [](const Series& series) { return series.points.empty(); });
  std::ranges::stable_partition(plot.series, [](const Series& series) { return series.look != kPooledLook; });
  return std::make_shared<PlotData>(std::move(plot));
}

Extent extentOf(std::span<const Track> tracks, Index objectives) {
  Vector low = Vector::Constant(objectives, kInfinity);
  Vector high = -low;
  for (const Track& track : withPooledModels(tracks)) {
    const Matrix values = shownValues(track);
    if (values.cols() == 0) continue;
    low = low.cwiseMin(values.rowwise().minCoeff());
    high = high.cwiseMax(values.rowwise().maxCoeff());
  }
  return {low, high - low};
}

Plot parallelPlot(std::span<const Track> tracks, const Extent& extent) {
  PlotData plot = startPlot(QObject::tr("Parallel coordinates"), tracks);
  const ProblemInfo& problem = problemOf(tracks);
  for (Index i = 0; i < problem.objectiveCount(); ++i)
    plot.x.fixedTicks.emplace_back(i, "f" + qt(subscriptText(i + 1)));
  plot.y.fixedTicks = {{0, QObject::tr("best")}, {1, QObject::tr("worst")}};
  const Projection strand = [&](const Vector& values, std::vector<QPointF>& points) {
    const Vector unit = extent.normalised(values);
    for (Index i = 0; i < unit.size(); ++i) points.emplace_back(i, unit[i]);
  };
  for (const Track& track : withPooledModels(tracks)) {
    if (track.values->cols() == 0) continue;
    Series& series = plot.series.emplace_back(projected(markersOf(track, 0, 1), *track.values, strand));
    series.kind = track.values->cols() == 1 ? Series::Kind::Line : Series::Kind::Strands;
    series.strandLength = problem.objectiveCount();
  }
  return std::make_shared<PlotData>(std::move(plot));
}

}  // namespace

std::vector<Track> withPooledModels(std::span<const Track> tracks) {
  std::vector<Track> all(tracks.begin(), tracks.end());
  for (const Track& track : tracks) {
    const PointId id{track.firstId.run, {PointRef::kPooled, 0}};
    if (!track.run->pooled || std::ranges::count(all, id, &Track::firstId) > 0) continue;
    const MethodResult& pooled = methodOf(*track.run, id.ref);
    all.push_back({QObject::tr("pooled model"), kPooledLook, id, track.run, &pooled, 0,
                   std::make_shared<Matrix>(pooled.front.values), nullptr, true});
  }
  return all;
}

Series markersOf(const Track& track, std::size_t position, std::size_t count) {
  Series series{.name = track.name, .kind = Series::Kind::Markers, .look = track.look};
  if (count > 1) series.size = 8.5 - 5 * static_cast<double>(position) / static_cast<double>(count - 1);
  if (!track.method->trace.empty()) series.size += 5;
  if (track.look == kPooledLook) series.size = 17;
  if (track.isFinal) series.firstId = track.firstId;
  return series;
}

std::vector<Figure> frontFigures(std::span<const Track> tracks, std::span<const FrontMetrics> metrics,
                                 const Matrix& knownFront, FrontLayout layout) {
  const bool isPath = !tracks.empty() && tracks.front().run->spec.task == Task::Solve;
  PlotData blank =
      startPlot(isPath ? QObject::tr("Objective values") : QObject::tr("Pareto front"), tracks,
                tracks.empty() ? QObject::tr("Press Run (F5) to build the fronts, or drop a data file here.")
                               : QObject::tr("No point yet."));
  if (tracks.empty()) return {{"front", {std::make_shared<PlotData>(blank)}}};
  const ProblemInfo& problem = problemOf(tracks);
  const Index q = problem.objectiveCount();
  const Extent extent = extentOf(tracks, q);
  Projection project = [](const Vector& values, std::vector<QPointF>& points) {
    points.emplace_back(values[0], values[1]);
  };
  if (q == 2) {
    blank.x.label = qt(problem.axisLabel(0));
    blank.y.label = qt(problem.axisLabel(1));
  } else {
    blank.title = QObject::tr("Pairs of objectives");
    blank.hasCells = true;
    for (Index i = 0; i + 1 < q; ++i) {
      blank.x.fixedTicks.emplace_back(static_cast<double>(i) + 0.5, "f" + qt(subscriptText(i + 1)));
      blank.y.fixedTicks.emplace_back(static_cast<double>(i) + 0.5, "f" + qt(subscriptText(q - i)));
    }
    project = [&](const Vector& values, std::vector<QPointF>& points) {
      const Vector inCell = 0.06 + 0.88 * extent.normalised(values).array();
      for (Index a = 0; a < q; ++a) {
        for (Index b = a + 1; b < q; ++b)
          points.emplace_back(static_cast<double>(a) + inCell[a], static_cast<double>(q - 1 - b) + inCell[b]);
      }
    };
  }
  std::vector<Figure> figures{{"front", {}}};
  if (layout == FrontLayout::Overlaid || q > 2) {
    figures[0].panels.push_back(
        scatterPlot(blank, tracks, metrics, extent.low.allFinite() || q == 2 ? knownFront : Matrix(), project));
  }
  for (std::size_t t = 0; t < tracks.size() && layout == FrontLayout::SideBySide && q == 2; ++t) {
    blank.title.clear();
    figures[0].panels.push_back(scatterPlot(blank, tracks.subspan(t, 1),
                                            metrics.empty() ? metrics : metrics.subspan(t, 1), knownFront, project));
  }
  if (q > 2) figures.push_back({"parallel-coordinates", {parallelPlot(tracks, extent)}});
  return figures;
}

}  // namespace smop
