#include <atomic>
#include "core/methods/plan.h"
#include "core/problem/feasibility.h"
#include "core/problem/termwise_objectives.h"
#include "core/run/verdict.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class LimitsTest : public QObject {
  Q_OBJECT

  /// Whether each point is feasible, and has the values that it states.
  static bool isTrue(const RunResult& result, const Front& front) {
    DatasetCache cache;
    const Problem problem = loadProblem(result.spec, cache, {});
    return std::ranges::all_of(indices(front.size()), [&](Index p) {
      const Evaluation at =
          problem.objectives->evaluateFully(Vector(front.points.col(p)), Need::Gradients, Execution());
      return isFeasible(problem.objectives->shape(), at) && at.values.isApprox(front.values.col(p), 1e-8);
    });
  }

  static std::string remarksOf(const std::string& text, const std::string& words) {
    return join(resultOf(statedSpec(Task::Front, text, "method=dmop " + words)).methods[0].remarks(), " ");
  }

 private slots:
  void aLimitOnFevIsKept_data() {
    QTest::addColumn<QString>("words");
    QTest::addColumn<int>("limit");
    for (const int limit : {3000, 20'000, 90'000}) {
      QTest::addRow("FF1 %d", limit) << "problem=FF1 samples=200 method=smop-s,dmop,nsga2,smg" << limit;
      QTest::addRow("data %d", limit) << "problem=synthetic method=smop-s,dmop" << 4 * limit;
      QTest::addRow("surface %d", limit) << "problem=DTLZ2 method=dmop" << limit / 3;
      QTest::addRow("truss %d", limit) << "problem=robust-truss samples=100 method=smop-s,dmop,nsga2" << 2 * limit;
    }
  }

  void aLimitOnFevIsKept() {
    QFETCH(const QString, words);
    QFETCH(const int, limit);
    const RunResult result = resultOf(specOf(Task::Front, words.toStdString() + " max-fev=" + std::to_string(limit)));
    for (const MethodResult& method : result.methods) {
      QVERIFY2(method.work().fev <= limit && method.work().fev > limit / 2, method.name.c_str());
      QVERIFY2(method.front.size() > 0 && isTrue(result, method.front), method.name.c_str());
      QVERIFY(!method.rounds.back().estimate && method.rounds.back().points == method.front.size());
      QVERIFY(method.stop == StopReason::Evaluations || method.front.size() == 1500);
    }
  }

  void theSmallestBudgetStillGivesOnePoint() {
    for (const MethodResult& method :
         resultOf(specOf(Task::Front, "problem=SP1 max-fev=1 method=smop-s,dmop,nsga2")).methods) {
      QCOMPARE(method.front.size(), 1);
      QCOMPARE(method.work().fev, 1000);
    }
  }

  void aSingleRunEndsInsideAnIteration() {
    for (const MethodResult& method : resultOf(specOf(Task::Solve, "problem=synthetic max-fev=9000")).methods) {
      QVERIFY(method.stop == StopReason::Evaluations && method.work().fev <= 9000 && method.front.size() == 1);
      QCOMPARE(method.trace.back().step.sizes.size(), 2U);
    }
  }

  void aLimitIsNotTakenForInfeasibility() {
    const MethodResult method = resultOf(specOf(Task::Solve, "problem=beam method=dmop max-fev=10")).methods[0];
    QVERIFY(method.stop == StopReason::Evaluations && method.front.size() == 0);
    VERIFY_CONTAINS(method.outcome(), "limit on FEV before it had a feasible point");
  }

  void aSmallBudgetGoesIntoTheFront() {
    for (const Score& score : scoresOf(resultOf(specOf(Task::Front, "problem=SP1 max-fev=25000")), Execution()))
      QVERIFY2(score.front.hypervolume.value > 0.85, score.name.c_str());
  }

  void aDeadlineEndsTheFirstRound() {
    const MethodResult method = resultOf(specOf(Task::Front, "problem=ZDT4 method=dmop max-seconds=1e-9")).methods[0];
    QVERIFY(method.stop == StopReason::Time && method.rounds.size() == 1);
    VERIFY_CONTAINS(join(method.remarks(), " "), "The limit on time cut the search short");
    for (const MethodResult& any :
         resultOf(specOf(Task::Front, "problem=SP1 method=smop-s,dmop,nsga2 max-seconds=1e-9")).methods)
      QVERIFY2(any.front.size() > 0 && any.front.omegas.allFinite(), any.name.c_str());
  }

  void aStopInsideARoundKeepsItsPointsAndItsCost() {
    for (const char* key : {"smop-s", "dmop", "nsga2"}) {
      StopSource stop;
      std::atomic<Index> calls = 0;
      const auto source = [&](Index i) -> TermFunction {
        return [&, i](Index term, const Vector& x, Vector* gradient) {
          if (++calls == 15'000) stop.request();
          const double distance = x[0] - 3 * static_cast<double>(i) - std::sin(static_cast<double>(term));
          if (gradient) (*gradient)[0] = std::sinh(distance);
          return std::cosh(distance);
        };
      };
      const TermwiseObjectives objectives({1, {100, 100}, {-5, 5}}, source, 10);
      Account account(Execution(1, stop.token()));
      const Method method = Method::named(key);
      const auto builder = method->makeFront(
          {method, {objectives, account}, SolverOptions::secondOrder(), {.procedure = Procedure::Refined}});
      QVERIFY_THROWS_EXCEPTION(Cancelled, builder->advance());
      const RoundRecord last = builder->conclude().value_or(RoundRecord());
      QVERIFY2(last.round == 1 && last.points >= 2 && last.work.fev >= 14'000, key);
      QCOMPARE(builder->takeFront().size(), last.points);
    }
  }

  void aSearchThatIsCutShortSaysSoAndLeavesRoomToFill() {
    const MethodResult cut =
        resultOf(specOf(Task::Front, "problem=ZDT4 method=dmop points=200 max-fev=16000")).methods[0];
    VERIFY_CONTAINS(join(cut.remarks(), " "), "The limit on FEV cut the search short");
    QCOMPARE(cut.front.size(), 200);
    const std::string dips =
        "variable t in [0, 1]\nvariable x[1..4] in [-5, 5]\nt\n1 - t^2 + sum((x[i] - i)^2 - 10 * cos(13 * (x[i] - i)) "
        "for i in 1..4)";
    const auto rounds = resultOf(statedSpec(Task::Front, dips, "method=dmop points=50")).methods[0].rounds;
    const auto firstPass = std::ranges::find(rounds, Phase::Search, &RoundRecord::phase) - rounds.begin() + 1;
    QCOMPARE(remarksOf(dips, "points=50 max-rounds=" + std::to_string(2 * firstPass)),
             "The limit on rounds cut the search short, so a better front or a piece may be missing. "
             "The search was still making discoveries when it ended, so there may be more.");
    QVERIFY(resultOf(specOf(Task::Front, "problem=ZDT4 method=dmop points=200")).methods[0].remarks().empty());
  }

  void pointsThatAreNotStationaryAreCounted() {
    // A step sees no kink in a choice. On this one either side has a slope of 5 across it, so ω cannot fall.
    const std::string kinked =
        "variable a, b in [0, 1]\nlet v = b > 0.3141 ? b - 0.3141 : 0.3141 - b\na + 5 * v\n1 - a + 5 * v";
    const Front front = frontOf(kinked, "points=40");
    QVERIFY(front.caveats.nonStationary > 0);
    QCOMPARE(front.caveats.nonStationary, (front.omegas.array() > 0.01).count());
    VERIFY_CONTAINS(remarksOf(kinked, "points=40"), " of 40 points are not stationary, with a median ω of 5.");
    QCOMPARE(remarksOf("1e9 * (x1^4 + x2^2)\n1e9 * ((x1 - 1)^2 + (x2 - 1)^4)", "points=40"), "");
  }

  void plateausAreNotCalledComplete() {
    const MethodResult method =
        resultOf(statedSpec(Task::Front, "variable a in [0, 9]\nrint(a)\n(rint(a) - 9)^2", "method=dmop")).methods[0];
    QVERIFY(method.stop == StopReason::Exhausted);
  }
};

SMOP_TEST(LimitsTest)

}  // namespace smop::test

#include "limits_test.moc"
