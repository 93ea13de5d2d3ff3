#include "core/metrics/dominance.h"
#include "core/metrics/point_tree.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class SearchTest : public QObject {
  Q_OBJECT

 private slots:
  void theTreeAgreesWithBruteForce() {
    Random random(31, Stream::Noise);
    for (const Index q : {1, 3, 6}) {
      const Matrix points = (3 * randomMatrix(random, q, 300)).array().round();  // With ties and copies.
      PointTree tree(points.leftCols(100));
      for (Index p = 100; p < points.cols(); ++p) tree.add(points.col(p));
      for (int trial = 0; trial < 30; ++trial) {
        const Vector at = 3 * randomMatrix(random, q, 1);
        const Matrix offsets = points.colwise() - at;
        Vector distances = offsets.colwise().norm();
        const double shortfall = offsets.cwiseMax(0).colwise().norm().minCoeff();
        const double fifth = distances[tree.nearest(at, 5).back()];
        std::ranges::sort(distances);
        QCOMPARE(tree.distanceTo(at), distances[0]);
        QCOMPARE(fifth, distances[4]);
        QCOMPARE(tree.shortfallFrom(at), shortfall);
        QCOMPARE(tree.fallsShortOf(at, 1), shortfall >= 1);
        QCOMPARE(tree.anyAtOrBelow(at, [](Index) { return true; }), shortfall == 0);
      }
    }
  }

  void theBestOfManyLocalFrontsIsFound_data() {
    QTest::addColumn<QString>("dips");
    QTest::newRow("along the axes") << "let z[i] = x[i] - 3 * sin(i) for i in 1..4";
    QTest::newRow("across them") << "let z[i] = i > 2 ? x[i] : x[1] - 1.3 + (2 * i - 3) * (x[2] + 2.1) for i in 1..4";
  }

  void theBestOfManyLocalFrontsIsFound() {
    QFETCH(const QString, dips);
    const std::string text = "variable t in [0, 1]\nvariable x[1..4] in [-5, 5]\n" + dips.toStdString() +
                             "\nlet g = sum(10 + z[i]^2 - 10 * cos(4 * pi * z[i]) for i in 1..4)\nt\n1 - t^2 + g";
    const auto excess = [&](const std::string& words) {
      const Matrix values = frontOf(text, "points=50 " + words).values;
      return (values.row(1).array() - 1 + values.row(0).array().square()).maxCoeff();
    };
    VERIFY_NEAR(excess(""), 0, 1e-8);
    QVERIFY(excess("global-passes=0") > 0.1);
  }

  void aSmallFarPieceIsFoundWithoutBounds() {
    // The well holds the least f2, and is too narrow for a descent to feel from afar.
    const Front front = frontOf("log(1 + (x1 + 1)^2) + x2^2\n(x1 + 0.5)^2 + x2^2 - 9 * exp(-((x1 - 1.6) / 0.01)^2)",
                                "points=100 starts=6");
    VERIFY_NEAR(front.values.row(1).minCoeff(), 2.1 * 2.1 - 9, 1e-3);
  }

  void aConvexProblemDoesNotPayForTheSearch() {
    for (const char* text : {"x1^2 + x2^2\nexp(x1) + (x2 - 1)^4",
                             "variable a, b in [0, 2]\na\nb\nsubject to (a - 1)^2 + (b - 1)^2 <= 1"}) {
      const auto cost = [&](const std::string& words) {
        return resultOf(statedSpec(Task::Front, text, "method=dmop points=100 " + words)).methods[0].work().fev;
      };
      QCOMPARE(cost(""), cost("global-passes=0"));
    }
  }

  void theSearchLeavesHalfOfABudget() {
    QCOMPARE(resultOf(specOf(Task::Front, "problem=ZDT2 method=dmop points=100 global-passes=50 max-rounds=24"))
                 .methods[0]
                 .front.size(),
             100);
  }

  void aSurfaceIsCoveredEvenly() {
    const Matrix points =
        frontOf("variable x[1..3]\nx[i] for i in 1..3\nsubject to sum(x[i]^2 for i in 1..3) <= 1", "points=400").values;
    QCOMPARE(std::ssize(nondominated(points, Dominance::Distinct)), 400);
    Random random(32, Stream::Noise);
    const Matrix probes = -randomMatrix(random, 3, 300).cwiseAbs().colwise().normalized();
    // 400 discs that cover an eighth of a sphere have a radius of at least 0.035.
    for (const auto probe : probes.colwise())
      VERIFY_NEAR((points.colwise() - probe).colwise().norm().minCoeff(), 0, 0.11);
  }

  void threadsChangeNothing() {
    for (const char* words :
         {"problem=DTLZ7 points=150 method=dmop", "problem=robust-truss points=40 samples=200 method=smop-s"}) {
      const Matrix one = resultOf(specOf(Task::Front, words), 1).methods[0].front.points;
      const Matrix many = resultOf(specOf(Task::Front, words), 4).methods[0].front.points;
      QVERIFY(one.cols() == many.cols() && one == many);
    }
  }
};

SMOP_TEST(SearchTest)

}  // namespace smop::test

#include "search_test.moc"
