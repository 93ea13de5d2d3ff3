#include "core/problem/objectives.h"

#include <algorithm>
#include <cmath>

#include "core/base/statistics.h"
#include "core/problem/feasibility.h"

namespace smop {

Index Objectives::sampleSize(Index function, const Sizes& sizes) const {
  const auto enough = [&](Index size) {
    return size == 0 || shape_.leastTerms.empty() ? size : std::max(size, shape_.leastTerms[function]);
  };
  if (function < count()) return enough(sizes[function]);
  double share = 0;
  for (Index i = 0; i < count(); ++i)
    share = std::max(share, static_cast<double>(sizes[i]) / static_cast<double>(shape_.termCounts[i]));
  const auto terms = static_cast<double>(shape_.constraints[function - count()].terms);
  return enough(static_cast<Index>(std::ceil(share * terms * (1 - 4 * kEpsilon))));
}

Index Objectives::termsIn(const Sizes& sizes) const {
  Index terms = 0;
  for (Index function = 0; function < functionCount(); ++function) terms += sampleSize(function, sizes);
  return terms;
}

std::vector<Evaluation> Objectives::zeroEvaluations(std::size_t points, Need need) const {
  const Index n = need == Need::Gradients ? dimension() : 0;
  const Index m = std::ssize(shape_.constraints);
  std::vector<Evaluation> zeros(points);
  for (Evaluation& zero : zeros) {
    zero = {Vector::Zero(count()), Matrix::Zero(n, n > 0 ? count() : 0), Vector::Zero(m), Matrix::Zero(n, m)};
    if (n > 0 && shape_.hasKinks) zero.kinks.resize(functionCount());
  }
  return zeros;
}

// Far from its boundary a constraint may be huge, so the unit is at most what it changes by when x doubles.
void Objectives::noteUnits(std::span<const Query> queries, std::vector<Evaluation>& results) const {
  constexpr double kLeastCoordinate = 1e-3;
  constexpr double kLeastShare = 1e-4;
  for (std::size_t p = 0; p < results.size(); ++p) {
    Evaluation& at = results[p];
    if (at.normals.size() == 0) continue;
    const Vector sizes = queries[p].x->array().abs() + kLeastCoordinate;
    at.units = at.normals.cwiseAbs().transpose().lazyProduct(sizes);
    for (Index j = 0; j < at.units.size(); ++j) {
      const double usual = shape_.constraints[j].unit;
      at.units[j] = std::fmin(usual, at.units[j] + kLeastShare * std::min(usual, 1.0));
    }
  }
}

void Objectives::measureConstraints() {
  constexpr Index kPoints = 64;
  constexpr Index kTerms = 4;  // Only the order of magnitude matters.
  constexpr double kSmallish = 0.1;
  if (shape_.constraints.empty()) return;
  Random random(0, Stream::Starts);
  std::vector<Vector> points;
  for (Index p = 0; p < kPoints; ++p) points.push_back(randomPoint(shape_, random, p % 2 == 1));
  Sizes sizes = shape_.termCounts;
  for (Index& size : sizes) size = std::min(size, kTerms);
  std::vector<Query> queries;
  for (const Vector& x : points) queries.push_back({&x, sizes});
  const std::vector<Evaluation> results = evaluate(queries, Need::Values, Execution());
  for (Index j = 0; j < std::ssize(shape_.constraints); ++j) {
    std::vector<double> values;
    for (const Evaluation& at : results) {
      if (std::isnormal(at.constraints[j])) values.push_back(std::abs(at.constraints[j]));
    }
    if (!values.empty()) shape_.constraints[j].unit = quantile(values, kSmallish);
  }
}

}  // namespace smop
