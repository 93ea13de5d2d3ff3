#include "ui/plots/decision_plot.h"

#include "core/formula/formula_objectives.h"
#include "core/problem/evaluator.h"
#include "core/problem/feasibility.h"
#include "core/run/problem_text.h"
#include "ui/common/widgets.h"
#include "ui/plots/quantities.h"

namespace smop {
namespace {

/// A slice is drawn again for each chosen point, so it is coarser.
constexpr Index kLinePoints = 400;
constexpr Index kPlanePoints = 128;
constexpr Index kSlicePoints = 64;
/// A tail gets more, as many as a search gives it.
constexpr Index kMostTerms = 512;

/// Marching squares over a grid. A matrix of heights has a row for each of `xs`, and a column for each of `ys`.
struct Lattice {
  Vector xs;
  Vector ys;

  /// The outline of the part of a cell that is at most the level. Only its crossings, unless `withCorners`.
  void addOutline(const Matrix& heights, Index i, Index j, double level, bool withCorners,
                  std::vector<QPointF>& points) const {
    const std::array<std::pair<Index, Index>, 5> corners{{{i, j}, {i + 1, j}, {i + 1, j + 1}, {i, j + 1}, {i, j}}};
    for (std::size_t edge = 0; edge < 4; ++edge) {
      const auto [a, b] = corners[edge];
      const auto [c, d] = corners[edge + 1];
      if (withCorners && heights(a, b) <= level) points.emplace_back(xs[a], ys[b]);
      if ((heights(a, b) <= level) == (heights(c, d) <= level)) continue;
      double share = (level - heights(a, b)) / (heights(c, d) - heights(a, b));
      if (!std::isfinite(heights(a, b) + heights(c, d))) share = 0.5;
      points.emplace_back(std::lerp(xs[a], xs[c], share), std::lerp(ys[b], ys[d], share));
    }
  }

  void addContour(const Matrix& heights, double level, std::vector<QPointF>& segments) const {
    for (Index i = 0; i + 1 < xs.size(); ++i) {
      for (Index j = 0; j + 1 < ys.size(); ++j) {
        if (heights.block<2, 2>(i, j).allFinite()) addOutline(heights, i, j, level, false, segments);
      }
    }
  }

