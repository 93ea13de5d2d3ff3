#pragma once

#include "core/solver/sampling.h"
#include "core/solver/steps/step_model.h"

namespace smop {

struct TrustRegionParts {
  SamplingRule sampleSize;
  StepModelFactory makeModel;
  /// Whether a step also needs a criticality above Θδ, which guards against a sample's errors.
  bool testsCriticality = false;
  /// Whether the model is exact enough that a failed step on all terms, at the least radius or below rounding, ends
  /// the descent. Such a model's steps are also worth handing to other threads.
  bool isSecondOrder = false;
  /// The terms of an objective that the scalarisation leaves out. With none, a step may go where that is undefined.
  Index termsOfUnusedObjectives = 0;
};

/// The trust-region iteration of SMOP, SMOP-S and DMOP, which differ only in the parts given to it.
///
/// It draws a sample, lets the model propose a step within the radius δ, and accepts that if ρ, the actual decrease of
/// the merit function over the predicted one, is at least η₁. δ then grows, and otherwise it shrinks.
///
/// Krejić, Krklec Jerinkić and Rutešić, "SMOP: Stochastic trust region method for multi-objective problems",
/// Algorithm 1.
class TrustRegion final : public DescentMethod {
 public:
  explicit TrustRegion(TrustRegionParts parts) : parts_(std::move(parts)) {}

  void iterate(const SolverContext& context, std::span<Descent* const> descents) const override;

 private:
  struct Trial;

  bool chooseSample(const SolverContext& context, Descent& descent) const;
  static void evaluateTrials(const SolverContext& context, std::vector<Trial*>& trials);
  void acceptOrReject(const TrustRegionOptions& options, Trial& trial) const;

  TrustRegionParts parts_;
};

}  // namespace smop
