#include "core/methods/plan.h"

namespace smop {

MethodInfo describeDmop() {
  return {.key = "dmop",
          .label = "DMOP",
          .help = "Deterministic trust region: every term at every iteration.",
          .takesConstraints = true,
          .usesTrustRegion = true,
          .makeDescent = [](const MethodSetup& setup) { return planTrustRegion(setup); },
          .makeFront = makeDescentFront};
}

}  // namespace smop
