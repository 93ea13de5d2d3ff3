#include "core/solver/steps/box_step.h"

#include <algorithm>
#include <cmath>

#include "core/problem/feasibility.h"
#include "core/solver/stationarity.h"
#include "core/solver/steps/lagrangian_model.h"

namespace smop {
namespace {

struct Attempt {
  Walk* walk = nullptr;
  ConstrainedModel::Proposal proposal;  ///< Its x is empty when there is nothing to evaluate.
  Evaluation atTrial;
  bool onAllTerms = false;
  bool isKink = false;

  /// Stands in for ω, which is 0 at an infeasible or weakly dominated point too.
  double criticality() const { return std::sqrt(std::max(0.0, proposal.decrease)); }
  bool isLostInRounding() const { return !(proposal.decrease > proposal.rounding); }
};

void proposeWithin(const SolverContext& context, Attempt& attempt) {
  constexpr double kHopelessShare = 1e-7;  // Of the merit, for a step that is to mend a breach.
  Walk& walk = *attempt.walk;
  const Shape& shape = context.objectives.shape();
  const Evaluation& at = walk.cache.evaluation;
  if (!at.isFinite()) {
    walk.stop = StopReason::Undefined;
    return;
  }
  if (!walk.cache.model) walk.cache.model = std::make_shared<ConstrainedModel>(context.objectives, walk.goal);
  ConstrainedModel& model = *walk.cache.model;
  attempt.onAllTerms = walk.verdict.sizes == shape.termCounts;
  attempt.proposal = model.propose(walk.x, at, walk.verdict.sizes, walk.radius, context.execution);
  const double penalty = model.merit(at) - walk.goal.values(at.values).maxCoeff();
  // A step to the region's edge may mend little only because the constraint is far away.
  constexpr double kAtEdge = 0.99;
  const bool isHopeless =
      !isFeasible(shape, at) && attempt.proposal.decrease < kHopelessShare * penalty &&
      (attempt.proposal.length < kAtEdge * walk.radius || walk.radius < context.options.trustRegion.radius);
  const bool isStuck = attempt.proposal.x == walk.x || !attempt.proposal.x.allFinite() || isHopeless;
  const bool hasArrived = model.isSettled(at) && attempt.criticality() < walk.tolerance;
  if (attempt.onAllTerms && (hasArrived || isStuck))
    walk.stop = hasArrived ? StopReason::Tolerance : StopReason::Stalled;
  if (hasArrived || isStuck) attempt.proposal = {.x = {}, .hessianTerms = attempt.proposal.hessianTerms};
  if (!walk.stop) walk.verdict.omegaModel = omegaOf(shape, walk.x, walk.goal.gradients(at.gradients), at);
}

/// Returns the terms used.
Index evaluateTrials(const SolverContext& context, std::span<Attempt* const> attempts) {
  std::vector<Query> queries;
  for (const Attempt* attempt : attempts) queries.push_back({&attempt->proposal.x, attempt->walk->verdict.sizes});
  std::vector<Evaluation> results = context.objectives.evaluate(queries, Need::Gradients, context.execution);
  Index terms = 0;
  for (std::size_t k = 0; k < attempts.size(); ++k) {
    Attempt& attempt = *attempts[k];
    Walk& walk = *attempt.walk;
    attempt.atTrial = std::move(results[k]);
    terms += context.objectives.termsIn(walk.verdict.sizes);
    const double decrease = walk.cache.model->merit(walk.cache.evaluation) - walk.cache.model->merit(attempt.atTrial);
    const double rounding = attempt.proposal.rounding;
    if (attempt.atTrial.values.minCoeff(&walk.unbounded) == -kInfinity &&
        isFeasible(context.objectives.shape(), attempt.atTrial))
      walk.stop = StopReason::Unbounded;
    walk.verdict.rho = attempt.atTrial.isFinite()
                           ? (decrease + rounding) / (std::max(0.0, attempt.proposal.decrease) + rounding)
                           : kUndefined;
  }
  return terms;
}

/// A good step along a curved constraint breaks it a little, and would be rejected for that.
void tryToCorrect(const SolverContext& context, Attempt& attempt) {
  if (!attempt.atTrial.isFinite()) {
    // The function may be undefined on the bound alone, as p log p is.
    constexpr double kJustShort = 0.99;
    attempt.proposal.x = attempt.walk->x + kJustShort * (attempt.proposal.x - attempt.walk->x);
    return;
  }
  ConstrainedModel& model = *attempt.walk->cache.model;
  const bool hasRows = attempt.walk->goal.mix.rows() > 1 || !context.objectives.shape().constraints.empty();
  attempt.isKink = model.learnFromFailure(attempt.atTrial);
  attempt.proposal.x = hasRows && !attempt.isKink ? model.correctedStep(attempt.atTrial) : Vector();
}

void judgeWithin(const SolverContext& context, Attempt& attempt) {
  constexpr double kDeepestCut = 1.0 / 16;
  const TrustRegionOptions& options = context.options.trustRegion;
  Walk& walk = *attempt.walk;
  Verdict& verdict = walk.verdict;
  const bool isTelling = attempt.criticality() > options.theta * walk.radius;
  verdict.accepted = verdict.rho >= options.eta && (context.method == Method::Dmop || isTelling ||
                                                    (attempt.onAllTerms && attempt.isLostInRounding()));
  if (verdict.accepted) {
    walk.x = std::move(attempt.proposal.x);
    walk.cache.evaluation = std::move(attempt.atTrial);
    walk.cache.sizes = verdict.sizes;
    walk.cache.model->leavePoint();
    walk.radius = std::min(options.maxRadius, walk.radius / options.gamma);
  } else if (!attempt.isKink && attempt.proposal.length > 0) {
    const double reach = std::clamp(attempt.proposal.length, kDeepestCut * walk.radius, walk.radius);
    walk.radius = std::max(options.minRadius, options.gamma * reach);
  }
  // One step that is too small to measure still settles the last digits. A second would not.
  const bool isSpent = attempt.isLostInRounding() && (!verdict.accepted || walk.lastOmega == 0);
  if (attempt.onAllTerms && (isSpent || (!verdict.accepted && verdict.radius <= options.minRadius)))
    walk.stop = StopReason::Stalled;
  walk.lastOmega = attempt.isLostInRounding() ? 0 : attempt.criticality();
  ++walk.iteration;
}

}  // namespace

Work iterateWithinConstraints(const SolverContext& context, std::span<Walk* const> walks) {
  for (Walk* walk : walks) chooseSamples(context, *walk);
  evaluateWhereUnknown(context, walks, Need::Gradients);
  std::vector<Attempt> attempts(walks.size());
  context.execution.forEach(std::ssize(walks), [&](Index k) {
    attempts[k].walk = walks[k];
    proposeWithin(context, attempts[k]);
  });

  Work work;
  std::vector<Attempt*> open;
  for (Attempt& attempt : attempts) open.push_back(&attempt);
  const auto hasNoTrial = [](const Attempt* attempt) { return attempt->proposal.x.size() == 0; };
  std::erase_if(open, hasNoTrial);
  work.fev = evaluateTrials(context, open);
  std::erase_if(open, [&](const Attempt* attempt) {
    return attempt->walk->verdict.rho >= context.options.trustRegion.eta || attempt->isLostInRounding() ||
           attempt->walk->stop;
  });
  context.execution.forEach(std::ssize(open), [&](Index k) { tryToCorrect(context, *open[k]); });
  std::erase_if(open, hasNoTrial);
  work.fev += evaluateTrials(context, open);

  for (Attempt& attempt : attempts) {
    Walk& walk = *attempt.walk;
    work.gradients += context.objectives.termsIn(walk.verdict.sizes);
    work.hessians += attempt.proposal.hessianTerms;
    if (!walk.stop) judgeWithin(context, attempt);
    if (walk.stop) walk.cache.forgetCurvature();
  }
  work.fev += work.gradients;
  return work;
}

}  // namespace smop
