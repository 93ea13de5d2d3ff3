#include "core/solver/smg.h"
#include "core/methods/plan.h"

namespace smop {

MethodInfo describeSmg() {
  return {.key = "smg",
          .label = "SMG",
          .help = "Liu and Vicente's stochastic multi-gradient method.",
          .makeDescent = [](const MethodSetup&) -> std::shared_ptr<const DescentMethod> {
            return std::make_shared<StochasticMultiGradient>();
          },
          .makeFront = makeDescentFront};
}

}  // namespace smop
