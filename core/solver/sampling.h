#pragma once

#include <functional>

#include "core/solver/options.h"

namespace smop {

/// What the size of one objective's next sample may depend on.
struct SamplingState {
  Index terms = 0;
  Index iteration = 0;
  double radius = 1;
  Index lastSize = 0;
  double lastCriticality = kInfinity;
  bool isNearSolution = false;
};

using SamplingRule = std::function<Index(const SamplingState&)>;

// The three rules of the paper's section 5. Sizes are rounded up, and lie between N_min and all terms.

/// SMOP: N_min (1 + √(8 ln(1 / (1 - α_k))))² / δ⁴, which makes the model fully linear with probability α_k.
SamplingRule probabilisticSampling(const SamplingOptions& options);
/// SMOP-S: log₂(1 / δ⁴) sixteenths of the terms.
SamplingRule logarithmicSampling(const SamplingOptions& options);
/// DMOP.
SamplingRule allTerms();

/// A second-order run solves a small sample exactly and never shrinks its radius, so by the paper's rules the sample
/// would never grow. Here it follows ω too, never shrinks, and has enough terms to determine the curvature.
SamplingRule forSecondOrder(SamplingRule rule, const SamplingOptions& options, Index dimension);

/// The terms of one objective on which a front is searched for, and on which a descent's own Hessians are formed.
Index searchSampleSize(const SamplingOptions& options, Index terms, Index dimension);

/// The terms of a Hessian that many descents share while they finish on all terms.
Index sharedHessianSampleSize(Index searchSize, Index terms, Index dimension);

Index smgBatchSize(const SmgOptions& options, Index terms, Index iteration);

}  // namespace smop
