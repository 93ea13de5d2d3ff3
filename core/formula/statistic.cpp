#include "core/formula/statistic.h"

#include <algorithm>
#include <cmath>

#include "core/formula/ranks.h"

namespace smop::formula {
namespace {

using Kind = Statistic::Kind;

/// Differences from the first value keep rounding below the decreases that the solver compares.
double meanOf(const TermValues& values) {
  const double pivot = std::isfinite(values[0]) ? values[0] : 0;
  return pivot + (values - pivot).mean();
}

double varianceOf(const TermValues& values) {
  return (values - meanOf(values)).square().sum() / static_cast<double>(std::max<Index>(1, values.size() - 1));
}

double spreadOf(const TermValues& values) {
  std::vector<double> open;
  std::ranges::copy_if(values, std::back_inserter(open), [](double value) { return std::abs(value) < kCertain; });
  return open.empty() ? 0 : std::sqrt(varianceOf(Eigen::Map<Eigen::ArrayXd>(open.data(), std::ssize(open))));
}

double shareAboveZero(const TermValues& values) {
  Index above = 0;
  Index defined = 0;
  for (const double value : std::span(values.data(), values.size())) {
    if (value <= 0) continue;
    ++above;
    defined += static_cast<Index>(value > 0);
  }
  return above == defined ? static_cast<double>(above) / static_cast<double>(values.size()) : kUndefined;
}

double quantileOf(double level, const TermValues& values) {
  const QuantileRank place(level, values.size());
  UpperTerms upper(values, place.sign, place.rank + 1);
  return upper.isUndefined() ? kUndefined : place.sign * upper.valueAt(place.rank);
}

/// With the least value of its tail.
std::pair<double, double> cvarOf(double level, const TermValues& values) {
  const double tail = tailOfCvar(level, values.size());
  const auto count = static_cast<Index>(std::ceil(tail));
  UpperTerms upper(values, 1, count);
  if (upper.isUndefined()) return {kUndefined, kUndefined};
  const double threshold = upper.valueAt(count - 1);
  double excess = 0;
  for (const RankedTerm& term : upper.band(0, count - 1)) excess += term.value - threshold;
  return {threshold + excess / tail, threshold};
}

/// The density at the quantile comes from the distance between two ranks about it.
Eigen::ArrayXd influenceOnQuantile(double level, const TermValues& values) {
  const QuantileRank place(level, values.size());
  const auto reach = static_cast<Index>(std::ceil(std::pow(static_cast<double>(place.rank + 1), 2.0 / 3)));
  const Index first = std::max<Index>(0, place.rank - reach);
  const Index last = std::min(values.size() - 1, place.rank + reach);
  UpperTerms upper(values, place.sign, last + 1);
  if (upper.isUndefined() || first == last) return Eigen::ArrayXd::Constant(values.size(), kUndefined);
  const double perShare = (upper.valueAt(first) - upper.valueAt(last)) * static_cast<double>(values.size()) /
                          static_cast<double>(last - first);
  return place.sign * perShare * (place.sign * values >= upper.valueAt(place.rank)).cast<double>();
}

}  // namespace

std::optional<double> Statistic::tail() const {
  if (kind == Kind::Quantile) return std::min(level, 1 - level);
  return kind == Kind::Cvar ? std::optional(1 - level) : std::nullopt;
}

Index Statistic::termsRead(Index size) const {
  constexpr Index kTermsOfSpread = 64;
  return kind == Kind::Spread || kind == Kind::Centre ? std::min(size, kTermsOfSpread) : size;
}

double exactValue(const Statistic& statistic, const TermValues& values) {
  switch (statistic.kind) {
    case Kind::Mean:
    case Kind::Centre:
      return meanOf(values);
    case Kind::Variance:
      return varianceOf(values);
    case Kind::Quantile:
      return quantileOf(statistic.level, values);
    case Kind::Cvar:
      return cvarOf(statistic.level, values).first;
    case Kind::Probability:
      return shareAboveZero(values);
    default:
      return spreadOf(values);
  }
}

Eigen::ArrayXd influenceOn(const Statistic& statistic, const TermValues& values) {
  const double tail = tailOfCvar(statistic.level, values.size());
  switch (statistic.kind) {
    case Kind::Mean:
      return values;
    case Kind::Variance:
      return (values - meanOf(values)).square();
    case Kind::Quantile:
      return influenceOnQuantile(statistic.level, values);
    case Kind::Cvar:
      if (tail == 1) return influenceOnQuantile(1, values);
      return (values - cvarOf(statistic.level, values).second).max(0) * (static_cast<double>(values.size()) / tail);
    case Kind::Probability:
      return (values > 0).cast<double>();
    default:
      return Eigen::ArrayXd::Zero(values.size());
  }
}

}  // namespace smop::formula
