#include "core/metrics/metrics.h"

#include <algorithm>
#include <cmath>

#include "core/base/random.h"
#include "core/metrics/distance.h"
#include "core/metrics/dominance.h"
#include "core/metrics/point_tree.h"

namespace smop {
namespace {

Metric undefinedAs(const char* reason) { return {.whyUndefined = reason}; }

Matrix pool(std::span<const Matrix* const> fronts) {
  Index points = 0;
  Index objectives = 0;
  for (const Matrix* front : fronts) {
    points += front->cols();
    objectives = std::max(objectives, front->rows());
  }
  Matrix pooled(objectives, points);
  points = 0;
  for (const Matrix* front : fronts) {
    if (front->cols() > 0) pooled.middleCols(points, front->cols()) = *front;
    points += front->cols();
  }
  return pooled;
}

std::vector<bool> dominatedAmong(const Matrix& pooled, double accuracy, const Matrix& best) {
  std::vector<bool> dominated(pooled.cols(), true);
  const std::vector<Index> survivors = nondominated(pooled, Dominance::Pareto);
  for (const Index p : survivors) dominated[p] = false;
  if (accuracy == 0) return dominated;
  // Either of two points may be off.
  const Vector margin = 2 * accuracy * Extent::of(best).span;
  const PointTree rivals(pooled(Eigen::indexing::all, survivors));
  for (Index p = 0; p < pooled.cols(); ++p) {
    if (dominated[p] && pooled.col(p).allFinite())
      dominated[p] = rivals.anyAtOrBelow(pooled.col(p) - margin, [](Index) { return true; });
  }
  return dominated;
}

void measureSpread(const Matrix& values, const Extent& extremes, FrontMetrics& metrics) {
  if (metrics.distinct < 2) {
    metrics.gamma = metrics.delta = undefinedAs("needs two distinct points");
    return;
  }
  metrics.gamma.value = metrics.delta.value = 0;
  const Index gapCount = values.cols() - 1;
  for (Index i = 0; i < values.rows(); ++i) {
    Eigen::ArrayXd sorted = values.row(i);
    std::ranges::sort(sorted);
    const Eigen::ArrayXd gaps = sorted.tail(gapCount) - sorted.head(gapCount);
    const double ends =
        std::abs(sorted[0] - extremes.low[i]) + std::abs(extremes.low[i] + extremes.span[i] - sorted[gapCount]);
    metrics.gamma.value = std::max(metrics.gamma.value, gaps.maxCoeff());
    if (const double total = ends + gaps.sum(); total > 0) {
      metrics.delta.value = std::max(metrics.delta.value, (ends + (gaps - gaps.mean()).abs().sum()) / total);
    }
  }
}

double meanDistanceToNearest(const Matrix& from, const Matrix& to, const Execution& execution) {
  std::vector<Index> order = indices(to.cols());
  std::ranges::sort(order, {}, [&](Index p) { return to(0, p); });
  const Vector distances =
      nearestDistances(from, to(Eigen::indexing::all, order), std::vector<bool>(to.cols(), true), execution);
  return std::accumulate(distances.begin(), distances.end(), 0.0) / static_cast<double>(from.cols());
}

}  // namespace

Extent Extent::of(const Matrix& values) {
  const Vector low = values.rowwise().minCoeff();
  return {low, values.rowwise().maxCoeff() - low};
}

Matrix Extent::normalised(const Matrix& values) const {
  return (values.colwise() - low).array().colwise() / (span.array() > 0).select(span.array(), 1);
}

Volume scaledHypervolume(const Matrix& values, const Extent& extent, std::int64_t effort) {
  if (values.cols() == 0) return {};
  return hypervolume(extent.normalised(values), Vector::Constant(values.rows(), 1.1), effort);
}

Matrix pooledFront(std::span<const Matrix* const> fronts) {
  const Matrix pooled = pool(fronts);
  return pooled(Eigen::indexing::all, nondominated(pooled, Dominance::Distinct));
}

Comparison compareFronts(std::span<const Matrix* const> fronts, const Matrix& reference, const Execution& execution,
                         double accuracy) {
  const bool alone = std::ranges::count_if(fronts, [](const Matrix* front) { return front->cols() > 0; }) < 2;
  const bool hasReference = reference.cols() > 0;
  std::vector<const Matrix*> rivals(fronts.begin(), fronts.end());
  if (alone) rivals.push_back(&reference);

  const Matrix best = hasReference ? reference : pooledFront(fronts);

  const std::vector<bool> dominated = dominatedAmong(pool(rivals), best.cols() > 1 ? accuracy : 0, best);

  Comparison comparison;
  if (best.cols() > 1) comparison.extent = Extent::of(best);
  auto next = dominated.begin();
  for (const Matrix* front : fronts) {
    FrontMetrics& metrics = comparison.fronts.emplace_back();
    metrics.points = front->cols();
    if (metrics.points == 0 || best.cols() == 0) {
      metrics.purity = metrics.gamma = metrics.delta = metrics.hypervolume = metrics.igd = undefinedAs("no points");
      continue;
    }
    metrics.distinct = countDistinct(*front);
    metrics.dominated.assign(next, next + metrics.points);
    next += metrics.points;
    metrics.purity.value = static_cast<double>(std::count(metrics.dominated.begin(), metrics.dominated.end(), false)) /
                           static_cast<double>(metrics.points);
    measureSpread(*front, Extent::of(best), metrics);
    if (comparison.extent) {
      const Extent& extent = *comparison.extent;
      const Volume volume = scaledHypervolume(*front, extent);
      metrics.hypervolume = {.value = volume.value, .error = volume.error};
      metrics.igd.value = meanDistanceToNearest(extent.normalised(best), extent.normalised(*front), execution);
    } else {
      metrics.hypervolume = metrics.igd = undefinedAs("the best front is a single point");
    }
    if (alone && !hasReference) metrics.purity = metrics.igd = undefinedAs("needs a second front or a known one");
  }
  return comparison;
}

}  // namespace smop
