#pragma once

#include "core/solver/options.h"

namespace smop {

/// The sample size of one objective with `terms` terms, by the paper's rule for the method.
Index sampleSize(Method method, const SamplingOptions& options, Index terms, Index iteration, double radius);

/// What second-order runs remember to size the next sample.
struct SampleHistory {
  Index lastSize = 0;
  double lastOmega = kInfinity;
};

/// A second-order run solves a small sample exactly and never shrinks its radius, so by the paper's rule the sample
/// would never grow. Here it follows ω too, never shrinks, and has enough terms to determine the curvature.
Index secondOrderSampleSize(Method method, const SamplingOptions& options, Index terms, Index iteration, double radius,
                            Index dimension, const SampleHistory& history);

/// The terms of one objective on which a front is searched for, and on which a descent's own Hessians are formed.
Index searchSampleSize(Method method, const SamplingOptions& options, Index terms, Index dimension);

/// The terms of a Hessian that many descents share while they finish on all terms.
Index sharedHessianSampleSize(Index searchSize, Index terms, Index dimension);

Index smgBatchSize(const SmgOptions& options, Index terms, Index iteration);

}  // namespace smop
