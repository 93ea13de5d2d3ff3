#include "ui/plots/choice_plots.h"

#include "core/run/problem_loader.h"
#include "ui/common/widgets.h"
#include "ui/plots/front_plots.h"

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

Vector gridAlong(std::span<const Track> tracks, Index coordinate, Box box, Index count) {
  for (const Track& track : tracks) {
    const Matrix& points = track.method->front.points;
    if (points.size() == 0) continue;
    const double margin = 0.05 * (box.high - box.low);
    box = {std::min(box.low, points.row(coordinate).minCoeff() - margin),
           std::max(box.high, points.row(coordinate).maxCoeff() + margin)};
  }
  return Vector::LinSpaced(count, box.low, box.high);
}

Series backdropOf(const Function& function, Vector x, const Vector& xs, const Vector& ys, const Execution& execution) {
  Series series{.name = {}, .kind = x.size() == 1 ? Series::Kind::Line : Series::Kind::Strands, .size = 0};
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

Plot measurePlot(std::span<const Track> tracks, const Measure& x, const Measure& y, bool heldOut) {
  PlotData plot = startPlot(heldOut ? QObject::tr("Held-out rows") : QObject::tr("Training rows"), tracks,
                            QObject::tr("Accuracy and gaps appear here once they are measured."));
  plot.x.label = qt(x.label + (x.isShare ? " (%)" : ""));
  plot.y.label = qt(y.label + (y.isShare ? " (%)" : ""));
  const std::vector<Track> all = withPooledModels(tracks);
  for (std::size_t t = 0; t < all.size(); ++t) {
    Series series = markersOf(all[t], t, tracks.size());
    for (const Outcome& outcome : heldOut ? all[t].method->heldOut : all[t].method->training) {
      series.points.emplace_back(x.of(outcome) * (x.isShare ? 100 : 1), y.of(outcome) * (y.isShare ? 100 : 1));
    }
    if (!series.points.empty()) plot.series.push_back(std::move(series));
  }
  return std::make_shared<PlotData>(std::move(plot));
}

Plot decisionPlot(std::span<const Track> tracks, const Vector& through, const Execution& execution) {
  const SmoothProblem problem = smoothProblem(tracks.front().run->spec.problem);
  const Index n = problem.shape.dimension;
  PlotData plot = startPlot(n > 2 ? QObject::tr("Decision space, sliced at the point") : QObject::tr("Decision space"),
                            tracks, QObject::tr("Choose a point to see its x."));
  if (through.size() != n) return std::make_shared<PlotData>(std::move(plot));
  plot.x.label = "x₁";
  plot.y.label = n == 1 ? "f" : "x₂";
  const Vector xs = gridAlong(tracks, 0, problem.shape.startBox, n == 1 ? 400 : kContourGrid);
  const Vector ys = n == 1 ? Vector() : gridAlong(tracks, 1, problem.shape.startBox, kContourGrid);
  for (Index i = 0; i < problem.count; ++i) {
    Series& backdrop = plot.series.emplace_back(backdropOf(problem.functions(i), through, xs, ys, execution));
    backdrop.name = "f" + qt(subscriptText(i + 1));
    backdrop.look = std::array<int, 4>{kInkLook, 3, 0, 4}[i % 4];
  }
  for (std::size_t t = 0; t < tracks.size(); ++t) {
    const Front& front = tracks[t].method->front;
    Series& series = plot.series.emplace_back(markersOf(tracks[t], t, tracks.size()));
    series.pointsPerId = n == 1 ? problem.count : 1;
    for (Index p = 0; p < front.size(); ++p) {
      for (Index i = 0; i < series.pointsPerId; ++i)
        series.points.emplace_back(front.points(0, p), n == 1 ? front.values(i, p) : front.points(1, p));
    }
  }
  return std::make_shared<PlotData>(std::move(plot));
}

}  // namespace smop
