#include "core/methods/plan.h"

namespace smop {

MethodInfo describeSmopS() {
  return {
      .key = "smop-s",
      .label = "SMOP-S",
      .help = "Stochastic trust region whose samples grow in sixteenths as the radius shrinks.",
      .takesConstraints = true,
      .usesTrustRegion = true,
      .sizesSamples = true,
      .makeDescent =
          [](const MethodSetup& setup) { return planTrustRegion(setup, logarithmicSampling(setup.solver.sampling)); },
      .makeFront = makeDescentFront};
}

}  // namespace smop
