#include "core/base/statistics.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace smop {
namespace {

void dropUndefined(std::vector<double>& values) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
}

/// P(U <= u). The counts of U are the coefficients of a Gaussian binomial, built one factor at a time.
double exactLowerTail(Index u, Index smaller, Index larger) {
  std::vector<double> share(u + 1, 0.0);
  share[0] = 1;
  for (Index i = 1; i <= smaller; ++i) {
    for (Index k = u; k >= larger + i; --k) share[k] -= share[k - larger - i];
    for (Index k = i; k <= u; ++k) share[k] += share[k - i];
    for (double& value : share) value *= static_cast<double>(i) / static_cast<double>(larger + i);
  }
  return std::accumulate(share.begin(), share.end(), 0.0);
}

}  // namespace

double quantile(std::vector<double> values, double share) {
  dropUndefined(values);
  if (values.empty()) return kUndefined;
  const double position = share * static_cast<double>(values.size() - 1);
  const auto below = values.begin() + static_cast<Index>(position);
  std::ranges::nth_element(values, below);
  const double fraction = position - std::floor(position);
  return fraction == 0 ? *below : std::lerp(*below, *std::min_element(below + 1, values.end()), fraction);
}

double weightedMedian(std::vector<Weighted> values) {
  std::erase_if(values, [](const Weighted& item) { return std::isnan(item.value) || item.weight == 0; });
  std::ranges::sort(values, {}, &Weighted::value);
  double rest = 0;
  for (const Weighted& item : values) rest += item.weight / 2;
  for (std::size_t k = 0; k < values.size(); ++k) {
    rest -= values[k].weight;
    if (rest == 0 && k + 1 < values.size()) return std::lerp(values[k].value, values[k + 1].value, 0.5);
    if (rest < 0) return values[k].value;
  }
  return kUndefined;
}

Band medianAndRange(const std::vector<double>& values) {
  return {quantile(values, 0), quantile(values, 0.5), quantile(values, 1)};
}

Band medianAndQuartiles(const std::vector<double>& values) {
  return {quantile(values, 0.25), quantile(values, 0.5), quantile(values, 0.75)};
}

Moments moments(std::vector<double> values) {
  dropUndefined(values);
  if (values.empty()) return {};
  const Eigen::Map<const Eigen::ArrayXd> all(values.data(), std::ssize(values));
  const double mean = all.mean();
  if (values.size() == 1) return {.mean = mean};
  return {mean, std::sqrt((all - mean).square().sum() / static_cast<double>(values.size() - 1))};
}

double rankSumTest(std::vector<double> first, std::vector<double> second) {
  dropUndefined(first);
  dropUndefined(second);
  if (first.empty() || second.empty()) return kUndefined;
  double wins = 0;
  std::map<double, double> occurrences;
  for (const double a : first) {
    ++occurrences[a];
    for (const double b : second) wins += a == b ? 0.5 : static_cast<double>(a > b);
  }
  for (const double b : second) ++occurrences[b];
  double ties = 0;
  for (const auto& [value, count] : occurrences) ties += count * count * count - count;

  const Index smaller = std::min(std::ssize(first), std::ssize(second));
  const Index larger = std::max(std::ssize(first), std::ssize(second));
  const auto pairs = static_cast<double>(smaller * larger);
  const double u = std::min(wins, pairs - wins);
  if (ties == 0 && smaller <= 8) return std::min(1.0, 2 * exactLowerTail(static_cast<Index>(u), smaller, larger));
  const auto total = static_cast<double>(smaller + larger);
  const double variance = pairs / 12 * (total + 1 - ties / (total * (total - 1)));
  if (variance <= 0) return 1;
  return std::min(1.0, std::erfc((pairs / 2 - u - 0.5) / std::sqrt(2 * variance)));
}

Band wilsonInterval(double successes, double trials) {
  if (trials <= 0) return {};
  const double z2 = kNormalQuantile95 * kNormalQuantile95;
  const double centre = (successes + z2 / 2) / (trials + z2);
  const double half = kNormalQuantile95 * std::sqrt(successes * (trials - successes) / trials + z2 / 4) / (trials + z2);
  return {std::max(0.0, centre - half), successes / trials, std::min(1.0, centre + half)};
}

}  // namespace smop
