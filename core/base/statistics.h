#pragma once

#include <vector>

#include "core/base/types.h"

namespace smop {

/// A centre with a range round it. All three are undefined for no values.
struct Band {
  double low = kUndefined;
  double middle = kUndefined;
  double high = kUndefined;
};

/// Linear interpolation between order statistics, NumPy's default. NaN values are ignored, here and below.
double quantile(std::vector<double> values, double share);
Band medianAndRange(const std::vector<double>& values);
Band medianAndQuartiles(const std::vector<double>& values);

struct Moments {
  double mean = kUndefined;
  double deviation = kUndefined;  ///< With n - 1 in the divisor.
};
Moments moments(std::vector<double> values);

/// A value, and how many times it counts.
struct Weighted {
  double value = 0;
  double weight = 1;
};
/// With whole weights, that of the values repeated.
double weightedMedian(std::vector<Weighted> values);

/// The two-sided p-value of the Wilcoxon rank-sum (Mann-Whitney) test. Like SciPy's default it is exact when a
/// sample has at most eight values and nothing ties, and otherwise normal with tie and continuity corrections.
double rankSumTest(std::vector<double> first, std::vector<double> second);

/// The share of successes with its 95% Wilson interval.
Band wilsonInterval(double successes, double trials);

inline constexpr double kNormalQuantile95 = 1.959963984540054;

}  // namespace smop
