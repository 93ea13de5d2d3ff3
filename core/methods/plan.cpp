#include "core/methods/plan.h"

#include <algorithm>

#include "core/front/paper_procedure.h"
#include "core/front/refined_procedure.h"
#include "core/front/stages/stages.h"
#include "core/front/stages/stretch_fitter.h"
#include "core/solver/steps/ball_step.h"
#include "core/solver/steps/box_step.h"
#include "core/solver/steps/curvature.h"
#include "core/solver/steps/curvature_pool.h"
#include "core/solver/trust_region.h"

namespace smop {
namespace {

/// The default radii suit a start box up to this wide, and grow with a wider one.
constexpr double kUsualBoxWidth = 10;
/// A larger share of the terms would make searching on it first dearer than searching on all.
constexpr double kLargestSearchShare = 0.5;

/// With fewer terms an evaluation is so cheap that fits save nothing, and the global search can afford to do more.
constexpr Index kFewTerms = 8;
/// A smaller front is evaluated sooner than a few stretches are fitted.
constexpr Index kLeastPointsToUseFits = 256;
/// A sample's gradients are about 0.01 from the true ones, so its nodes need not be solved below that. But only a
/// convex curve can be outlined so roughly: on others, points that are not critical would hide holes.
constexpr double kToleranceOnConvexSample = 0.01 / kNodeStrictness;

/// A stand-in differs from the exact statistic by more than this leaves undone.
constexpr double kLoosenessWhenSmoothed = 100;

bool isSecondOrder(const MethodSetup& setup) {
  return setup.method->usesTrustRegion && setup.solver.trustRegion.order == ModelOrder::Second;
}

/// The steps that follow constraints also follow kinks.
bool stepsInBox(const MethodSetup& setup) {
  return setup.evaluator.shape().isConstrained() || (setup.evaluator.shape().hasKinks && isSecondOrder(setup));
}

/// Whether minimisers are unique and finite, so that they change smoothly with the weights and with the sample.
bool isStrictlyConvex(const Shape& shape) { return shape.convex && !shape.flattensOut; }

/// Whether a Hessian costs more than the iterations that borrowing one may add. With few terms most of an iteration is
/// its algebra.
bool hasDearHessians(const Evaluator& evaluator) {
  constexpr double kLeastEvaluations = 2;
  const Index terms = evaluator.shape().termCounts.front();
  return !evaluator.shape().flattensOut && terms >= kFewTerms &&
         evaluator.hessianCost(0) * static_cast<double>(evaluator.termsOfHessian(terms)) >=
             kLeastEvaluations * static_cast<double>(terms);
}

Sizes searchSample(const MethodSetup& setup) {
  const Shape& shape = setup.evaluator.shape();
  Sizes sizes = shape.termCounts;
  if (!setup.method->sizesSamples || shape.flattensOut || !shape.discrete.empty()) return sizes;
  for (Index& size : sizes) size = searchSampleSize(setup.solver.sampling, size, shape.dimension);
  for (Index i = 0; i < std::ssize(sizes); ++i) sizes[i] = setup.evaluator.sampleSize(i, sizes);
  return sizes;
}

std::shared_ptr<const CorrectionRule> chooseCorrection(const MethodSetup& setup) {
  const Shape& shape = setup.evaluator.shape();
  if (stepsInBox(setup)) return makeAugmentedChebyshevRule();
  if (isStrictlyConvex(shape) && setup.evaluator.count() == 2 && isSecondOrder(setup)) return makeWeightedSumRule();
  return makeChebyshevRule();
}

struct StageChoice {
  bool isCurve = false;
  bool isConvex = false;
  bool usesFits = false;
  bool isCheap = false;
  bool isMixed = false;

