#include "core/formula/formula_objectives.h"
#include "core/solver/steps/box_subproblem.h"
#include "core/solver/steps/interior_point.h"
#include "tests/support/fixtures.h"

namespace smop::test {

/// Kinks, sparse Hessians and the steps that use them.
class StructureTest : public QObject {
  Q_OBJECT

  static std::unique_ptr<Objectives> objectivesOf(const std::string& text) {
    return makeFormulaObjectives(std::make_shared<formula::StatedProblem>(formula::compile({{text}})), {}, {0, 1}, 1);
  }

  static SparseVector randomSlope(Random& random, Index n) {
    Vector slope = randomMatrix(random, n, 1);
    for (double& entry : slope) entry = random.below(3) == 0 ? 0 : entry;
    return sparseOf(slope);
  }

  static PiecewiseModel convexModel(Random& random, Index n, Index kinks) {
    const Matrix root = randomMatrix(random, n, random.below(n + 1));
    PiecewiseModel model{.levels = randomMatrix(random, 5, 1),
                         .slopes = {},
                         .groups = {0, 0, 0, 1, 1},
                         .hessian = {root * root.transpose()},
                         .low = -randomMatrix(random, n, 1).cwiseAbs(),
                         .high = randomMatrix(random, n, 1).cwiseAbs()};
    model.levels[3] = 0;
    for (int k = 0; k < 5; ++k) model.slopes.push_back(k == 3 ? SparseVector() : randomSlope(random, n));
    for (Index k = 0; k < kinks; ++k) {
      model.kinks.push_back({1, {{}, {-random.uniform(0, 0.3), randomSlope(random, n)}}});
      model.usesOfKinks.push_back({{random.below(3), random.uniform(0.1, 2)}});
    }
    return model;
  }

 private slots:
  void theInteriorPointAgreesWithTheActiveSet() {
    Random random(41, Stream::Noise);
    for (int trial = 0; trial < 100; ++trial) {
      const PiecewiseModel model = convexModel(random, 1 + trial % 8, 0);
      VERIFY_NEAR(model.valueAt(minimiseByInteriorPoint(model, Execution()).step),
                  model.valueAt(minimise(model, Execution()).step), 1e-6);
    }
  }

  void noPointOfAGridBeatsAStepAlongKinks() {
    Random random(42, Stream::Noise);
    for (int trial = 0; trial < 30; ++trial) {
      const PiecewiseModel model = convexModel(random, 2, 1 + trial % 6);
      const double value = model.valueAt(minimise(model, Execution()).step);
      for (int k = 0; k < 21 * 21; ++k) {
        const Vector shares = Eigen::Vector2i(k % 21, k / 21).cast<double>() / 20;
        QVERIFY(value <= model.valueAt(model.low + (model.high - model.low).cwiseProduct(shares)) + 1e-7);
      }
    }
  }

  void theKinksOfAPiecewiseLinearFormulaGiveItEverywhere() {
    const auto objectives = objectivesOf(
        "variable x[1..4] in [-9, 9]\n2 * abs(x[1] - x[2]) + max(x[1], 2 * x[3], 1 - x[4]) - min(x[2], 0.5)\nx[1]");
    Random random(43, Stream::Noise);
    for (int trial = 0; trial < 50; ++trial) {
      const Vector x = randomMatrix(random, 4, 1);
      const Vector step = randomMatrix(random, 4, 1);
      const Evaluation at = objectives->evaluateFully(x, Need::Gradients, Execution());
      double predicted = at.values[0] + at.gradients.col(0).dot(step);
      for (const Kink& kink : at.kinks.at(0)) predicted += kink.weight * kink.valueAt(step);
      VERIFY_NEAR(predicted, objectives->evaluateFully(Vector(x + step), Need::Values, Execution()).values[0], 1e-12);
    }
  }

  void aSparseHessianAgreesWithDifferences() {
    const auto objectives = objectivesOf(
        "variable x[1..60] in [-9, 9]\nsum(sin(x[i] * x[i + 1]) for i in 1..59) + sqrt(1 + sum(x)^2)\n"
        "x[1] * (1 + avg((x[i] - x[1])^4 for i in 2..60))");
    Random random(44, Stream::Noise);
    const Vector x = randomMatrix(random, 60, 1);
    const Vector direction = randomMatrix(random, 60, 1);
    const auto gradientsAt = [&](double t) {
      return objectives->evaluateFully(Vector(x + t * direction), Need::Gradients, Execution()).gradients;
    };
    const Matrix expected = (gradientsAt(1e-6) - gradientsAt(-1e-6)) / 2e-6;
    for (Index i = 0; i < 2; ++i) {
      const StructuredHessian hessian = objectives->sparseHessian(i, x, {}).value_or(StructuredHessian());
      QVERIFY(hessian.dense.size() == 0);
      VERIFY_NEAR((hessian * direction - expected.col(i)).norm(), 0, 1e-6);
    }
  }

  // Its minimisers shrink the targets towards 0 by one amount, so the front is known.
  void aLassoIsSolvedOnItsKinks() {
    for (const char* bounds : {"", " in [-5, 5]"}) {
      const Front front = frontOf(std::string("variable x[1..12]") + bounds +
                                      "\nsum((x[i] - i / 4)^2 for i in 1..12)\nsum(abs(x[i]) for i in 1..12)",
                                  "points=30");
      QCOMPARE(front.size(), 30);
      QCOMPARE(front.caveats.nonStationary, 0);
      const Vector targets = Vector::LinSpaced(12, 0.25, 3);
      for (Index p = 0; p < front.size(); ++p) {
        const Vector x = front.points.col(p);
        VERIFY_NEAR((x - (targets.array() - (3 - x[11])).max(0).matrix()).norm(), 0, 2e-3);
        VERIFY_NEAR(front.values(1, p), x.lpNorm<1>(), 1e-12);
      }
    }
  }

  void aDifferenceInRoundingIsNoTradeOff() {
    QCOMPARE(frontOf("variable a, b in [0, 1]\n(a + 0.1) - a + (b - 0.5)^2\n7 + a", "points=50").size(), 1);
  }
};

SMOP_TEST(StructureTest)

}  // namespace smop::test

#include "structure_test.moc"
