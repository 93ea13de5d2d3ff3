#include "core/solver/steps/ball_step.h"

#include <algorithm>
#include <cmath>

#include "core/solver/stationarity.h"
#include "core/solver/steps/curvature.h"
#include "core/solver/steps/curvature_pool.h"

namespace smop {
namespace {

class BallStep : public StepModel {
 public:
  Proposal propose(const SolverContext& context, Descent& descent, bool isOnAllTerms) final {
    const Evaluation& at = descent.cache.evaluation;
    Vector values = descent.scalarisation.values(at.values);
    const Matrix gradients = descent.scalarisation.gradients(at.gradients);
    const Stationarity measure = stationarity(gradients);
    descent.step.omegaModel = measure.omega;
    if (!values.allFinite() || !std::isfinite(measure.omega)) {
      descent.stop = StopReason::Undefined;
    } else if (isOnAllTerms && measure.omega < descent.tolerance) {
      descent.stop = StopReason::Tolerance;
    }
    if (descent.stop) return {};

    values.array() -= values.maxCoeff();
    const ModelStep step = measure.omega > 0 ? minimise(context, descent, values, gradients, measure) : ModelStep();
    const double rounding = 4 * kEpsilon * (descent.scalarisation.weights * at.values.cwiseAbs()).maxCoeff();
    return {.x = step.decrease > 0 ? Vector(descent.x + step.step) : Vector(),
            .length = step.step.norm(),
            .decrease = step.decrease,
            .isNegligible = !(step.decrease > rounding),
            .criticality = measure.omega,
            .radiusIfRejected = context.options.trustRegion.gamma * descent.radius};
  }

 private:
  /// The values are the scalarisation's, less the largest.
  virtual ModelStep minimise(const SolverContext& context, Descent& descent, const Vector& values,
                             const Matrix& gradients, const Stationarity& measure) = 0;
};

class SteepestDescentStep final : public BallStep {
  ModelStep minimise(const SolverContext& /*context*/, Descent& descent, const Vector& values, const Matrix& gradients,
                     const Stationarity& measure) override {
    const Vector step = -descent.radius * measure.shortest / measure.omega;
    return {step, -(values + gradients.transpose() * step).maxCoeff()};
  }
};

/// The theory needs Hessians bounded, not exact. A descent that takes long has a poor sample of them, so that grows.
Sizes hessianSizes(const SolverContext& context, const Descent& descent) {
  constexpr Index kIterationsPerDoubling = 3;  // Most corrections need no more.
  const Index doublings = descent.iteration / kIterationsPerDoubling;
  const double growth = std::exp2(static_cast<double>(doublings));
  Sizes sizes = descent.step.sizes;
  for (std::size_t i = 0; i < context.hessianSample.size(); ++i) {
    sizes[i] = static_cast<Index>(
        std::min(static_cast<double>(sizes[i]), growth * static_cast<double>(context.hessianSample[i])));
  }
  return sizes;
}

class NewtonStep final : public BallStep {
 public:
  void leavePoint() override { isStale_ = true; }

 private:
  ModelStep minimise(const SolverContext& context, Descent& descent, const Vector& values, const Matrix& gradients,
                     const Stationarity& measure) override {
    if (descent.cache.borrowed) {
      if (auto step = descent.cache.borrowed->step(gradients.col(0), descent.radius)) return std::move(*step);
    }
    // Shamanskii's method: Hessians from an earlier point serve for as long as each step cuts ω by a good factor.
    constexpr double kGoodProgress = 0.2;
    if (!curvature_ ||
        (isStale_ && !(curvature_->isStored() && measure.omega < kGoodProgress * descent.lastCriticality))) {
      curvature_.reset();
      curvature_ = std::make_unique<Curvature>(context, descent, hessianSizes(context, descent));
      isStale_ = false;
    }
    return curvature_->step(values, gradients, descent.radius, context.execution());
  }

  std::unique_ptr<Curvature> curvature_;
  bool isStale_ = false;  ///< The curvature was formed at an earlier x.
};

}  // namespace

std::shared_ptr<StepModel> makeSteepestDescentStep(const SolverContext& /*context*/, const Descent& /*descent*/) {
  return std::make_shared<SteepestDescentStep>();
}

std::shared_ptr<StepModel> makeNewtonStep(const SolverContext& /*context*/, const Descent& /*descent*/) {
  return std::make_shared<NewtonStep>();
}

}  // namespace smop
