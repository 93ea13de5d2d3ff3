#include "core/formula/ranks.h"

#include <algorithm>
#include <cmath>

namespace smop::formula {
namespace {

/// A value that `count` terms very likely reach, judged by the first few. The terms are in no order, so those are a
/// fair sample.
double likelyCutoff(const TermValues& values, double sign, Index count) {
  constexpr Index kTermsPerSampled = 32;
  constexpr double kDeviations = 4;
  Eigen::ArrayXd sample = sign * values.head(values.size() / kTermsPerSampled);
  const double expected = static_cast<double>(count) / kTermsPerSampled;
  const auto rank = static_cast<Index>(expected + kDeviations * std::sqrt(expected + 1));
  if (rank >= sample.size() || sample.hasNaN()) return -kInfinity;
  std::nth_element(sample.begin(), sample.begin() + rank, sample.end(), std::greater());
  return sample[rank];
}

}  // namespace

UpperTerms::UpperTerms(const TermValues& values, double sign, Index count) : values_(values), sign_(sign) {
  collect(likelyCutoff(values, sign, count), kUndefined);
  if (std::ssize(terms_) < count && !isUndefined_) reachDownTo(-kInfinity);
}

// Both comparisons let an undefined value through, and an undefined `above` any value.
void UpperTerms::collect(double least, double above) {
  const double* values = values_.data();
  const double sign = sign_;
  for (Index k = 0, count = values_.size(); k < count; ++k) {
    const double value = sign * values[k];
    if (value < least || value >= above) continue;
    terms_.push_back({value, k});
    isUndefined_ = isUndefined_ || std::isnan(value);
  }
  cutoff_ = least;
}

void UpperTerms::reachDownTo(double least) {
  if (least < cutoff_) collect(least, cutoff_);
}

void UpperTerms::splitAt(Index rank) {
  const auto next = std::ranges::lower_bound(splits_, rank);
  if (rank == 0 || rank >= std::ssize(terms_) || (next != splits_.end() && *next == rank)) return;
  std::ranges::nth_element(terms_.begin() + (next == splits_.begin() ? 0 : *(next - 1)), terms_.begin() + rank,
                           next == splits_.end() ? terms_.end() : terms_.begin() + *next, std::greater(),
                           &RankedTerm::value);
  splits_.insert(next, rank);
}

std::span<const RankedTerm> UpperTerms::band(Index first, Index last) {
  splitAt(last);
  splitAt(first);
  return held().subspan(first, last - first);
}

QuantileRank::QuantileRank(double level, Index count) {
  constexpr double kRounding = 1e-9;  // 0.07 × 100 is 7.000000000000001.
  const Index fromBelow =
      std::clamp<Index>(static_cast<Index>(std::ceil(level * static_cast<double>(count) - kRounding)), 1, count) - 1;
  sign = 2 * fromBelow < count - 1 ? -1 : 1;
  rank = sign < 0 ? fromBelow : count - 1 - fromBelow;
}

double tailOfCvar(double level, Index count) { return std::max(1.0, (1 - level) * static_cast<double>(count)); }

}  // namespace smop::formula
