#include "core/api/smop.h"
#include "core/metrics/dominance.h"
#include "core/run/scores.h"
#include "core/solver/stationarity.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class FrontTest : public QObject {
  Q_OBJECT

 private slots:
  void refinedFrontsCoverTheKnownOnes_data() {
    QTest::addColumn<QString>("words");
    for (const char* words : {"problem=SP1", "problem=SK1", "problem=FF1", "problem=T2", "problem=POL",
                              "problem=JOS1 dimension=10", "problem=FON dimension=10"})
      QTest::newRow(words) << words;
  }

  void refinedFrontsCoverTheKnownOnes() {
    QFETCH(const QString, words);
    const RunResult result = resultOf(specOf(Task::Front, "points=400 samples=20 noise=0.01 " + words.toStdString()));
    const Extent extent = Extent::of(result.problem.knownFront);
    for (const Score& score : scoresOf(result, Execution())) {
      QCOMPARE(score.front.distinct, 400);
      VERIFY_NEAR(score.front.igd.value, 0, 2e-3);
      VERIFY_NEAR(score.front.hypervolume.value / scaledHypervolume(result.problem.knownFront, extent).value, 1, 4e-3);
    }
  }

  void scaleAndFlatDirectionsDoNotMatter_data() {
    QTest::addColumn<QString>("words");
    QTest::addColumn<double>("first");
    QTest::addColumn<double>("second");
    QTest::newRow("tiny") << "objective=1e-7*(x1^2+x2^2) objective=1e-7*((x1-1)^2+x2^2)" << 1e-7 << 1e-7;
    QTest::newRow("unlike") << "objective=1e5*(x1^2+x2^2) objective=1e-3*((x1-1)^2+x2^2)" << 1e5 << 1e-3;
    QTest::newRow("far") << "objective=((x1-700)/90)^2 objective=((x1-790)/90)^2 box=-1000,1000" << 1.0 << 1.0;
    QTest::newRow("far outside the box") << "objective=(x1-1000)^2 objective=(x1-2000)^2" << 1e6 << 1e6;
    QTest::newRow("weak end") << "objective=x1^2 objective=(x1-1)^2+(x2-0.7)^2+(x3+x2)^2" << 1.0 << 1.0;
  }

  // Each of these has the front √(f1/a) + √(f2/b) = 1.
  void scaleAndFlatDirectionsDoNotMatter() {
    QFETCH(const QString, words);
    QFETCH(const double, first);
    QFETCH(const double, second);
    const Matrix values =
        resultOf(specOf(Task::Front, "points=200 method=dmop " + words.toStdString())).methods[0].front.values;
    const Eigen::ArrayXd along = (values.row(0).array() / first).sqrt();
    QCOMPARE(values.cols(), 200);
    VERIFY_NEAR((along + (values.row(1).array() / second).sqrt().transpose() - 1).abs().maxCoeff(), 0, 1e-3);
    VERIFY_NEAR(along[0], 0, 1e-3);
    VERIFY_NEAR(along[199], 1, 1e-3);
    VERIFY_NEAR((along.tail(199) - along.head(199)).maxCoeff(), 0, 0.011);
  }

  void everyValueIsTheTrueOne_data() {
    QTest::addColumn<QString>("words");
    for (const char* words :
         {"preset=refined", "preset=paper max-rounds=3", "preset=paper model=second max-rounds=2",
          "model=first max-rounds=5", "method=smg,smop max-rounds=3 corrector-iterations=5", "group=housing:each"}) {
      QTest::newRow(words) << words;
    }
  }

  void everyValueIsTheTrueOne() {
    QFETCH(const QString, words);
    const RunSpec spec = specOf(Task::Front, "problem=synthetic points=120 " + words.toStdString());
    DatasetCache cache;
    const Problem problem = loadProblem(spec, cache, {});
    for (const MethodResult& method : resultOf(spec, 2).methods) {
      const Front& front = method.front;
      QVERIFY(front.size() > 0);
      QCOMPARE(std::ssize(nondominated(front.values, Dominance::Strict)), front.size());
      for (Index p = 0; p < front.size(); ++p) {
        const Evaluation truth =
            problem.objectives->evaluateFully(Vector(front.points.col(p)), Need::Gradients, Execution());
        VERIFY_NEAR((truth.values - front.values.col(p)).norm(), 0, 1e-13);
        VERIFY_NEAR(stationarity(truth.gradients).omega, front.omegas[p], 1e-9);
      }
    }
  }

  void thePublishedProcedureKeepsCopies() {
    for (const Score& score :
         scoresOf(resultOf(specOf(Task::Front, "problem=SP1 preset=paper samples=50")), Execution())) {
      QVERIFY(score.front.points >= 1500 && score.front.distinct < score.front.points / 4);
      VERIFY_NEAR(score.front.delta.value, 1.8, 0.2);
    }
  }

  void theSeedAloneDecidesTheNumbers() {
    for (const std::string words :
         {"problem=synthetic points=150", "problem=FF1 preset=paper samples=30 max-rounds=3 method=smop,smg",
          "objective=sin(x1) objective=(x1-2)^2 noise=0.1 samples=9 points=60", "problem=MHHM2 samples=9 points=100"}) {
      const Matrix one = resultOf(specOf(Task::Front, words), 1).methods[0].front.points;
      const Matrix many = resultOf(specOf(Task::Front, words), 5).methods[0].front.points;
      const Matrix other = resultOf(specOf(Task::Front, words + " seed=2")).methods[0].front.points;
      QVERIFY(one.cols() == many.cols() && one == many);
      QVERIFY(one.cols() != other.cols() || one != other);
    }
  }

  void aStoppedFrontIsCoarseButWhole() {
    StopSource stop;
    DatasetCache cache;
    const auto stopEarly = [&](const RunResult& sofar) {
      if (sofar.methods[0].steps() == 6) stop.request();
    };
    const RunResult result = runExperiment(specOf(Task::Front, "problem=synthetic method=dmop"), cache,
                                           {Execution(2, stop.token())}, {.onStep = stopEarly});
    QVERIFY(result.wasStopped());
    const Matrix complete =
        resultOf(specOf(Task::Front, "problem=synthetic method=dmop points=500")).methods[0].front.values;
    const Matrix& coarse = result.methods[0].front.values;
    QVERIFY(coarse.cols() < 100);
    VERIFY_NEAR(
        scaledHypervolume(coarse, Extent::of(complete)).value / scaledHypervolume(complete, Extent::of(complete)).value,
        1, 0.02);
  }

  void aFrontSaysWhyItEnded_data() {
    QTest::addColumn<QString>("words");
    QTest::addColumn<QString>("reason");
    QTest::newRow("no conflict") << "objective=(x1-1)^2 objective=2*(x1-1)^2+1" << "complete";
    QTest::newRow("rounds") << "problem=SP1 samples=5 max-rounds=2" << "rounds";
    QTest::newRow("one unbounded") << "objective=x1 objective=x1^2+x2^2" << "unbounded";
    QTest::newRow("steeply unbounded") << "objective=-exp(x1) objective=x1^2" << "unbounded";
    QTest::newRow("unbounded, as published") << "objective=x1 objective=x1+x2^2 preset=paper" << "unbounded";
    QTest::newRow("a pole") << "objective=1/x1 objective=x1^2 box=0.1,2" << "unbounded";
    QTest::newRow("deep but bounded") << "objective=x1^2-1e8 objective=(x1-1)^2 points=20" << "points";
    QTest::newRow("nowhere defined") << "objective=sqrt(-1-x1^2) objective=x1^2" << "undefined";
    QTest::newRow("partly defined") << "objective=sqrt(x1) objective=(x1-1)^2 points=100" << "points";
  }

  void aFrontSaysWhyItEnded() {
    QFETCH(const QString, words);
    QFETCH(const QString, reason);
    const RunResult result = resultOf(specOf(Task::Front, "method=dmop " + words.toStdString()));
    QCOMPARE(nameOf(result.methods[0].stop.value_or(StopReason::Request)).key, reason);
  }

  void eightObjectivesWorkUnderBothPresets() {
    std::string words = "points=150 method=smop-s";
    for (int i = 1; i <= 8; ++i) words += " objective=x1^2+x2^2+x3^2+x4^2+x5^2+x6^2+x7^2+x8^2-2*x" + std::to_string(i);
    // The Pareto set is the simplex of the unit vectors.
    const Matrix points = resultOf(specOf(Task::Front, words)).methods[0].front.points;
    QCOMPARE(points.cols(), 150);
    VERIFY_NEAR((points.colwise().sum().array() - 1).abs().maxCoeff(), 0, 1e-3);
    VERIFY_NEAR(points.rowwise().maxCoeff().minCoeff(), 1, 1e-3);
    QVERIFY(points.minCoeff() > -1e-3);
    QVERIFY(resultOf(specOf(Task::Front, words + " preset=paper")).methods[0].front.size() >= 150);
  }

  void historyStaysWithinItsBound() {
    MethodResult method{"any"};
    RoundRecord round;
    round.values = std::make_shared<Matrix>(2, 100'000);
    for (int k = 0; k < 200; ++k) method.addRound(round);
    const auto kept = std::ranges::count_if(method.rounds, [](const RoundRecord& r) { return r.values != nullptr; });
    QVERIFY(kept >= 10 && std::cmp_less_equal(kept * 1'600'000, MethodResult::kHistoryBytes));
    QVERIFY(method.rounds.back().values);
  }

  void theLibraryChecksAndSolvesARequest() {
    FrontRequest request;
    QVERIFY_THROWS_EXCEPTION(std::invalid_argument, findFront(request));
    request.dimension = 1;
    request.points = 50;
    for (const double offset : {0.0, 10.0}) {
      request.objectives.push_back({3, [offset](Index term, const Vector& x, Vector* gradient) {
                                      const double distance = x[0] - offset - static_cast<double>(term);
                                      if (gradient) (*gradient)[0] = 2 * distance;
                                      return distance * distance;
                                    }});
    }
    const ParetoFront front = findFront(request);
    QCOMPARE(front.stopReason, "points");
    VERIFY_NEAR(front.points(0, 0), 1, 1e-6);
    VERIFY_NEAR(front.points(0, 49), 11, 1e-6);
  }
};

SMOP_TEST(FrontTest)

}  // namespace smop::test

#include "front_test.moc"
