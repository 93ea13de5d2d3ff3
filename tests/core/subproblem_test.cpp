#include "core/solver/stationarity.h"
#include "core/solver/steps/ball_subproblem.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class SubproblemTest : public QObject {
  Q_OBJECT

 private slots:
  void omegaMatchesCasesWorkedOnPaper() {
    QCOMPARE(stationarity(Matrix{{3}, {4}}).omega, 5.0);
    QCOMPARE(stationarity(Matrix{{1, 0}, {0, 1}}).omega, std::sqrt(0.5));
    QCOMPARE(stationarity(Matrix{{3, 3}, {4, 4}}).omega, 5.0);
    QCOMPARE(stationarity(Matrix{{1, 2}, {0, 1}}).omega, 1.0);
    QCOMPARE(stationarity(Matrix{{1, -2}}).omega, 0.0);
    QCOMPARE(stationarity(Matrix::Identity(4, 4)).omega, 0.5);
    QCOMPARE(stationarity(Matrix::Zero(2, 3)).omega, 0.0);
    QVERIFY(std::isnan(stationarity(Matrix{{1, kUndefined}}).omega));
  }

  // v is the shortest vector of the hull exactly when no gradient lies on the origin's side of it.
  void omegaMeetsItsOptimalityCondition() {
    Random random(7, Stream::Noise);
    for (int trial = 0; trial < 1000; ++trial) {
      Matrix gradients = randomMatrix(random, 1 + random.below(8), 2 + random.below(9));
      if (trial % 3 == 0) gradients.col(1) = gradients.col(0);
      if (trial % 2 == 0) gradients.array() += 1;
      const Stationarity found = stationarity(gradients);
      QVERIFY(found.weights.minCoeff() >= 0);
      VERIFY_NEAR(found.weights.sum(), 1, 1e-12);
      VERIFY_NEAR((gradients.transpose() * found.shortest).minCoeff(), found.omega * found.omega, 1e-10);
    }
  }

  void theStepBeatsCauchyAndBruteForce() {
    Random random(8, Stream::Noise);
    for (int trial = 0; trial < 300; ++trial) {
      const Index n = 1 + random.below(4);
      const Index q = 1 + random.below(4);
      QuadraticModel model{0.2 * randomMatrix(random, q, 1), randomMatrix(random, n, q), {}};
      for (Index i = 0; i < q; ++i) {
        const Matrix root = randomMatrix(random, n, random.below(n + 1));  // Often singular, and sometimes zero.
        model.hessians.emplace_back(root * root.transpose());
      }
      const double radius = std::pow(10, random.uniform(-2, 1));
      const ModelStep found = solveSubproblem(model, radius);
      QVERIFY(found.step.norm() <= radius * (1 + 1e-9));
      VERIFY_NEAR(found.decrease, model.decrease(found.step), 1e-12);
      QVERIFY(found.decrease >= cauchyStep(model, radius).decrease);
      // The model is convex, so a better step anywhere means a better one nearby.
      for (int probe = 0; probe < 200; ++probe) {
        Vector other = found.step + radius * std::pow(10, random.uniform(-2, 0)) * randomMatrix(random, n, 1);
        other *= std::min(1.0, radius / other.norm());
        QVERIFY(model.decrease(other) <= found.decrease + 2e-4 * radius * model.gradients.norm());
      }
    }
  }

  void oneQuadraticGivesNewtonsStep() {
    const ModelStep found = solveSubproblem({Vector::Zero(1), Matrix{{2e-3}, {8e-3}}, {Matrix{{2, 0}, {0, 4}}}}, 10);
    VERIFY_NEAR((found.step - Eigen::Vector2d(-1e-3, -2e-3)).norm(), 0, 1e-9);
  }

  void negativeCurvatureIsClipped() {
    Matrix saddle{{0, 2}, {2, 0}};
    clipNegativeCurvature(saddle);
    QVERIFY(saddle.isApprox(Matrix::Ones(2, 2)));
  }
};

SMOP_TEST(SubproblemTest)

}  // namespace smop::test

#include "subproblem_test.moc"
