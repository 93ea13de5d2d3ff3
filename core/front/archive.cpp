#include "core/front/archive.h"

#include <algorithm>

#include "core/front/dominance.h"
#include "core/front/metrics.h"

namespace smop {
namespace {

/// Compares on a fine grid. Otherwise a point that is better by a rounding error and far worse in another objective
/// would stay, and stretch the front.
std::vector<Index> clearlyNondominated(const Matrix& values) {
  std::vector<Index> candidates = nondominated(values, Dominance::Distinct);
  if (candidates.empty()) return candidates;
  const Matrix kept = values(Eigen::all, candidates);
  const Extent extent = Extent::of(kept);
  const Extent cell{extent.low, 1e-11 * extent.span + 1e-14 * extent.low.cwiseAbs()};
  std::vector<Index> survivors = nondominated(cell.normalised(kept).array().floor(), Dominance::Distinct);
  std::ranges::sort(survivors);
  for (Index& p : survivors) p = candidates[p];
  return survivors;
}

}  // namespace

FrontPoints mergeDistinct(FrontPoints front, FrontPoints newcomers, double separation) {
  const Index firstNew = std::ssize(front);
  std::ranges::move(newcomers, std::back_inserter(front));
  const Matrix values = valuesOf(front);
  const std::vector<Index> survivors = clearlyNondominated(values);
  if (survivors.empty()) return {};
  const Matrix kept = values(Eigen::all, survivors);
  const Matrix unit = Extent::of(kept).normalised(kept);

  std::vector<bool> stays(survivors.size());
  for (Index k = 0; k < unit.cols(); ++k) stays[k] = survivors[k] < firstNew;
  for (Index i = 0; i < unit.rows(); ++i) {
    Index best = 0;
    unit.row(i).minCoeff(&best);
    stays[best] = true;
  }
  const auto isCrowded = [&](Index k) {
    for (const Index step : {1, -1}) {
      for (Index other = k + step; other >= 0 && other < unit.cols(); other += step) {
        if (std::abs(unit(0, other) - unit(0, k)) >= separation) break;
        if (stays[other] && (unit.col(other) - unit.col(k)).lpNorm<1>() < separation) return true;
      }
    }
    return false;
  };
  std::vector<Index> chosen;
  for (Index k = 0; k < unit.cols(); ++k) {
    stays[k] = stays[k] || !isCrowded(k);
    if (stays[k]) chosen.push_back(survivors[k]);
  }
  return takePoints(std::move(front), chosen);
}

}  // namespace smop
