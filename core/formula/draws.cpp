#include "core/formula/draws.h"

#include <algorithm>
#include <boost/math/special_functions/erf.hpp>
#include <boost/random/sobol.hpp>
#include <cmath>
#include <numbers>

#include "core/base/random.h"

namespace smop::formula {
namespace {

using Values = Law::Values;

const char* faultOfDeviation(const Values& v) { return v[1] < 0 ? "A deviation cannot be negative" : nullptr; }

double triangularAt(const Values& v, double share) {
  const auto [low, mode, high] = v;
  return share * (high - low) < mode - low ? low + std::sqrt(share * (high - low) * (mode - low))
                                           : high - std::sqrt((1 - share) * (high - low) * (high - mode));
}

constexpr std::array<Law, 6> kLaws{{
    {"normal", "mean, deviation", 2, faultOfDeviation, nullptr,
     [](const Values& v, double score) { return v[0] + v[1] * score; }},
    {"uniform", "low, high", 2, [](const Values& v) { return v[1] < v[0] ? "The lower end comes first" : nullptr; },
     [](const Values& v, double share) { return v[0] + (v[1] - v[0]) * share; }},
    {"lognormal", "mu, sigma", 2, faultOfDeviation, nullptr,
     [](const Values& v, double score) { return std::exp(v[0] + v[1] * score); }},
    {"triangular", "low, mode, high", 3,
     [](const Values& v) { return v[1] < v[0] || v[2] < v[1] ? "The order is low, mode, high" : nullptr; },
     triangularAt},
    {"weibull", "shape, scale", 2,
     [](const Values& v) { return v[0] <= 0 || v[1] <= 0 ? "The shape and the scale must be above 0" : nullptr; },
     [](const Values& v, double share) { return v[1] * std::pow(-std::log1p(-share), 1 / v[0]); }},
    {"gumbel", "location, scale", 2, [](const Values& v) { return v[1] < 0 ? "A scale cannot be negative" : nullptr; },
     [](const Values& v, double share) { return v[0] - v[1] * std::log(-std::log(share)); }},
}};

double normalScoreOf(double share) {
  using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  return -std::numbers::sqrt2 * boost::math::erfc_inv(2 * share, InDoubles());
}

double shareOfScore(double score) { return std::min(std::erfc(-score / std::numbers::sqrt2) / 2, 1 - kEpsilon); }

std::uint32_t reversedBits(std::uint32_t bits) {
  for (std::uint32_t mask = ~0U, width = 16; width > 0; width /= 2) {
    mask ^= mask << width;
    bits = ((bits >> width) & mask) | ((bits & mask) << width);
  }
  return bits;
}

/// Owen's nested scrambling, by a hash in which each bit depends only on those below it (Burley, "Practical hash-based
/// Owen scrambling", 2020). It makes every point uniform, and keeps the points as even as they were.
double scrambled(std::uint32_t point, std::uint64_t key) {
  std::uint32_t bits = reversedBits(point) + static_cast<std::uint32_t>(key);
  for (const std::uint32_t even : {0x6c50b47cU, 0xb82f1e52U}) bits ^= bits * even;
  bits *= static_cast<std::uint32_t>(key >> 32U) | 1U;
  for (const std::uint32_t even : {0xc7afe638U, 0x8d22f6e6U}) bits ^= bits * even;
  return (reversedBits(bits) + 0.5) * 0x1p-32;
}

/// As whole numbers below 2³², not yet scrambled.
void fillWithSobolPoints(Eigen::Ref<Matrix> points, const Execution& execution) {
  boost::random::sobol_engine<std::uint32_t, 32> engine(points.cols());
  points.row(0).setZero();  // Boost begins after the first point, without which no run of 2^k is even.
  for (Index row = 1; row < points.rows(); ++row) {
    if (row % 1024 == 0) execution.throwIfStopped();
    for (double& coordinate : points.row(row)) coordinate = engine();
  }
}

void correlate(const Copula& copula, Eigen::Ref<Matrix> scores, const Execution& execution) {
  // From the last, as each needs the independent scores of those before it.
  for (Index i = std::ssize(copula.members) - 1; i >= 0; --i) {
    execution.throwIfStopped();
    auto mixed = scores.col(copula.members[i]);
    mixed *= copula.factor(i, i);
    for (Index j = 0; j < i; ++j) {
      if (copula.factor(i, j) != 0) mixed += copula.factor(i, j) * scores.col(copula.members[j]);
    }
  }
}

/// Fills in Cholesky's factor row by row, and returns the first row that has none, or else their count.
Index factorRows(const Matrix& correlations, Matrix& factor) {
  constexpr double kRounding = 1e-10;
  factor.setZero(correlations.rows(), correlations.cols());
  Matrix& upper = factor;  // Transposed at the end, so that the dot products run along columns.
  for (Index i = 0; i < correlations.rows(); ++i) {
    for (Index j = 0; j <= i; ++j) {
      const double rest = correlations(i, j) - upper.col(i).head(j).dot(upper.col(j).head(j));
      if (j == i ? rest < -kRounding : upper(j, j) == 0 && rest * rest > kRounding) return i;
      if (j == i && rest > kRounding) upper(i, i) = std::sqrt(rest);
      if (j < i && upper(j, j) > 0) upper(j, i) = rest / upper(j, j);
    }
  }
  factor.transposeInPlace();
  return correlations.rows();
}

}  // namespace

std::span<const Law> laws() { return kLaws; }

const Law* findLaw(std::string_view name) {
  const auto found = std::ranges::find(laws(), name, &Law::name);
  return found == laws().end() ? nullptr : &*found;
}

std::optional<Matrix> factorOfCorrelations(const Matrix& correlations) {
  Matrix factor;
  if (factorRows(correlations, factor) < correlations.rows()) return std::nullopt;
  return factor;
}

std::vector<Index> impossibleSubset(const Matrix& correlations) {
  constexpr Index kMostToThin = 100;  // Each trial is a factorisation.
  Matrix factor;
  std::vector<Index> subset = indices(factorRows(correlations, factor) + 1);
  for (Index k = std::ssize(subset) <= kMostToThin ? std::ssize(subset) - 2 : -1; k >= 0; --k) {
    std::vector<Index> fewer = subset;
    fewer.erase(fewer.begin() + k);
    if (!factorOfCorrelations(correlations(fewer, fewer))) subset = std::move(fewer);
  }
  return subset;
}

void draw(std::span<const RandomParameter> parameters, const Copula& copula, const DrawSeries& series,
          Eigen::Ref<Matrix> draws, const Execution& execution) {
  if (draws.size() == 0) return;
  const auto startsAsScore = [&](Index k) {
    return parameters[k].law->atScore != nullptr || std::ranges::binary_search(copula.members, k);
  };
  if (series.isSobol) fillWithSobolPoints(draws, execution);
  execution.forEach(draws.cols(), [&](Index k) {
    execution.throwIfStopped();
    Random random(series.seed, Stream::Parameters, (series.number << 32U) + k);
    const bool isScore = startsAsScore(k);
    const std::uint64_t key = series.isSobol ? random.bits() : 0;
    for (double& entry : draws.col(k)) {
      if (series.isSobol) {
        const double share = scrambled(static_cast<std::uint32_t>(entry), key);
        entry = isScore ? normalScoreOf(share) : share;
      } else {
        entry = isScore ? random.normal() : random.uniform();
      }
    }
  });
  correlate(copula, draws, execution);
  execution.forEach(draws.cols(), [&](Index k) {
    execution.throwIfStopped();
    const auto& [name, law, values] = parameters[k];
    const bool isScore = startsAsScore(k);
    for (double& entry : draws.col(k)) {
      entry = law->atScore != nullptr ? law->atScore(values, entry)
                                      : law->atShare(values, isScore ? shareOfScore(entry) : entry);
    }
  });
}

}  // namespace smop::formula
