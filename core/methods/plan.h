#pragma once

#include "core/front/front_state.h"
#include "core/methods/method.h"
#include "core/solver/sampling.h"

// To add a part to the engine, write it and give it a line in plan.cpp: a SamplingRule is a function, a StepModel a
// class in solver/steps, a CorrectionRule one in front/correction, and a Stage a file in front/stages. A new method is
// a file here and a row in method.cpp, as nsga2.cpp is.
namespace smop {

/// What a method is made from.
struct MethodSetup {
  Method method;
  Evaluator evaluator;
  SolverOptions solver;
  FrontOptions front = {};
  std::uint64_t seed = 0;
};

// These choose the parts of a method from what the problem declares. Nothing else does.

/// Without randomness there is nothing to sample and no sampling error to guard against, so the trust-region methods
/// are one method. As published they still differ, in the test of ω.
bool isSameAsDmop(const MethodSetup& setup);

/// Without a rule it is DMOP's: all terms, and no test of the criticality.
std::shared_ptr<const DescentMethod> planTrustRegion(const MethodSetup& setup, SamplingRule rule = {});

/// For descents on all terms. With a `hessianSample` they share Hessians of that size, where the problem suits it.
SolverContext planDescents(const MethodSetup& setup, const Sizes& hessianSample = {});

FrontPlan planRefinedFront(const MethodSetup& setup);

/// The front procedure that the options name, around the method's descents.
std::unique_ptr<FrontBuilder> makeDescentFront(const MethodSetup& setup);

}  // namespace smop
