#include "core/metrics/dominance.h"

#include <algorithm>

#include "core/metrics/point_tree.h"

namespace smop {
namespace {

std::vector<Index> finiteInOrder(const Matrix& values) {
  std::vector<Index> order;
  for (Index p = 0; p < values.cols(); ++p) {
    if (values.col(p).allFinite()) order.push_back(p);
  }
  std::ranges::stable_sort(order, [&](Index a, Index b) {
    return std::lexicographical_compare(values.col(a).begin(), values.col(a).end(), values.col(b).begin(),
                                        values.col(b).end());
  });
  return order;
}

bool beats(const Matrix& values, Index a, Index b, Dominance rule) {
  if (rule == Dominance::Strict) return (values.col(a).array() < values.col(b).array()).all();
  return (values.col(a).array() <= values.col(b).array()).all() &&
         (rule == Dominance::Distinct || values.col(a) != values.col(b));
}

/// Only an earlier point can beat a later one, and the earlier point with the least f2 does if any does.
std::vector<Index> sweepTwo(const Matrix& values, const std::vector<Index>& order, Dominance rule) {
  std::vector<Index> survivors;
  Index best = order.front();
  Index bestToTheLeft = best;  // Among points with a smaller f1.
  for (std::size_t k = 0; k < order.size(); ++k) {
    const Index p = order[k];
    if (k > 0 && values(0, p) > values(0, order[k - 1])) bestToTheLeft = best;
    if (k == 0 || !beats(values, rule == Dominance::Strict ? bestToTheLeft : best, p, rule)) survivors.push_back(p);
    if (values(1, p) < values(1, best)) best = p;
  }
  return survivors;
}

}  // namespace

std::vector<Index> nondominated(const Matrix& values, Dominance rule) {
  const std::vector<Index> order = finiteInOrder(values);
  if (order.empty()) return {};
  if (values.rows() == 2) return sweepTwo(values, order, rule);
  const PointTree tree(values(Eigen::indexing::all, order));
  std::vector<Index> survivors;
  for (Index rank = 0; rank < std::ssize(order); ++rank) {
    const auto wins = [&](Index earlier) { return earlier < rank && beats(values, order[earlier], order[rank], rule); };
    if (!tree.anyAtOrBelow(values.col(order[rank]), wins)) survivors.push_back(order[rank]);
  }
  return survivors;
}

Index countDistinct(const Matrix& values) {
  std::vector<Index> order = finiteInOrder(values);
  const auto same = [&](Index a, Index b) { return values.col(a) == values.col(b); };
  return std::unique(order.begin(), order.end(), same) - order.begin();
}

}  // namespace smop
