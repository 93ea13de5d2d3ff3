#include "ui/plots/choice_plots.h"

#include "core/run/problem_loader.h"
#include "ui/common/widgets.h"
#include "ui/plots/quantities.h"

namespace smop {
namespace {

constexpr Index kContourGrid = 64;

/// Marching squares. Rows of `heights` follow xs, and columns ys.
void addContour(const Matrix& heights, const Vector& xs, const Vector& ys, double level,
                std::vector<QPointF>& segments) {
  for (Index i = 0; i + 1 < xs.size(); ++i) {
    for (Index j = 0; j + 1 < ys.size(); ++j) {
      if (!heights.block<2, 2>(i, j).allFinite()) continue;
      const std::array<std::pair<Index, Index>, 5> corners{{{i, j}, {i + 1, j}, {i + 1, j + 1}, {i, j + 1}, {i, j}}};
      for (std::size_t edge = 0; edge < 4; ++edge) {
        const auto [a, b] = corners[edge];
        const auto [c, d] = corners[edge + 1];
        if ((heights(a, b) < level) == (heights(c, d) < level)) continue;
        const double share = (level - heights(a, b)) / (heights(c, d) - heights(a, b));
        segments.emplace_back(std::lerp(xs[a], xs[c], share), std::lerp(ys[b], ys[d], share));
      }
    }
  }
}

Vector gridAlong(const Tracks& tracks, Index coordinate, Box box, Index count) {
  for (const Track& track : tracks.methods) {
    const Matrix& points = track.method->front.points;
    if (points.size() == 0) continue;
    const double margin = 0.05 * (box.high - box.low);
    box = {std::min(box.low, points.row(coordinate).minCoeff() - margin),
           std::max(box.high, points.row(coordinate).maxCoeff() + margin)};
  }
  return Vector::LinSpaced(count, box.low, box.high);
}

Series backdropOf(const Function& function, Vector x, const Vector& xs, const Vector& ys, const Execution& execution) {
  Series series{.name = {}, .kind = x.size() == 1 ? Series::Kind::Line : Series::Kind::Segments, .size = 0};
  Matrix heights(xs.size(), ys.size());
  for (Index i = 0; i < xs.size(); ++i) {
    execution.throwIfStopped();
    x[0] = xs[i];
    if (x.size() == 1) series.points.emplace_back(xs[i], function(x, nullptr));
    for (Index j = 0; j < ys.size(); ++j) {
      x[1] = ys[j];
      heights(i, j) = function(x, nullptr);
    }
  }
  if (x.size() == 1) return series;
  for (const double share : {0.005, 0.025, 0.07, 0.15, 0.28, 0.45, 0.7}) {
    addContour(heights, xs, ys, quantile({heights.data(), heights.data() + heights.size()}, share), series.points);
  }
  return series;
}

}  // namespace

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
      const std::vector<Outcome>& outcomes = heldOut ? track.method->heldOut : track.method->training;
      Matrix coordinates(2, outcomes.size());
      for (Index p = 0; p < coordinates.cols(); ++p)
        coordinates.col(p) << x.of(outcomes[p]) * (x.isShare ? 100 : 1), y.of(outcomes[p]) * (y.isShare ? 100 : 1);
      addPoints(plot, track, coordinates);
    }
  }
  return finishPlot(std::move(plot));
}

Plot decisionPlot(const Tracks& tracks, const Vector& through, const Execution& execution) {
  const SmoothProblem problem = smoothProblem(tracks.leadingRun().spec.problem);
  const Index n = problem.shape.dimension;
  PlotData plot = startPlot(n > 2 ? QObject::tr("Decision space, sliced at the point") : QObject::tr("Decision space"),
                            tracks, QObject::tr("Choose a point to see its x."));
  if (through.size() != n) return std::make_shared<PlotData>(std::move(plot));
  const ProblemInfo& info = tracks.leadingRun().problem;
  plot.axes = {variableQuantity(info, 0).axis(), n == 1 ? AxisSpec{"f"} : variableQuantity(info, 1).axis()};
  plot.colours = tracks.colours;
  const Vector xs = gridAlong(tracks, 0, problem.shape.startBox, n == 1 ? 400 : kContourGrid);
  const Vector ys = n == 1 ? Vector() : gridAlong(tracks, 1, problem.shape.startBox, kContourGrid);
  for (Index i = 0; i < problem.count; ++i) {
    Series& backdrop = plot.series.emplace_back(backdropOf(problem.functions(i), through, xs, ys, execution));
    backdrop.name = "f" + qt(subscriptText(i + 1));
    backdrop.look = std::array<int, 4>{kInkLook, 3, 0, 4}[i % 4];
  }
  for (const Track& track : tracks.methods) {
    const Front& front = track.method->front;
    for (Index i = 0; front.size() > 0 && i < (n == 1 ? problem.count : 1); ++i) {
      Matrix coordinates(2, front.size());
      coordinates << front.points.row(0), n == 1 ? front.values.row(i) : front.points.row(1);
      addPoints(plot, track, coordinates);
    }
  }
  return finishPlot(std::move(plot));
}

}  // namespace smop