  Stages operator()(bool isOnSample) const {
    Stages stages;
    stages.push_back(makeStartsStage());
    AssignmentStages ofAssignments = isMixed ? makeAssignmentStages() : AssignmentStages();
    if (isMixed) stages.push_back(std::move(ofAssignments.early));
    stages.push_back(makeEndsStage());
    stages.push_back(makeOutlineStage());
    if (isOnSample && usesFits && isConvex) stages.push_back(makeFirstNodesStage());
    stages.push_back(makeGlobalSearchStage(isCheap));
    if (isOnSample) {
      if (isCurve) stages.push_back(makePreviewStage());
      stages.push_back(makeMoveStage());
      return stages;
    }
    const auto fitter = usesFits ? std::make_shared<StretchFitter>() : nullptr;
    if (usesFits) stages.push_back(makeFitStage(fitter));
    stages.push_back(makeFillStage(fitter));
    if (isMixed) stages.push_back(std::move(ofAssignments.last));
    return stages;
  }
};

std::function<Stages(bool)> stagesWithoutDescents(const Evaluator& evaluator) {
  return [enumerates = isEnumerable(evaluator)](bool /*isOnSample*/) {
    Stages stages;
    stages.push_back(enumerates ? makeEnumerationStage() : makeDiscreteSearchStage());
    return stages;
  };
}

}  // namespace

bool isSameAsDmop(const MethodSetup& setup) {
  return setup.method->usesTrustRegion && !setup.evaluator.shape().isStochastic() &&
         setup.evaluator.account().accounting() == Accounting::AsEvaluated;
}

std::shared_ptr<const DescentMethod> planTrustRegion(const MethodSetup& setup, SamplingRule rule) {
  const Shape& shape = setup.evaluator.shape();
  const bool samples = rule != nullptr && !isSameAsDmop(setup);
  TrustRegionParts parts{samples ? std::move(rule) : allTerms(), makeSteepestDescentStep, samples,
                         isSecondOrder(setup)};
  if (parts.isSecondOrder) {
    parts.sampleSize = forSecondOrder(std::move(parts.sampleSize), setup.solver.sampling, shape.dimension);
    parts.makeModel = makeNewtonStep;
  }
  if (stepsInBox(setup)) {
    parts.makeModel = makeBoxStep;
    parts.termsOfUnusedObjectives = 1;  // An end often lies on a bound, where another objective may be undefined.
  }
  return std::make_shared<TrustRegion>(std::move(parts));
}

SolverContext planDescents(const MethodSetup& setup, const Sizes& hessianSample) {
  const Shape& shape = setup.evaluator.shape();
  SolverContext context{setup.evaluator, setup.method->makeDescent(setup), setup.solver, setup.seed, hessianSample};
  if (!hessianSample.empty() && (isStrictlyConvex(shape) || hasDearHessians(setup.evaluator)) && isSecondOrder(setup) &&
      Curvature::storesHessians(setup.solver.trustRegion.curvature, shape.dimension))
    context.pool = std::make_shared<CurvaturePool>(setup.evaluator, hessianSample);
  return context;
}

FrontPlan planRefinedFront(const MethodSetup& setup) {
  const Shape& shape = setup.evaluator.shape();
  const bool isCurve = setup.evaluator.count() == 2;
  const Sizes sample = searchSample(setup);
  const double share = static_cast<double>(totalTerms(sample)) / static_cast<double>(totalTerms(shape.termCounts));

  SolverContext context = planDescents(setup, sample);
  // Within bounds a step is measured by each variable's range already.
  const double widening =
      stepsInBox(setup) ? 1 : std::max(1.0, (shape.startBox.high - shape.startBox.low) / kUsualBoxWidth);
  context.options.trustRegion.radius *= widening;
  context.options.trustRegion.maxRadius *= widening;
  std::optional<SolverContext> onSample;
  if (isSecondOrder(setup) && share <= kLargestSearchShare)
    onSample.emplace(context).evaluator = setup.evaluator.onSample(sample);

  StageChoice stages{.isCurve = isCurve,
                     .isConvex = shape.convex,
                     .isCheap = std::ranges::max(shape.termCounts) < kFewTerms,
                     .isMixed = !shape.discrete.empty()};
  // Fits need nodes as exact as only second-order steps make them.
  stages.usesFits = isCurve && isSecondOrder(setup) && !stages.isCheap && !shape.flattensOut && !stages.isMixed &&
                    setup.front.points >= kLeastPointsToUseFits;

  const Outline outline = shape.convex ? Outline::None : stages.usesFits ? Outline::GapsAndJumps : Outline::Gaps;
  const auto makePlanner = [isCurve, outline, hasBorders = stepsInBox(setup), seed = setup.seed](bool looksConvex) {
    return isCurve ? makeCurvePlanner(outline) : makeSurfacePlanner(seed, looksConvex && !hasBorders);
  };
  FrontOptions options = setup.front;
  if (shape.isSmoothed) options.tolerance *= kLoosenessWhenSmoothed;
  return {.options = options,
          .onAllTerms = std::move(context),
          .onSample = std::move(onSample),
          .toleranceOnSample = shape.convex && isCurve ? kToleranceOnConvexSample : options.tolerance,
          .withoutSampling = planTrustRegion(setup),
          .correction = chooseCorrection(setup),
          .usesFits = stages.usesFits,
          .makePlanner = makePlanner,
          .makeStages = shape.hasContinuousVariables() ? stages : stagesWithoutDescents(setup.evaluator)};
}

std::unique_ptr<FrontBuilder> makeDescentFront(const MethodSetup& setup) {
  return setup.front.procedure == Procedure::Paper ? makePaperProcedure(planDescents(setup), setup.front)
                                                   : makeRefinedProcedure(planRefinedFront(setup));
}

}  // namespace smop
