#include "core/data/scaling.h"

#include <algorithm>

namespace smop {

Scaling learnScaling(const Examples& examples, Scale scale, const Execution& execution) {
  using Array = Eigen::ArrayXd;
  const SparseRows& features = *examples.features;
  const Index n = features.columnCount;
  const auto rows = static_cast<double>(examples.count());
  double totalWeight = 0;
  for (const auto& group : examples.groups) totalWeight += examples.weightOf(group);
  const auto forEachEntry = [&](auto visit) {
    for (const auto& group : examples.groups) {
      for (const Index row : group) {
        execution.throwIfStopped();
        features.forEachInRow(row,
                              [&, weight = examples.weightOf(row)](Index j, double value) { visit(j, value, weight); });
      }
    }
  };
  Array low = Array::Constant(n, kInfinity);
  Array high = -low;
  Array mean = Array::Zero(n);
  Array stored = Array::Zero(n);
  Array storedWeight = Array::Zero(n);
  forEachEntry([&](Index j, double value, double weight) {
    low[j] = std::min(low[j], value);
    high[j] = std::max(high[j], value);
    mean[j] += weight * value;
    storedWeight[j] += weight;
    ++stored[j];
  });
  mean /= totalWeight;
  low = (stored < rows).select(low.min(0), low);
  high = (stored < rows).select(high.max(0), high);
  if (scale == Scale::Automatic) scale = n > 1000 && stored.mean() < 0.1 * rows ? Scale::MaxAbs : Scale::MinMax;

  Array centre = Array::Zero(n);
  Array spread = Array::Ones(n);
  if (scale == Scale::MinMax) {
    centre = low / 2 + high / 2;
    spread = high / 2 - low / 2;
  } else if (scale == Scale::MaxAbs) {
    spread = high.max(-low);
  } else if (scale == Scale::Standard) {
    Array squares = (stored < rows).select((totalWeight - storedWeight) * mean.square(), 0);
    forEachEntry(
        [&](Index j, double value, double weight) { squares[j] += weight * (value - mean[j]) * (value - mean[j]); });
    centre = mean;
    spread = (high > low).select((squares / totalWeight).sqrt(), 0);
  }
  const Array factor = (spread > 0).select(spread.inverse(), 0);
  return {factor, -centre * factor};
}

}  // namespace smop
