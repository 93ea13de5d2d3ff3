// The smooth stand-ins. CVaR is Rockafellar and Uryasev's least t + Σ max(g - t, 0) / tail, with the kink rounded. A
// quantile is the t above which a smooth count has the right number of terms (Peña-Ordieres, Luedtke and Wächter,
// "Solving chance-constrained problems via a smooth sample-based nonlinear approximation", 2020).
// Each width follows the values' own spread, and the slopes include that.
#include <algorithm>
#include <cmath>

#include "core/formula/kernel.h"
#include "core/formula/ranks.h"

namespace smop::formula {
namespace {

/// The distance between the means of two bands of ranks about a threshold. Unlike the deviation of all values, it is
/// not widened by a heavy tail at the other end.
class LocalScale {
 public:
  /// The threshold has `above` terms over it.
  LocalScale(double above, Index count, Index variables) {
    constexpr Index kSpareRanks = 8;
    band_ = std::max<Index>(1, std::min(count / 3, std::max(static_cast<Index>(above / 2), variables + kSpareRanks)));
    middle_ = std::max(static_cast<Index>(std::ceil(above)), band_);
    end_ = std::min(count, middle_ + 2 * band_);
    // About 2 above^¾ terms lie within the width, which balances its bias against the sample's roughness.
    constexpr double kWidthFactor = 2.5;
    factor_ =
        kWidthFactor * std::pow(std::max(above, 1.0), -0.25) * std::min(1.0, above / static_cast<double>(2 * band_));
  }

  Index ranksNeeded() const { return end_; }

  /// 0 where the terms about the threshold are tied, or certain.
  double widthAmong(UpperTerms& upper, double share) {
    constexpr double kRounding = 1e-10;
    const auto countFrom = [&](double least) {
      return std::ranges::count_if(upper.held(), [least](const RankedTerm& term) { return term.value >= least; });
    };
    const Index first = std::max(middle_ - band_, countFrom(kCertain));
    const Index end = std::min(end_, countFrom(-kCertain / 2));
    const Index middle = std::min(std::max(middle_, first + 1), end - 1);
    if (middle <= first) return 0;
    factor_ *= share;
    double width = 0;
    double size = 0;
    const auto addBand = [&](Index from, Index to, double sign) {
      for (const auto [value, number] : upper.band(from, to)) {
        slopes_.push_back({number, sign * factor_ / static_cast<double>(to - from)});
        width += slopes_.back().slope * value;
        size = std::max(size, std::abs(value));
      }
    };
    addBand(middle, end, -1);
    addBand(first, middle, 1);
    return width > kRounding * size ? width : 0;
  }

  void addSlopes(double byWidth, Weights& weights) const {
    for (const Weights::Term& term : slopes_) weights.terms.push_back({term.number, byWidth * term.slope});
  }

