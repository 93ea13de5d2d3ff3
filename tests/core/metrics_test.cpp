#include "core/metrics/metrics.h"
#include "core/metrics/dominance.h"
#include "core/metrics/hypervolume.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class MetricsTest : public QObject {
  Q_OBJECT

 private slots:
  void dominanceMatchesBruteForce() {
    Random random(10, Stream::Noise);
    for (int trial = 0; trial < 400; ++trial) {
      Matrix values = randomMatrix(random, 1 + trial % 4, 1 + random.below(30)).array().round();  // Full of ties.
      if (trial % 5 == 0) values(0, 0) = kUndefined;
      for (const Dominance rule : {Dominance::Strict, Dominance::Pareto, Dominance::Distinct}) {
        std::vector<Index> expected;
        for (Index b = 0; b < values.cols(); ++b) {
          bool survives = values.col(b).allFinite();
          for (Index a = 0; a < values.cols(); ++a) {
            const auto better = (values.col(a).array() < values.col(b).array()).count();
            const bool noWorse = (values.col(a).array() <= values.col(b).array()).all();
            if (rule == Dominance::Strict ? better == values.rows()
                                          : noWorse && (better > 0 || (rule == Dominance::Distinct && a < b)))
              survives = false;
          }
          if (survives) expected.push_back(b);
        }
        std::vector<Index> found = nondominated(values, rule);
        std::ranges::sort(found);
        QCOMPARE(found, expected);
      }
    }
  }

  void hypervolumeMatchesCountedCells() {
    Random random(11, Stream::Noise);
    for (int trial = 0; trial < 80; ++trial) {
      const Index q = 2 + trial % 4;
      Matrix values(q, 1 + random.below(25));
      for (double& value : values.reshaped()) value = static_cast<double>(random.below(6));
      double cells = 0;
      for (Index cell = 0; cell < std::lround(std::pow(5, q)); ++cell) {
        Vector corner(q);
        for (Index i = 0, rest = cell; i < q; ++i, rest /= 5) corner[i] = static_cast<double>(rest % 5);
        cells += (values.colwise() - corner).colwise().maxCoeff().minCoeff() <= 0 ? 1 : 0;
      }
      const Volume volume = hypervolume(values, Vector::Constant(q, 5));
      VERIFY_NEAR(volume.value, cells, 1e-9);
      QCOMPARE(volume.error, 0);
    }
  }

  void hypervolumeOfTheCornersIsExactUpTo64Objectives() {
    for (const Index q : {15, 64}) {
      const Volume volume = hypervolume(Matrix::Identity(q, q), Vector::Constant(q, 1.1));
      VERIFY_NEAR(volume.value / (std::pow(1.1, q) - 1), 1, 1e-12);
    }
  }

  void anEstimateOfHypervolumeIsWithinItsError() {
    Random random(12, Stream::Noise);
    int covered = 0;
    for (int trial = 0; trial < 60; ++trial) {
      const Index q = std::array{5, 12, 64}.at(trial % 3);
      // Fronts that bulge, whose boxes are thin, and fronts that fill nearly all of the cube.
      const Matrix sphere = randomMatrix(random, q, q > 5 ? 9 : 60).cwiseAbs().colwise().normalized();
      const Matrix values = trial % 2 == 0 ? sphere : Matrix(1 - sphere.array());
      const Vector corner = Vector::Constant(q, 1.1);
      const Volume exact = hypervolume(values, corner);
      const Volume estimate = hypervolume(values, corner, 0);
      QVERIFY(exact.error == 0 && estimate.error > 0);
      VERIFY_NEAR(estimate.error / exact.value, 0, 0.25);
      QVERIFY(std::abs(estimate.value - exact.value) < 2 * estimate.error);
      covered += std::abs(estimate.value - exact.value) <= estimate.error ? 1 : 0;
    }
    QVERIFY(covered >= 54);
  }

  void twoFrontsWorkedOnPaper() {
    const Matrix a{{0, 1, 4}, {4, 1, 0}};
    const Matrix b{{2, 2, 3}, {2, 2, 0.5}};
    const Comparison comparison = compareFronts(std::array{&a, &b}, {}, Execution());
    const FrontMetrics& first = comparison.fronts[0];
    const FrontMetrics& second = comparison.fronts[1];
    QCOMPARE(first.purity.value, 1.0);
    QCOMPARE(second.purity.value, 1.0 / 3);
    QCOMPARE(second.dominated, std::vector<bool>({true, true, false}));
    QCOMPARE(second.distinct, 2);
    QCOMPARE(first.gamma.value, 3.0);
    QCOMPARE(first.delta.value, 0.5);   // Gaps of 1 and 3, and no distance to the ends.
    QCOMPARE(second.delta.value, 1.0);  // In f1: (2 + 1 + 0.5 + 0.5) / (2 + 1 + 1).
    QCOMPARE(first.hypervolume.value, 0.25 * 0.1 + 0.75 * 0.85 + 0.1 * 1.1);
    QCOMPARE(first.igd.value, std::hypot(0.25, 0.125) / 4);
  }

  void igdMatchesBruteForce() {
    Random random(12, Stream::Noise);
    const Matrix reference = randomMatrix(random, 3, 60);
    const Matrix front = randomMatrix(random, 3, 40);
    const Vector span = reference.rowwise().maxCoeff() - reference.rowwise().minCoeff();
    double sum = 0;
    for (const auto point : reference.colwise())
      sum += (span.cwiseInverse().asDiagonal() * (front.colwise() - point)).colwise().norm().minCoeff();
    QCOMPARE(compareFronts(std::array{&front}, reference, Execution()).fronts[0].igd.value, sum / 60);
  }

  void undefinedMetricsGiveTheirReason() {
    const Matrix one{{1}, {2}};
    const Matrix none;
    const Comparison comparison = compareFronts(std::array{&one, &none}, {}, Execution());
    VERIFY_CONTAINS(comparison.fronts[0].purity.whyUndefined, "second front");
    VERIFY_CONTAINS(comparison.fronts[0].delta.whyUndefined, "two distinct points");
    VERIFY_CONTAINS(comparison.fronts[0].hypervolume.whyUndefined, "single point");
    VERIFY_CONTAINS(comparison.fronts[1].gamma.whyUndefined, "no points");
  }
};

SMOP_TEST(MetricsTest)

}  // namespace smop::test

#include "metrics_test.moc"
