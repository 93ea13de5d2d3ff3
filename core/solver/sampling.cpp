#include "core/solver/sampling.h"

#include <algorithm>
#include <cmath>

namespace smop {
namespace {

/// Rounds up, but not 0.01 * 700 = 7.000000000000001.
Index wholeTerms(double size, Index terms) {
  return static_cast<Index>(std::min(std::ceil(size * (1 - 4 * kEpsilon)), static_cast<double>(terms)));
}

double leastSize(const SamplingOptions& options, Index terms) {
  return std::max(options.minShare * static_cast<double>(terms), 2.0);
}

}  // namespace

SamplingRule probabilisticSampling(const SamplingOptions& options) {
  return [options](const SamplingState& state) {
    // 1 - α = base^k / (1 + α), which stays accurate where α rounds to 1.
    const double logPower = static_cast<double>(state.iteration) * std::log(options.alphaBase);
    const double logInverseRisk = std::log1p(std::sqrt(-std::expm1(logPower))) - logPower;
    const double least = leastSize(options, state.terms);
    const double size = least * std::pow(1 + std::sqrt(8 * logInverseRisk), 2) / std::pow(state.radius, 4);
    return wholeTerms(std::max(size, least), state.terms);
  };
}

SamplingRule logarithmicSampling(const SamplingOptions& options) {
  return [options](const SamplingState& state) {
    const double size =
        -4 * std::log2(state.radius) * static_cast<double>(state.terms) / static_cast<double>(options.parts);
    return wholeTerms(std::max(size, leastSize(options, state.terms)), state.terms);
  };
}

SamplingRule allTerms() {
  return [](const SamplingState& state) { return state.terms; };
}

SamplingRule forSecondOrder(SamplingRule rule, const SamplingOptions& options, Index dimension) {
  return [rule = std::move(rule), options, dimension](SamplingState state) {
    if (state.isNearSolution) return state.terms;
    state.radius = std::min(state.radius, options.omegaFactor * state.lastCriticality);
    return std::min(state.terms, std::max({rule(state), state.lastSize, options.termsPerVariable * dimension}));
  };
}

// A larger sample makes the search dearer, and a smaller one the finish on all terms. Something near the geometric
// mean of the least sample and all terms balances the two, and is an ever smaller share as the terms grow.
Index searchSampleSize(const SamplingOptions& options, Index terms, Index dimension) {
  constexpr double kShareOfMean = 0.7;    // The quickest on group losses, from 30,000 to 600,000 rows.
  constexpr double kLargestShare = 0.25;  // Beyond this, searching twice costs more than it saves.

  const auto all = static_cast<double>(terms);
  const double least = std::max(2.0, static_cast<double>(options.termsPerVariable * dimension));
  const double balanced = std::min(kShareOfMean * std::sqrt(least * all), kLargestShare * all);
  return wholeTerms(std::max({least, options.minShare * all, balanced}), terms);
}

// A step with a sampled Hessian leaves about √(n / size) of ω. Here that is 0.06, little more than is left by using
// one Hessian at many points.
Index sharedHessianSampleSize(Index searchSize, Index terms, Index dimension) {
  constexpr Index kTermsPerVariable = 300;
  return std::clamp(kTermsPerVariable * dimension, searchSize, terms);
}

Index smgBatchSize(const SmgOptions& options, Index terms, Index iteration) {
  const double grown = static_cast<double>(options.batch) * std::pow(options.batchGrowth, iteration);
  return wholeTerms(std::min(grown, options.maxBatchShare * static_cast<double>(terms)), terms);
}

}  // namespace smop
