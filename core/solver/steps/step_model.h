#pragma once

#include <functional>
#include <memory>

#include "core/solver/descent.h"

namespace smop {

/// A step that a model puts forward.
struct Proposal {
  Vector x = {};        ///< Empty when there is nothing to try.
  double length = 0;    ///< In the radius's units.
  double decrease = 0;  ///< Of the merit function, as predicted.
  /// Added to both decreases in ρ, so that rounding cannot decide it (Conn, Gould and Toint, section 17.4.2).
  double allowance = 0;
  bool isNegligible = false;  ///< The predicted decrease is lost in rounding.
  /// 0 at a solution. The tolerance, the test against Θδ and the sampling rule all use it.
  double criticality = 0;
  double radiusIfRejected = 0;
};

/// The part of a trust-region method that models one descent near its iterate: the shape of the region, the curvature
/// and the merit function. Each is used by one thread at a time.
class StepModel {
 public:
  StepModel() = default;
  StepModel(const StepModel&) = delete;
  StepModel& operator=(const StepModel&) = delete;
  virtual ~StepModel() = default;

  /// The descent has been evaluated with gradients. This may stop it.
  virtual Proposal propose(const SolverContext& context, Descent& descent, bool isOnAllTerms) = 0;
  /// What a step has to lower. By default the paper's φ.
  virtual double merit(const Descent& descent, const Evaluation& at) const {
    return descent.scalarisation.values(at.values).maxCoeff();
  }
  /// After a trial that failed the ratio test. Leaves a second point to try in the proposal, or none.
  virtual void revise(const SolverContext& /*context*/, Descent& /*descent*/, const Evaluation& /*atTrial*/,
                      Proposal& proposal) {
    proposal.x = Vector();
  }
  virtual void leavePoint() {}
};

using StepModelFactory = std::function<std::shared_ptr<StepModel>(const SolverContext&, const Descent&)>;

}  // namespace smop