  /// Where the heights are at most 0. Whole cells are joined into strips.
  std::vector<QPointF> areaOf(const Matrix& heights) const {
    std::vector<QPointF> points;
    for (Index i = 0; i + 1 < xs.size(); ++i) {
      for (Index j = 0; j + 1 < ys.size(); ++j) {
        const Index first = j;
        const auto isWhole = [&](Index k) { return k + 1 < ys.size() && heights.block<2, 2>(i, k).maxCoeff() <= 0; };
        while (isWhole(j) && isWhole(j + 1)) ++j;
        if (j > first) {
          points.insert(points.end(),
                        {{xs[i], ys[first]}, {xs[i + 1], ys[first]}, {xs[i + 1], ys[j + 1]}, {xs[i], ys[j + 1]}});
        } else {
          addOutline(heights, i, j, 0, true, points);
        }
        if (!points.empty() && !std::isnan(points.back().x())) points.emplace_back(kUndefined, kUndefined);
      }
    }
    return points;
  }
};

Vector gridAlong(const Tracks& tracks, const Shape& shape, Index variable, Index count) {
  Box box = startRange(shape, variable);
  for (const Track& track : tracks.methods) {
    const Matrix& points = track.method->front.points;
    if (points.size() == 0) continue;
    const double margin = 0.05 * (box.high - box.low);
    box = {std::min(box.low, points.row(variable).minCoeff() - margin),
           std::max(box.high, points.row(variable).maxCoeff() + margin)};
  }
  if (shape.isConstrained())
    box = {std::max(box.low, shape.lower[variable]), std::min(box.high, shape.upper[variable])};
  return Vector::LinSpaced(count, box.low, box.high);
}

/// For each objective and then each constraint.
std::vector<Matrix> heightsOver(const Lattice& lattice, const Evaluator& evaluator, const Vector& through) {
  std::vector<Matrix> heights(evaluator.count() + std::ssize(evaluator.shape().constraints),
                              Matrix(lattice.xs.size(), std::max<Index>(1, lattice.ys.size())));
  for (Index j = 0; j < heights.front().cols(); ++j) {
    std::vector<Vector> row(lattice.xs.size(), through);
    for (Index i = 0; i < lattice.xs.size(); ++i) {
      row[i][0] = lattice.xs[i];
      if (through.size() > 1) row[i][1] = lattice.ys[j];
    }
    std::vector<Evaluation> results = evaluator.evaluateFully(row, Need::Values);
    for (Index function = 0; function < std::ssize(heights); ++function) {
      for (Index i = 0; i < lattice.xs.size(); ++i) heights[function](i, j) = results[i].valueOf(function);
    }
  }
  return heights;
}

void addFeasibleRegion(PlotData& plot, const Lattice& lattice, const Shape& shape,
                       std::span<const Matrix> constraints) {
  Matrix worst = Matrix::Constant(lattice.xs.size(), lattice.ys.size(), -kInfinity);
  Series equalities{.name = QObject::tr("equality"), .kind = Series::Kind::Segments, .look = 7, .size = 0};
  for (std::size_t k = 0; k < constraints.size(); ++k) {
    if (shape.constraints[k].isEquality) {
      lattice.addContour(constraints[k], 0, equalities.points);
    } else {
      // A constraint that binds at the slice holds there only to within its tolerance.
      const Eigen::ArrayXXd excess = constraints[k].array() / shape.constraints[k].unit - kFeasibilityTolerance;
      worst = worst.cwiseMax(excess.isNaN().select(kInfinity, excess).matrix());
    }
  }
  const bool hasEqualities = std::ranges::count(shape.constraints, true, &ConstraintShape::isEquality) > 0;
  plot.series.push_back({.name = hasEqualities ? QObject::tr("inequalities hold") : QObject::tr("feasible"),
                         .kind = Series::Kind::Area,
                         .look = 5,
                         .points = lattice.areaOf(worst),
                         .size = 0});
  plot.series.push_back(std::move(equalities));
}

Series backdropOf(const Lattice& lattice, const Matrix& heights, double sign) {
  const bool isLine = lattice.ys.size() == 0;
  Series series{.name = {}, .kind = isLine ? Series::Kind::Line : Series::Kind::Segments, .size = 0};
  for (Index i = 0; isLine && i < lattice.xs.size(); ++i)
    series.points.emplace_back(lattice.xs[i], sign * heights(i, 0));
  if (isLine) return series;
  for (const double share : {0.005, 0.025, 0.07, 0.15, 0.28, 0.45, 0.7})
    lattice.addContour(heights, quantile({heights.data(), heights.data() + heights.size()}, share), series.points);
  return series;
}

/// Whether the point has the slice's values of the variables that are not drawn.
bool isInSlice(const Vector& point, const Vector& through) {
  constexpr double kRelativeWidth = 1e-6;
  const Index hidden = std::max<Index>(0, point.size() - 2);
  return ((point - through).tail(hidden).array().abs() <= kRelativeWidth * (1e-3 + through.tail(hidden).array().abs()))
      .all();
}

}  // namespace

Plot decisionPlot(const Tracks& tracks, const Vector& through, const Execution& execution) {
  const RunSpec& spec = tracks.leadingRun().spec;
  const ProblemInfo& info = tracks.leadingRun().problem;
  const auto stated = statedProblemOf(spec.problem, {execution});
  formula::TermOptions options = spec.problem.termOptions();
  options.noiseWidth = 0;
  const auto objectives = makeFormulaObjectives(stated, startBoxOf(spec.problem), options, spec.seed, execution);
  const Shape& shape = objectives->shape();
  const Index n = shape.dimension;
  const Index q = objectives->count();
  PlotData plot = startPlot(n > 2 ? QObject::tr("Decision space, sliced at the point") : QObject::tr("Decision space"),
                            tracks, QObject::tr("Choose a point to see its x."));
  if (through.size() != n || info.objectiveCount() != q) return std::make_shared<PlotData>(std::move(plot));
  plot.axes = {variableQuantity(info, 0).axis(), n == 1 ? AxisSpec{"f"} : variableQuantity(info, 1).axis()};
  plot.colours = tracks.colours;
  const Index count = n == 1                                                 ? kLinePoints
                      : n == 2 && shape.isConstrained() && !shape.isSmoothed ? kPlanePoints
                                                                             : kSlicePoints;
  const Lattice lattice{gridAlong(tracks, shape, 0, count), n == 1 ? Vector() : gridAlong(tracks, shape, 1, count)};
  Sizes sample = shape.termCounts;
  for (Index& size : sample) size = std::min(size, kMostTerms);
  Account uncounted(execution);
  const std::vector<Matrix> heights = heightsOver(lattice, Evaluator(*objectives, uncounted).onSample(sample), through);
  if (n > 1 && shape.isConstrained()) addFeasibleRegion(plot, lattice, shape, std::span(heights).subspan(q));
  for (Index i = 0; i < q; ++i) {
    Series& backdrop = plot.series.emplace_back(backdropOf(lattice, heights[i], info.design.signOf(i)));
    backdrop.name = qt(info.objectiveNames[i]);
    backdrop.look = std::array<int, 4>{kInkLook, 3, 0, 4}[i % 4];
  }
  for (const Track& track : tracks.methods) {
    const Front& front = track.method->front;
    for (Index i = 0; front.size() > 0 && i < (n == 1 ? q : 1); ++i) {
      Matrix coordinates(2, front.size());
      coordinates << front.points.row(0),
          n == 1 ? Matrix(info.design.signOf(i) * front.values.row(i)) : front.points.row(1);
      addPoints(plot, track, coordinates, 6, [&](Index p) { return isInSlice(front.points.col(p), through); });
    }
  }
  return finishPlot(std::move(plot));
}

}  // namespace smop
