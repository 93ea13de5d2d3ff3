#include "core/data/scaling.h"

#include <algorithm>

namespace smop {

Scaling learnScaling(const Examples& examples, Scale scale, const Execution& execution) {
  using Array = Eigen::ArrayXd;
  const SparseRows& features = *examples.features;
  const Index n = features.columnCount;
  const auto rows = static_cast<double>(examples.count());
  const auto forEachEntry = [&](auto visit) {
    for (const auto& group : examples.groups) {
      for (const Index row : group) {
        execution.throwIfStopped();
        features.forEachInRow(row, visit);
      }
    }
  };
  Array low = Array::Constant(n, kInfinity);
  Array high = -low;
  Array mean = Array::Zero(n);
  Array stored = Array::Zero(n);
  forEachEntry([&](Index j, double value) {
    low[j] = std::min(low[j], value);
    high[j] = std::max(high[j], value);
    mean[j] += value;
    ++stored[j];
  });
  mean /= rows;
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
    Array squares = (rows - stored) * mean.square();
    forEachEntry([&](Index j, double value) { squares[j] += (value - mean[j]) * (value - mean[j]); });
    centre = mean;
    spread = (high > low).select((squares / rows).sqrt(), 0);
  }
  const Array factor = (spread > 0).select(spread.inverse(), 0);
  return {factor, -centre * factor};
}

}  // namespace smop