 private:
  Index band_ = 0;
  Index middle_ = 0;
  Index end_ = 0;
  double factor_ = 0;
  std::vector<Weights::Term> slopes_;
};

/// The t, within a width of the start, at which the smooth count of terms above is as wanted. Newton's method, kept in
/// a bracket.
double smoothThreshold(UpperTerms& upper, double start, double width, double wanted) {
  constexpr int kMostSteps = 100;
  upper.reachDownTo(start - 2 * width);
  std::vector<double> near;
  for (const RankedTerm& term : upper.held()) {
    const double place = (term.value - start) / width;
    if (place >= 2) wanted -= 1;
    if (std::abs(place) < 2) near.push_back(place);
  }
  double low = -1;
  double high = 1;
  double at = 0;
  for (int k = 0; k < kMostSteps; ++k) {
    double surplus = -wanted;
    double density = 0;
    for (const double place : near) {
      surplus += kernel::step(place - at);
      density += kernel::density(place - at);
    }
    if (surplus == 0) break;
    (surplus > 0 ? low : high) = at;
    const double newton = at + surplus / density;
    const double last = std::exchange(at, low <= newton && newton <= high ? newton : (low + high) / 2);
    if (std::abs(at - last) < 1e-12) break;
  }
  return start + at * width;
}

void weighQuantile(double level, const TermValues& values, Index variables, Weights& weights) {
  const QuantileRank place(level, values.size());
  const double above = static_cast<double>(place.rank) + 0.5;
  LocalScale scale(above, values.size(), variables);
  UpperTerms upper(values, place.sign, scale.ranksNeeded());
  if (upper.isUndefined()) return;
  const double exact = upper.valueAt(place.rank);
  const double width = std::abs(exact) < kCertain ? scale.widthAmong(upper, 1) : 0;
  const double threshold = width > 0 ? smoothThreshold(upper, exact, width, above) : exact;
  weights.value = place.sign * threshold;
  double total = 0;
  double byWidth = 0;
  for (const auto [value, number] : upper.held()) {
    const double u = value == threshold ? 0 : (value - threshold) / width;
    const double density = kernel::density(u);
    if (!(density > 0)) continue;
    weights.terms.push_back({number, density, width > 0 ? place.sign * kernel::slopeOfDensity(u) / width : 0, density});
    total += density;
    byWidth -= density * u;
  }
  for (Weights::Term& term : weights.terms) {
    term.slope /= total;
    term.bend /= total;
  }
  if (width > 0) scale.addSlopes(byWidth / total, weights);
}

void weighCvar(double level, const TermValues& values, Index variables, Weights& weights) {
  constexpr double kShareOfQuantilesWidth = 0.6;  // CVaR is smoother to begin with.
  const double tail = tailOfCvar(level, values.size());
  const auto count = static_cast<Index>(std::ceil(tail));
  LocalScale scale(tail, values.size(), variables);
  UpperTerms upper(values, 1, scale.ranksNeeded());
  if (upper.isUndefined()) return;
  const double exact = upper.valueAt(count - 1);
  const double width = count < values.size() ? scale.widthAmong(upper, kShareOfQuantilesWidth) : 0;
  if (width == 0) {
    weights.value = exactValue({Statistic::Kind::Cvar, level}, values);
    for (const RankedTerm& term : upper.band(0, count)) weights.terms.push_back({term.number, 1 / tail});
    weights.terms.back().slope *= tail - static_cast<double>(count - 1);
    return;
  }
  const double threshold = smoothThreshold(upper, exact, width, tail);
  double excess = 0;
  double byWidth = 0;
  for (const auto [value, number] : upper.held()) {
    const double u = (value - threshold) / width;
    if (u <= -1) continue;
    excess += std::max(value - threshold, 0.0) + width * kernel::rounding(u);
    byWidth += kernel::slopeByWidth(u);
    weights.terms.push_back({number, kernel::step(u) / tail, kernel::density(u) / (tail * width), kernel::density(u)});
  }
  weights.value = threshold + excess / tail;
  scale.addSlopes(byWidth / tail, weights);
}

/// Adds the slopes of a factor times the spread.
void addSlopesOfSpread(const TermValues& values, double spread, double factor, Weights& weights) {
  const auto isOpen = values.abs() < kCertain;
  const auto count = static_cast<double>(isOpen.count());
  const double mean = isOpen.select(values, 0).sum() / count;
  for (Index k = 0; k < values.size() && spread > 0; ++k) {
    if (isOpen[k]) weights.terms.push_back({k, factor * (values[k] - mean) / ((count - 1) * spread)});
  }
}

// The ranks about 0 change as the count does, so a local scale would jump. The width is that of a density's estimate.
void weighProbability(const TermValues& values, Weights& weights) {
  constexpr double kWidthFactor = 2;
  const Statistic spread{Statistic::Kind::Spread};
  const TermValues first = values.head(spread.termsRead(values.size()));
  const auto count = static_cast<double>(values.size());
  const double share = kWidthFactor * std::pow(count, -0.2);
  const double width = share * exactValue(spread, first);
  if (width == 0) {
    weights.value = exactValue({Statistic::Kind::Probability}, values);
    return;
  }
  double total = 0;
  double byWidth = 0;
  for (Index k = 0; k < values.size(); ++k) {
    if (values[k] <= -width) continue;
    const double u = values[k] / width;
    total += kernel::step(u);
    if (!(u < 1)) continue;
    weights.terms.push_back(
        {k, kernel::density(u) / (count * width), kernel::slopeOfDensity(u) / (count * width * width)});
    byWidth -= weights.terms.back().slope * u;
  }
  weights.value = total / count;
  addSlopesOfSpread(first, width / share, share * byWidth, weights);
}

}  // namespace

void weigh(const Statistic& statistic, const TermValues& values, Index variables, Weights& weights) {
  using enum Statistic::Kind;
  weights.value = statistic.isRough() ? kUndefined : exactValue(statistic, values);
  weights.terms.clear();
  if (statistic.kind == Quantile) weighQuantile(statistic.level, values, variables, weights);
  if (statistic.kind == Cvar) weighCvar(statistic.level, values, variables, weights);
  if (statistic.kind == Probability) weighProbability(values, weights);
  if (statistic.kind == Spread) addSlopesOfSpread(values, weights.value, 1, weights);
  if (statistic.kind != Mean && statistic.kind != Centre && statistic.kind != Variance) return;
  const double mean = exactValue({Mean}, values);
  const double share = 1 / static_cast<double>(values.size());
  const double bend = 2 / static_cast<double>(std::max<Index>(1, values.size() - 1));
  weights.terms.resize(values.size());
  for (Index k = 0; k < values.size(); ++k)
    weights.terms[k] =
        statistic.kind != Variance ? Weights::Term{k, share} : Weights::Term{k, bend * (values[k] - mean), bend, 1};
}

}  // namespace smop::formula
