#include "core/io/workspace.h"
#include "core/run/assessment.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class RealDataTest : public QObject {
  Q_OBJECT

 private slots:
  void initTestCase() {
    if (!QFileInfo::exists(qEnvironmentVariable("SMOP_DATA_DIR") + "/german.numer"))
      QSKIP("SMOP_DATA_DIR does not name the folder with the data sets");
  }

  void referenceValuesAreMet_data() {
    QTest::addColumn<QString>("name");
    // The rows, least loss, pooled loss and pooled count of correct rows of each group; DMOP's first k with ω < 0.01.
    QTest::addColumn<QList<double>>("facts");
    QTest::newRow("heart") << "heart" << QList<double>{183, 87, 0.38102, 0.17523, 0.388334, 0.233815, 149, 80, 38};
    QTest::newRow("australian") << "australian"
                                << QList<double>{468, 222, 0.34557, 0.24561, 0.349807, 0.274811, 401, 202, 30};
    QTest::newRow("german") << "german" << QList<double>{630, 370, 0.43462, 0.49341, 0.443333, 0.515803, 503, 282, 53};
    QTest::newRow("svmguide3") << "svmguide3"
                               << QList<double>{1182, 61, 0.41261, 0.19573, 0.419392, 1.009373, 988, 32, 24};
  }

  void referenceValuesAreMet() {
    QFETCH(const QString, name);
    QFETCH(const QList<double>, facts);
    const std::string problem = "dataset=" + name.toStdString();
    RunResult fronts = resultOf(specOf(Task::Front, problem + " points=50"));
    DatasetCache cache;
    assess(fronts, cache, {});
    const MethodResult& pooled = methodOf(fronts, {PointRef::kPooled});
    for (const Index g : {0, 1}) {
      QCOMPARE(static_cast<double>(fronts.problem.termCounts[g]), facts[g]);
      VERIFY_NEAR(fronts.methods[0].front.values.row(g).minCoeff(), facts[2 + g], 1e-5);
      VERIFY_NEAR(pooled.front.values(g, 0), facts[4 + g], 1e-6);
      QCOMPARE(pooled.training[0].groups[g].correct(), facts[6 + g]);
    }
    const RunResult published =
        resultOf(specOf(Task::Solve, problem + " method=smop,smop-s,dmop preset=paper tolerance=0.01"));
    for (const MethodResult& method : published.methods) QVERIFY(method.stop == StopReason::Tolerance);
    QCOMPARE(static_cast<double>(published.methods[2].trace.back().k), facts[8]);
    for (const MethodResult& method :
         resultOf(specOf(Task::Solve, problem + " method=smop,smop-s,dmop max-iterations=30")).methods)
      QVERIFY(method.front.omegas[0] <= 1e-6);
  }

  void bothEndsMoveToAllRowsAtOnce() {
    // With these seeds an end is dominated on the sample.
    for (const std::string seed : {"1", "2", "5"}) {
      RunSpec spec = specOf(Task::Front, "group=sex method=smop-s seed=" + seed);
      spec.problem.data.path = qgetenv("SMOP_DATA_DIR").toStdString() + "/adult.data";
      const MethodResult method = resultOf(spec).methods[0];
      const auto moved = std::ranges::find_if(method.rounds, [](const RoundRecord& round) { return round.points > 0; });
      for (const Index i : {0, 1})
        VERIFY_NEAR(moved->values->row(i).minCoeff(), method.front.values.row(i).minCoeff(), 1e-7);
    }
  }

  void adultNeedsNoMoreThanAGroup() {
    RunSpec spec = specOf(Task::Front, "group=sex");
    spec.problem.data.path = qgetenv("SMOP_DATA_DIR").toStdString() + "/adult.data";
    spec.problem.data.testPath = qgetenv("SMOP_DATA_DIR").toStdString() + "/adult.test";
    const ProblemInfo info = describeDataset(*DatasetCache().get(spec, {}));
    QCOMPARE(info.termCounts, Sizes({21'790, 10'771}));
    QCOMPARE(info.heldOutRows, 16'281);
    QCOMPARE(info.features->encoding.positive, ">50K");
    VERIFY_CONTAINS(join(info.notices, " "), "Filled missing values in 2,399 rows");
  }

  // At its start this gap is all but 0, which once made the pooled model look like an end that had run off.
  void aFrontAgainstAGapReachesThePooledModel() {
    RunSpec spec = specOf(Task::Front,
                          "where=race=White,Black group=race keep=age,education,occupation,hours-per-week "
                          "balance=yes hold-out=0.3 trade-off=parity method=dmop points=10");
    spec.problem.data.path = qgetenv("SMOP_DATA_DIR").toStdString() + "/adult.data";
    RunResult result = resultOf(spec);
    DatasetCache cache;
    assess(result, cache, {});
    QCOMPARE(result.methods[0].front.size(), 10);
    VERIFY_NEAR(result.methods[0].front.values(0, 0), methodOf(result, {PointRef::kPooled}).front.values(0, 0), 1e-6);
  }
};

SMOP_TEST(RealDataTest)

}  // namespace smop::test

#include "real_data_test.moc"
