#include "core/solver/sampling.h"

#include <algorithm>
#include <cmath>

namespace smop {
namespace {

/// Rounds up, but not 0.01 * 700 = 7.000000000000001.
Index wholeTerms(double size, Index terms) {
  return static_cast<Index>(std::min(std::ceil(size * (1 - 4 * kEpsilon)), static_cast<double>(terms)));
}

}  // namespace

Index sampleSize(Method method, const SamplingOptions& options, Index terms, Index iteration, double radius) {
  const auto all = static_cast<double>(terms);
  const double least = std::max(options.minShare * all, 2.0);
  double size = all;
  if (method == Method::Smop) {
    // 1 - α = base^k / (1 + α), which stays accurate where α rounds to 1.
    const double logPower = static_cast<double>(iteration) * std::log(options.alphaBase);
    const double logInverseRisk = std::log1p(std::sqrt(-std::expm1(logPower))) - logPower;
    size = least * std::pow(1 + std::sqrt(8 * logInverseRisk), 2) / std::pow(radius, 4);
  } else if (method == Method::SmopS) {
    size = -4 * std::log2(radius) * all / static_cast<double>(options.parts);
  }
  return wholeTerms(std::max(size, least), terms);
}

Index secondOrderSampleSize(Method method, const SamplingOptions& options, Index terms, Index iteration, double radius,
                            Index dimension, const SampleHistory& history) {
  const double accuracy = std::min(radius, options.omegaFactor * history.lastOmega);
  const Index size = sampleSize(method, options, terms, iteration, accuracy);
  return std::min(terms, std::max({size, history.lastSize, options.termsPerVariable * dimension}));
}

Index smgBatchSize(const SmgOptions& options, Index terms, Index iteration) {
  const double grown = static_cast<double>(options.batch) * std::pow(options.batchGrowth, iteration);
  return wholeTerms(std::min(grown, options.maxBatchShare * static_cast<double>(terms)), terms);
}

}  // namespace smop
