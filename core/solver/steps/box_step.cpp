#include "core/solver/steps/box_step.h"

#include <algorithm>
#include <cmath>

#include "core/problem/feasibility.h"
#include "core/solver/stationarity.h"
#include "core/solver/steps/curvature_pool.h"
#include "core/solver/steps/lagrangian_model.h"

namespace smop {
namespace {

class BoxStep final : public StepModel {
 public:
  BoxStep(const Evaluator& evaluator, const Scalarisation& scalarisation) : model_(evaluator, scalarisation) {}

  Proposal propose(const SolverContext& context, Descent& descent, bool isOnAllTerms) override {
    const Evaluation& at = descent.cache.evaluation;
    if (!at.isFinite()) {
      descent.stop = StopReason::Undefined;
      return {};
    }
    const auto hessianOf = [&](Index function, const KinkMultipliers& ofKinks) -> StructuredHessian {
      if (auto sparse = context.evaluator.sparseHessian(function, descent.x, ofKinks)) return std::move(*sparse);
      return {hessianFor(context, descent, function, context.evaluator.sampleSize(function, descent.step.sizes))};
    };
    LagrangianModel::Step step = model_.propose(descent.x, at, hessianOf, descent.radius);
    const double decrease = std::max(0.0, step.decrease);
    const bool isStuck = step.x == descent.x || !step.x.allFinite() || isHopeless(context, descent, step);
    const bool hasArrived = model_.isSettled(at) && std::sqrt(decrease) < descent.tolerance;
    if (isOnAllTerms && (hasArrived || isStuck)) {
      descent.stop = hasArrived ? StopReason::Tolerance : StopReason::Stalled;
    } else if (descent.isTraced) {
      descent.step.omegaModel = kktResidual(context.evaluator.shape(), descent.x,
                                            descent.scalarisation.gradients(at.gradients), at, context.execution())
                                    .norm();
    }
    if (hasArrived || isStuck) return {.isNegligible = true, .radiusIfRejected = descent.radius};

    constexpr double kDeepestCut = 1.0 / 16;
    const double reach = std::clamp(step.length, kDeepestCut * descent.radius, descent.radius);
    return {.x = std::move(step.x),
            .length = step.length,
            .decrease = decrease,
            .allowance = step.rounding,
            .isNegligible = !(decrease > step.rounding),
            .criticality = std::sqrt(decrease),
            .radiusIfRejected = context.options.trustRegion.gamma * reach};
  }

  double merit(const Descent& /*descent*/, const Evaluation& at) const override { return model_.merit(at); }

  void revise(const SolverContext& context, Descent& descent, const Evaluation& atTrial, Proposal& proposal) override {
    const Shape& shape = context.evaluator.shape();
    if (atTrial.values.minCoeff(&descent.unbounded) == -kInfinity && isFeasible(shape, atTrial)) {
      descent.stop = StopReason::Unbounded;
      proposal.x = Vector();
    } else if (!atTrial.isFinite()) {
      // The function may be undefined on the bound alone, as p log p is.
      constexpr double kJustShort = 0.99;
      proposal.x = descent.x + kJustShort * (proposal.x - descent.x);
    } else if (model_.learnFromFailure(atTrial)) {
      // The model now knows the kink, so the radius was not to blame.
      proposal.x = Vector();
      proposal.radiusIfRejected = descent.radius;
    } else {
      const bool hasRows = descent.scalarisation.weights.rows() > 1 || !shape.constraints.empty() || shape.hasKinks;
      proposal.x = hasRows ? model_.correctedStep(atTrial) : Vector();
    }
  }

  void leavePoint() override { model_.leavePoint(); }

 private:
  /// Whether the point is at a local minimum of the constraints' violation.
  bool isHopeless(const SolverContext& context, const Descent& descent, const LagrangianModel::Step& step) const {
    constexpr double kLeastShareMended = 1e-7;
    // A step to the region's edge may mend little only because the constraint is far away.
    constexpr double kAtEdge = 0.99;
    const Evaluation& at = descent.cache.evaluation;
    const double penalty = model_.merit(at) - descent.scalarisation.values(at.values).maxCoeff();
    return !isFeasible(context.evaluator.shape(), at) && step.decrease < kLeastShareMended * penalty &&
           (step.length < kAtEdge * descent.radius || descent.radius < context.options.trustRegion.radius);
  }

  LagrangianModel model_;
};

}  // namespace

std::shared_ptr<StepModel> makeBoxStep(const SolverContext& context, const Descent& descent) {
  return std::make_shared<BoxStep>(context.evaluator, descent.scalarisation);
}

}  // namespace smop
