#include "core/solver/steps/box_step.h"

#include <algorithm>
#include <cmath>

#include "core/problem/feasibility.h"
#include "core/solver/stationarity.h"
#include "core/solver/steps/lagrangian_model.h"

namespace smop {
namespace {

struct Attempt {
  Descent* descent = nullptr;
  ConstrainedModel::Proposal proposal;  ///< Its x is empty when there is nothing to evaluate.
  Evaluation atTrial;
  bool onAllTerms = false;
  bool isKink = false;

  /// Stands in for ω, which is 0 at an infeasible or weakly dominated point too.
  double criticality() const { return std::sqrt(std::max(0.0, proposal.decrease)); }
  bool isLostInRounding() const { return !(proposal.decrease > proposal.rounding); }
};

void proposeWithin(const SolverContext& context, Attempt& attempt) {
  constexpr double kHopelessShare = 1e-7;  // Of the merit, for a step that is to mend a violation.
  Descent& descent = *attempt.descent;
  const Shape& shape = context.evaluator.shape();
  const Evaluation& at = descent.cache.evaluation;
  if (!at.isFinite()) {
    descent.stop = StopReason::Undefined;
    return;
  }
  if (!descent.cache.model)
    descent.cache.model = std::make_shared<ConstrainedModel>(context.evaluator, descent.scalarisation);
  ConstrainedModel& model = *descent.cache.model;
  attempt.onAllTerms = descent.step.sizes == shape.termCounts;
  attempt.proposal = model.propose(descent.x, at, descent.step.sizes, descent.radius);
  const double penalty = model.merit(at) - descent.scalarisation.values(at.values).maxCoeff();
  // A step to the region's edge may mend little only because the constraint is far away.
  constexpr double kAtEdge = 0.99;
  const bool isHopeless =
      !isFeasible(shape, at) && attempt.proposal.decrease < kHopelessShare * penalty &&
      (attempt.proposal.length < kAtEdge * descent.radius || descent.radius < context.options.trustRegion.radius);
  const bool isStuck = attempt.proposal.x == descent.x || !attempt.proposal.x.allFinite() || isHopeless;
  const bool hasArrived = model.isSettled(at) && attempt.criticality() < descent.tolerance;
  if (attempt.onAllTerms && (hasArrived || isStuck))
    descent.stop = hasArrived ? StopReason::Tolerance : StopReason::Stalled;
  if (hasArrived || isStuck) attempt.proposal = {};
  if (!descent.stop)
    descent.step.omegaModel = omegaOf(shape, descent.x, descent.scalarisation.gradients(at.gradients), at);
}

void evaluateTrials(const SolverContext& context, std::span<Attempt* const> attempts) {
  std::vector<Query> queries;
  for (const Attempt* attempt : attempts) queries.push_back({&attempt->proposal.x, attempt->descent->step.sizes});
  std::vector<Evaluation> results = context.evaluator.evaluate(queries, Need::Gradients);

  for (std::size_t k = 0; k < attempts.size(); ++k) {
    Attempt& attempt = *attempts[k];
    Descent& descent = *attempt.descent;
    attempt.atTrial = std::move(results[k]);
    context.evaluator.account().count(Accounting::AsPublished, {context.evaluator.termsIn(descent.step.sizes)});
    const double decrease =
        descent.cache.model->merit(descent.cache.evaluation) - descent.cache.model->merit(attempt.atTrial);
    const double rounding = attempt.proposal.rounding;
    if (attempt.atTrial.values.minCoeff(&descent.unbounded) == -kInfinity &&
        isFeasible(context.evaluator.shape(), attempt.atTrial))
      descent.stop = StopReason::Unbounded;
    descent.step.rho = attempt.atTrial.isFinite()
                           ? (decrease + rounding) / (std::max(0.0, attempt.proposal.decrease) + rounding)
                           : kUndefined;
  }
}

/// A good step along a curved constraint breaks it a little, and would be rejected for that.
void tryToCorrect(const SolverContext& context, Attempt& attempt) {
  if (!attempt.atTrial.isFinite()) {
    // The function may be undefined on the bound alone, as p log p is.
    constexpr double kJustShort = 0.99;
    attempt.proposal.x = attempt.descent->x + kJustShort * (attempt.proposal.x - attempt.descent->x);
    return;
  }
  ConstrainedModel& model = *attempt.descent->cache.model;
  const bool hasRows =
      attempt.descent->scalarisation.weights.rows() > 1 || !context.evaluator.shape().constraints.empty();
  attempt.isKink = model.learnFromFailure(attempt.atTrial);
  attempt.proposal.x = hasRows && !attempt.isKink ? model.correctedStep(attempt.atTrial) : Vector();
}

void judgeWithin(const SolverContext& context, Attempt& attempt) {
  constexpr double kDeepestCut = 1.0 / 16;
  const TrustRegionOptions& options = context.options.trustRegion;
  Descent& descent = *attempt.descent;
  StepRecord& step = descent.step;
  const bool isTelling = attempt.criticality() > options.theta * descent.radius;
  step.accepted = step.rho >= options.eta &&
                  (context.method == Method::Dmop || isTelling || (attempt.onAllTerms && attempt.isLostInRounding()));
  if (step.accepted) {
    descent.x = std::move(attempt.proposal.x);
    descent.cache.evaluation = std::move(attempt.atTrial);
    descent.cache.sizes = step.sizes;
    descent.cache.model->leavePoint();
    descent.radius = std::min(options.maxRadius, descent.radius / options.gamma);
  } else if (!attempt.isKink && attempt.proposal.length > 0) {
    const double reach = std::clamp(attempt.proposal.length, kDeepestCut * descent.radius, descent.radius);
    descent.radius = std::max(options.minRadius, options.gamma * reach);
  }
  // One step that is too small to measure still settles the last digits. A second would not.
  const bool isSpent = attempt.isLostInRounding() && (!step.accepted || descent.lastOmega == 0);
  if (attempt.onAllTerms && (isSpent || (!step.accepted && step.radius <= options.minRadius)))
    descent.stop = StopReason::Stalled;
  descent.lastOmega = attempt.isLostInRounding() ? 0 : attempt.criticality();
  ++descent.iteration;
}

}  // namespace

void iterateWithinConstraints(const SolverContext& context, std::span<Descent* const> descents) {
  for (Descent* descent : descents) chooseSamples(context, *descent);
  evaluateWhereUnknown(context, descents, Need::Gradients);
  std::vector<Attempt> attempts(descents.size());
  context.execution().forEach(std::ssize(descents), [&](Index k) {
    attempts[k].descent = descents[k];
    proposeWithin(context, attempts[k]);
  });

  std::vector<Attempt*> open;
  for (Attempt& attempt : attempts) open.push_back(&attempt);
  const auto hasNoTrial = [](const Attempt* attempt) { return attempt->proposal.x.size() == 0; };
  std::erase_if(open, hasNoTrial);
  evaluateTrials(context, open);
  std::erase_if(open, [&](const Attempt* attempt) {
    return attempt->descent->step.rho >= context.options.trustRegion.eta || attempt->isLostInRounding() ||
           attempt->descent->stop;
  });
  context.execution().forEach(std::ssize(open), [&](Index k) { tryToCorrect(context, *open[k]); });
  std::erase_if(open, hasNoTrial);
  evaluateTrials(context, open);

  for (Attempt& attempt : attempts) {
    Descent& descent = *attempt.descent;
    const Index terms = context.evaluator.termsIn(descent.step.sizes);
    context.evaluator.account().count(Accounting::AsPublished, {terms, terms});
    if (!descent.stop) judgeWithin(context, attempt);
    if (descent.stop) descent.cache.forgetCurvature();
  }
}

}  // namespace smop
