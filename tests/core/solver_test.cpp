#include "core/loss/group_losses.h"
#include "core/methods/plan.h"
#include "core/solver/sampling.h"
#include "core/solver/single_run.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class SolverTest : public QObject {
  Q_OBJECT

 private slots:
  void sampleSizesMatchCasesWorkedOnPaper() {
    QCOMPARE(probabilisticSampling({})({700, 0, 1}), 7);
    QCOMPARE(probabilisticSampling({})({700, 0, 0.5}), 112);
    QCOMPARE(probabilisticSampling({})({87, 0, 8}), 2);
    // α₁ = 0.1, so 7 (1 + √(8 ln(1/0.9)))² = 25.75.
    QCOMPARE(probabilisticSampling({})({700, 1, 1}), 26);
    // 1 - α has rounded to 0 long before: 10⁴ (1 + √(8 (ln 2 - 10⁴ ln 0.99)))² / 4⁴ = 33885.9.
    QCOMPARE(probabilisticSampling({})({1'000'000, 10'000, 4}), 33'886);
    QCOMPARE(logarithmicSampling({})({1600, 9, 2}), 16);
    QCOMPARE(logarithmicSampling({})({1600, 9, 0.5}), 400);
    QCOMPARE(logarithmicSampling({})({183, 9, 0.25}), 92);
    QCOMPARE(logarithmicSampling({})({1600, 9, 1e-4}), 1600);
    QCOMPARE(logarithmicSampling({})({1, 0, 1}), 1);
    QCOMPARE(allTerms()({1600, 0, 1}), 1600);
    QCOMPARE(smgBatchSize({}, 900, 0), 5);
    QCOMPARE(smgBatchSize({}, 900, 100), 14);
    QCOMPARE(smgBatchSize({}, 900, 200'000), 300);
  }

  void thePapersTraceFollowsAlgorithmOne() {
    const RunResult result =
        resultOf(specOf(Task::Solve, "problem=synthetic preset=paper method=smop,smop-s,dmop max-iterations=120"));
    const std::array rules{probabilisticSampling({}), logarithmicSampling({}), allTerms()};
    for (std::size_t m = 0; m < result.methods.size(); ++m) {
      const Method method = result.spec.methods[m];
      double radius = 1;
      std::int64_t fev = 0;
      for (const IterationRecord& row : result.methods[m].trace) {
        const StepRecord& step = row.step;
        QCOMPARE(step.radius, radius);
        QCOMPARE(step.accepted,
                 step.rho >= 0.25 && (method == Method::named("dmop") || step.omegaModel > 0.25 * radius));
        for (const Index i : {0, 1}) QCOMPARE(step.sizes[i], rules[m]({result.problem.termCounts[i], row.k, radius}));
        fev += 2 * (step.sizes[0] + step.sizes[1]);
        QCOMPARE(row.work.fev, fev);
        radius = step.accepted ? std::min(8.0, 2 * radius) : std::max(1e-4, radius / 2);
      }
      QVERIFY(result.methods[m].front.omegas[0] < 0.02);
    }
  }

  void secondOrderConvergesInEveryForm_data() {
    QTest::addColumn<int>("features");
    QTest::addColumn<CurvatureForm>("form");
    QTest::newRow("direct") << 10 << CurvatureForm::Automatic;
    QTest::newRow("stored, in a subspace") << 70 << CurvatureForm::Automatic;
    QTest::newRow("products") << 70 << CurvatureForm::Products;
  }

  void secondOrderConvergesInEveryForm() {
    QFETCH(const int, features);
    QFETCH(const CurvatureForm, form);
    Random random(9, Stream::Noise);
    const GroupLosses losses(randomDataset(random, {1500, 400}, features, 0.3), 1e-3, 1, Storage::Automatic,
                             Execution());
    SolverOptions options = SolverOptions::secondOrder();
    options.trustRegion.curvature = form;
    for (const Method method : {Method::named("smop"), Method::named("smop-s"), Method::named("dmop")}) {
      Account account(Execution(2));
      SingleRun run(planDescents({method, {losses, account}, options}), {.maxIterations = 30});
      Index sampled = 0;
      while (!run.stopReason()) {
        const Index size = run.advance().step.sizes[0];
        QVERIFY(size >= std::exchange(sampled, size));
      }
      QVERIFY(run.stopReason() == StopReason::Tolerance);
      QVERIFY(run.solution().omega <= 1e-6);
    }
  }

  void backtrackingNeverRaisesAnObjective() {
    const MethodResult smg =
        resultOf(specOf(Task::Solve, "problem=synthetic method=smg preset=paper max-iterations=60")).methods[0];
    for (std::size_t k = 1; k < smg.trace.size(); ++k) {
      QVERIFY((smg.trace[k].values.array() <= smg.trace[k - 1].values.array() + 1e-15).all());
      // The values at x, and one trial for each halving from 1.
      QCOMPARE(smg.trace[k].work.fev - smg.trace[k - 1].work.fev,
               4000 * (2 - std::lround(std::log2(smg.trace[k].step.radius))));
    }
    QVERIFY(smg.front.omegas[0] < smg.trace[0].omega / 3);
  }

  void theScheduleHalvesItsStep() {
    const MethodResult smg =
        resultOf(
            specOf(Task::Solve, "problem=SP1 method=smg smg-rule=schedule tolerance=0 max-iterations=401 start=-2"))
            .methods[0];
    QCOMPARE(smg.trace[399].step.radius, 0.3);
    QCOMPARE(smg.trace[400].step.radius, 0.15);
    QVERIFY(smg.front.omegas[0] < 0.05);
  }

  void aRunSaysWhyItStopped_data() {
    QTest::addColumn<QString>("words");
    QTest::addColumn<QString>("reason");
    QTest::newRow("tolerance") << "problem=SP1" << "tolerance";
    QTest::newRow("iterations") << "problem=SP1 max-iterations=1" << "iterations";
    QTest::newRow("fev") << "problem=SP1 max-fev=1" << "fev";
    QTest::newRow("time") << "problem=SP1 max-seconds=1e-12" << "time";
    QTest::newRow("stalled") << "problem=synthetic tolerance=0" << "stalled";
    QTest::newRow("unbounded") << "objective=x1+x2^2 objective=2*x1" << "unbounded";
    QTest::newRow("undefined") << "objective=log(x1-1) objective=x1^2" << "undefined";
  }

  void aRunSaysWhyItStopped() {
    QFETCH(const QString, words);
    QFETCH(const QString, reason);
    const RunResult result = resultOf(specOf(Task::Solve, "method=dmop " + words.toStdString()));
    QCOMPARE(nameOf(result.methods[0].stop.value_or(StopReason::Request)).key, reason);
  }

  void aStepIntoTheUndefinedIsRejected() {
    const MethodResult run =
        resultOf(
            specOf(Task::Solve, "objective=x1-log(x1)/10 objective=x1-log(x1)/5 start=0.5 preset=paper method=dmop"))
            .methods[0];
    QVERIFY(!run.trace[0].step.accepted && std::isnan(run.trace[0].step.rho));
    QVERIFY(run.front.points(0, 0) >= 0.1 && run.front.points(0, 0) <= 0.2001);
  }
};

SMOP_TEST(SolverTest)

}  // namespace smop::test

#include "solver_test.moc"
