#include <Eigen/Cholesky>
#include "core/front/stages/stages.h"
#include "core/front/stages/stretch_fitter.h"
#include "core/methods/plan.h"
#include "core/solver/batch.h"
#include "core/solver/divergence.h"
#include "core/solver/steps/cholesky.h"
#include "core/solver/trust_region.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class PartsTest : public QObject {
  Q_OBJECT

  /// A problem in the language, with all that a part needs around it.
  struct Bench {
    explicit Bench(const std::string& text, const std::string& words = "method=dmop", const Budget& budget = {})
        : spec(statedSpec(Task::Front, text, words)),
          problem(loadProblem(spec, cache, {})),
          account(Execution(), budget) {}

    Evaluator evaluator() { return {*problem.objectives, account}; }
    MethodSetup setup() { return {spec.methods[0], evaluator(), spec.solver, spec.front, spec.seed}; }

    DatasetCache cache;
    RunSpec spec;
    Problem problem;
    Account account;
  };

  /// Always steps by the radius along the first axis, and promises a fixed decrease.
  class FixedStep final : public StepModel {
    Proposal propose(const SolverContext& /*context*/, Descent& descent, bool /*isOnAllTerms*/) override {
      return {.x = descent.x + descent.radius * Vector::Unit(descent.x.size(), 0),
              .decrease = 1,
              .criticality = 0.4,
              .radiusIfRejected = descent.radius / 4};
    }
  };

  static void exhaust(Stage& stage, FrontState& state) {
    for (int rounds = 0; stage.advance(state); ++rounds) QVERIFY(rounds < 100);
  }

  static constexpr const char* kTwoBowls = "random r ~ normal(0, 0.1)\n(x1 - r)^2 + x2^2\n(x1 - 1 - r)^2 + x2^2";

 private slots:
  void theEvaluatorCountsByPhaseAndHoldsTheBudget() {
    Bench bench(kTwoBowls, "method=dmop samples=100", {.fev = 700});
    const std::vector<Vector> two(2, Vector::Zero(2));
    bench.account.enter(Phase::Search);
    bench.evaluator().onSample({10, 20}).evaluateFully(two, Need::Values);
    bench.account.enter(Phase::Fit);
    bench.evaluator().evaluateFully(two, Need::Gradients);
    bench.evaluator().hessian(0, two[0], 7);
    bench.evaluator().observe(two);
    QVERIFY_THROWS_EXCEPTION(LimitReached, bench.evaluator().evaluateFully(two, Need::Values));
    QCOMPARE(bench.account.fevByPhase()[Phase::Search], 60);
    QCOMPARE(bench.account.fevByPhase()[Phase::Fit], 400);
    const Work work = bench.account.work();
    QVERIFY(work.fev == 460 && work.gradients == 400 && work.hessians == 7);
  }

  void theLoopGoesByItsParts() {
    Bench bench("(x1 - 2)^2\n(x1 - 2)^2 - 1");
    const auto stepsOf = [&](bool testsCriticality) {
      const TrustRegionParts parts{allTerms(), [](const auto&, const auto&) { return std::make_shared<FixedStep>(); },
                                   testsCriticality};
      Descent descent{Vector::Constant(1, -1), Scalarisation::largestOf(2)};
      std::vector<double> steps;
      runDescents({bench.evaluator(), std::make_shared<TrustRegion>(parts), {}, 1}, std::span(&descent, 1), 3,
                  [&](const Descent& sofar) { steps.insert(steps.end(), {sofar.step.rho, sofar.x[0]}); });
      return steps;
    };
    // φ is 9, 4, 0 and 16 at -1, 0, 2 and 6. A criticality of 0.4 is too little for a radius of 2.
    QCOMPARE(stepsOf(false), std::vector<double>({5, 0, 4, 2, -16, 2}));
    QCOMPARE(stepsOf(true), std::vector<double>({5, 0, 4, 0, 1.75, 0.5}));
  }

  void theBlockedCholeskyAgreesWithEigens() {
    Random random(41, Stream::Noise);
    for (const Index n : {1, 5, 32, 33, 64, 101}) {
      const Matrix root = randomMatrix(random, n, n);
      const Matrix first = root * root.transpose();
      const Matrix second = root.transpose() * root;
      const Vector v = randomMatrix(random, n, 1);
      const Cholesky factor({.parts = {{2, &first}, {0.5, &second}}, .shift = 0.1}, Execution());
      QVERIFY(factor.isPositiveDefinite());
      const Matrix sum = 2 * first + 0.5 * second + 0.1 * Matrix::Identity(n, n);
      VERIFY_NEAR((factor.solve(v) - sum.llt().solve(v)).norm(), 0, 1e-10);
      Matrix indefinite = sum;
      indefinite(n - 1, n - 1) = -1;
      QVERIFY(!Cholesky({.parts = {{1, &indefinite}}}, Execution()).isPositiveDefinite());
    }
  }

  void aPoleIsToldFromAHugeValue() {
    const auto poleOf = [](const std::string& text) {
      Bench bench(text + "\nx1^2");
      const std::vector x{Vector(Vector::Constant(1, 1e-10))};
      return objectiveWithPoleAt(bench.evaluator(), x[0], bench.evaluator().observe(x)[0].values).has_value();
    };
    QVERIFY(poleOf("-1/x1^2") && poleOf("1/x1"));
    QVERIFY(!poleOf("1/x1^2") && !poleOf("1/x1^2 - 1e9") && !poleOf("x1 - 1e9") && !poleOf("subject to x1 >= 0\n1/x1"));
  }

  void theStartsFindBothEndsAndSeeConvexity() {
    for (const auto& [text, isConvex] :
         {std::pair("x1^2\n(x1 - 1)^2", true), std::pair("-exp(-x1^2)\n(x1 - 1)^2", false)}) {
      Bench bench(text);
      FrontProgress progress;
      FrontState state(planRefinedFront(bench.setup()), progress);
      exhaust(*makeStartsStage(), state);
      VERIFY_NEAR(state.front().front().x[0], 0, 1e-6);
      VERIFY_NEAR(state.front().back().x[0], 1, 1e-6);
      QCOMPARE(state.looksConvex, isConvex);
      QCOMPARE(state.search.isOpen(), !isConvex);
    }
  }

  void theEndsStageImprovesAWeakEnd() {
    Bench bench("x1^2\n(x1 - 1)^2 + (x2 - 3)^2");
    FrontProgress progress;
    FrontState state(planRefinedFront(bench.setup()), progress);
    state.add(state.corrector().evaluate({Vector(Eigen::Vector2d(0, 0)), Vector(Eigen::Vector2d(1, 3))}));
    exhaust(*makeEndsStage(), state);
    VERIFY_NEAR(state.front().front().values[1], 1, 1e-3);
  }

  void outlineAndFillEachDoTheirPart() {
    Bench bench("x1^2\n(x1 - 1)^2", "method=dmop points=101");
    FrontProgress progress;
    FrontState state(planRefinedFront(bench.setup()), progress);
    state.search = {};
    state.add(state.corrector().evaluate({Vector::Zero(1), Vector::Ones(1)}));
    exhaust(*makeOutlineStage(), state);
    QVERIFY(state.front().size() >= 9 && state.front().size() <= 17);
    exhaust(*makeFillStage(nullptr), state);
    QCOMPARE(state.front().size(), 101U);
    // Equal steps in f1 - f2 = 2x - 1 are equal steps in x.
    for (int p = 0; p <= 100; ++p) VERIFY_NEAR(state.front()[p].x[0], p / 100.0, 1e-6);
  }

  void theSearchLeavesALocalFront() {
    Bench bench("variable a, b in [0, 4]\na\n4 - a + cos(5 * b) + b / 10", "method=dmop points=50");
    FrontProgress progress;
    FrontState state(planRefinedFront(bench.setup()), progress);
    const double inLastDip = (5 * std::numbers::pi - std::asin(0.02)) / 5;
    state.add(
        state.corrector().evaluate({Vector(Eigen::Vector2d(0, inLastDip)), Vector(Eigen::Vector2d(4, inLastDip))}));
    exhaust(*makeGlobalSearchStage(false), state);
    for (const FrontPoint& point : state.front())
      VERIFY_NEAR(point.x[1], (std::numbers::pi - std::asin(0.02)) / 5, 1e-4);
  }

  void theMoveMakesASamplesFrontTrue() {
    Bench bench(kTwoBowls, "method=smop-s");
    FrontProgress progress;
    FrontState state(planRefinedFront(bench.setup()), progress);
    exhaust(*makeStartsStage(), state);
    const auto omegaAtEnd = [&] {
      return bench.evaluator().observe(std::vector{state.front()[0].x})[0].gradients.col(0).norm();
    };
    QVERIFY(state.isOnSample() && progress.points.empty() && omegaAtEnd() > 1e-4);
    QVERIFY(makeMoveStage()->advance(state));
    QVERIFY(!state.isOnSample() && omegaAtEnd() < 1e-6);
  }

  void theFitNeedsFewEvaluations() {
    Bench bench(kTwoBowls);
    FrontProgress progress;
    FrontState state(planRefinedFront(bench.setup()), progress);
    exhaust(*makeStartsStage(), state);
    const std::int64_t before = bench.account.work().fev;
    const auto fitter = std::make_shared<StretchFitter>();
    exhaust(*makeFitStage(fitter), state);
    exhaust(*makeFillStage(fitter), state);
    QCOMPARE(std::ranges::count(state.front(), true, &FrontPoint::isFitted), 1498);
    QVERIFY(bench.account.work().fev - before < 30'000);
  }

  void dearHessiansAreSharedWithinConstraints() {
    const std::string text =
        "variable x[1..20] in [0, 3]\nrandom r ~ normal(0, 0.1)\n"
        "sum(cosh(x[i] - r - k * i / 10) for i in 1..20) for k in 0..1\nsubject to sum(x) <= 12";
    const auto hessiansOf = [&](bool shares) {
      Bench bench(text, "method=dmop samples=40 points=200 starts=1");
      FrontPlan plan = planRefinedFront(bench.setup());
      if (!shares) plan.onAllTerms.pool = nullptr;
      FrontProgress progress;
      FrontState state(std::move(plan), progress);
      exhaust(*makeStartsStage(), state);
      exhaust(*makeFillStage(nullptr), state);
      const bool isRight = state.front().size() == 200 && omegasOfNonStationary(state.front(), 1e-5).empty();
      return isRight ? static_cast<double>(bench.account.work().hessians) : kUndefined;
    };
    QVERIFY(2 * hessiansOf(true) < hessiansOf(false));
  }
};

SMOP_TEST(PartsTest)

}  // namespace smop::test

#include "parts_test.moc"
