#include "core/methods/plan.h"

namespace smop {

MethodInfo describeSmop() {
  return {
      .key = "smop",
      .label = "SMOP",
      .help = "Stochastic trust region, with the sample sizes that the theory asks for.",
      .takesConstraints = true,
      .usesTrustRegion = true,
      .sizesSamples = true,
      .makeDescent =
          [](const MethodSetup& setup) { return planTrustRegion(setup, probabilisticSampling(setup.solver.sampling)); },
      .makeFront = makeDescentFront};
}

}  // namespace smop
