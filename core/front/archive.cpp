#include "core/front/archive.h"

#include <algorithm>

#include "core/base/random.h"
#include "core/metrics/dominance.h"
#include "core/metrics/metrics.h"
#include "core/metrics/point_tree.h"

namespace smop {
namespace {

/// What each objective may be off by, through its own rounding and that of x, which a constraint can magnify. A slope
/// may be infinite on a bound, so the spans among the starts cap the second part.
Vector roundingAmong(const FrontPoints& points, const std::vector<Index>& chosen, const Vector& largestSpans) {
  constexpr double kOfValue = 1e-13;
  constexpr double kOfStep = 1e-10;
  Vector own = kOfValue * points[chosen.front()].values.cwiseAbs();
  Vector ofX = Vector::Constant(own.size(), kInfinity);
  for (const Index p : chosen) {
    if (points[p].sensitivities.size() > 0) ofX = ofX.cwiseMin(kOfStep * points[p].sensitivities);
  }
  if (largestSpans.size() == 0 || !ofX.allFinite()) return own;
  return own + ofX.cwiseMin(kOfValue * largestSpans);
}

/// Compares on a fine grid. Otherwise a point that is better by a rounding error and far worse in another objective
/// would stay, and stretch the front.
std::vector<Index> clearlyNondominated(const FrontPoints& points, const Matrix& values,
                                       const Significance& significance) {
  const Vector& largestSpans = significance.largestSpans;
  std::vector<Index> candidates = nondominated(values, Dominance::Distinct);
  if (candidates.empty()) return candidates;
  Matrix kept = values(Eigen::indexing::all, candidates);
  Extent extent = Extent::of(kept);
  const Vector rounding = roundingAmong(points, candidates, largestSpans);
  for (Index i = 0; i < kept.rows(); ++i) {
    if (extent.span[i] > rounding[i]) continue;
    kept.row(i).setConstant(extent.low[i]);
    extent.span[i] = 0;
  }
  if (largestSpans.size() > 0) extent.span = extent.span.cwiseMin(largestSpans);
  const Extent cell{extent.low, 1e-3 * significance.leastTradeOff * extent.span + 1e-14 * extent.low.cwiseAbs()};
  const Eigen::RowVectorXd totals = extent.normalised(kept).colwise().sum();
  const Matrix tilted = kept + significance.leastTradeOff * extent.span * totals;
  std::vector<Index> survivors = nondominated(cell.normalised(tilted).array().floor(), Dominance::Distinct);
  std::ranges::sort(survivors);
  for (Index& p : survivors) p = candidates[p];
  return survivors;
}

}  // namespace

FrontPoints mergeDistinct(FrontPoints front, FrontPoints newcomers, double separation, Index most,
                          const Significance& significance) {
  const Index firstNew = std::ssize(front);
  std::ranges::move(newcomers, std::back_inserter(front));
  const Matrix values = valuesOf(front);
  const std::vector<Index> survivors = clearlyNondominated(front, values, significance);
  if (survivors.empty()) return {};
  const Matrix kept = values(Eigen::indexing::all, survivors);
  const Matrix unit = Extent::of(kept).normalised(kept);

  std::vector<bool> stays(survivors.size());
  for (Index k = 0; k < unit.cols(); ++k) stays[k] = survivors[k] < firstNew;
  for (Index i = 0; i < unit.rows(); ++i) {
    Index best = 0;
    unit.row(i).minCoeff(&best);
    stays[best] = true;
    // The first points are far apart, and must not crowd out a corner.
    unit.row(i).maxCoeff(&best);
    stays[best] = stays[best] || (firstNew == 0 && most >= 2 * unit.rows());
  }
  std::vector<Index> staying = indices(unit.cols());
  std::erase_if(staying, [&](Index k) { return !stays[k]; });
  PointTree taken(unit(Eigen::indexing::all, staying));
  std::vector<Index> numbers = staying;
  std::vector<Index> arrivals = indices(unit.cols());
  std::erase_if(arrivals, [&](Index k) { return stays[k]; });
  std::ranges::sort(arrivals, {}, [&](Index k) { return survivors[k]; });
  for (const Index k : arrivals) {
    if (std::ssize(numbers) >= most) break;
    if ((unit.col(numbers[taken.nearest(unit.col(k), 1).front()]) - unit.col(k)).lpNorm<1>() < separation) continue;
    taken.add(unit.col(k));
    numbers.push_back(k);
  }
  std::ranges::sort(numbers);
  for (Index& k : numbers) k = survivors[k];
  return takePoints(std::move(front), numbers);
}

FrontPoints thinned(FrontPoints front, Index count) {
  if (std::ssize(front) <= count) return front;
  const Matrix values = valuesOf(front);
  const Matrix unit = Extent::of(values).normalised(values);
  Vector clearances = Vector::Constant(unit.cols(), kInfinity);
  std::vector<Index> kept;
  for (Index i = 0; std::ssize(kept) < count; ++i) {
    Index next = 0;
    i < unit.rows() ? unit.row(i).minCoeff(&next) : clearances.maxCoeff(&next);
    if (clearances[next] < 0) continue;
    clearances = clearances.cwiseMin((unit.colwise() - unit.col(next)).colwise().norm().transpose());
    clearances[next] = -1;
    kept.push_back(next);
  }
  std::ranges::sort(kept);
  return takePoints(std::move(front), kept);
}

}  // namespace smop
