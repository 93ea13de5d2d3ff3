#include "core/api/smop.h"
#include "core/problem/feasibility.h"
#include "core/solver/cone_distance.h"
#include "core/solver/stationarity.h"
#include "core/solver/steps/box_subproblem.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class ConstrainedTest : public QObject {
  Q_OBJECT

  static PiecewiseModel randomModel(Random& random, Index n, bool isConvex) {
    const Matrix root = randomMatrix(random, n, random.below(n + 1));
    PiecewiseModel model{.levels = randomMatrix(random, 7, 1),
                         .slopes = {},
                         .groups = {0, 0, 0, 1, 1, 2, 2},
                         .hessian = {root * root.transpose() - (isConvex ? 0 : 2) * Matrix::Identity(n, n)},
                         .low = -randomMatrix(random, n, 1).cwiseMax(0),
                         .high = randomMatrix(random, n, 1).cwiseAbs()};
    for (int k = 0; k < 7; ++k) model.slopes.push_back(sparseOf(Vector(randomMatrix(random, n, 1))));
    if (random.below(3) == 0) model.levels.setZero();  // All tie at the start.
    return model;
  }

 private slots:
  void aPiecewiseStepMeetsTheOptimalityConditions() {
    Random random(21, Stream::Noise);
    for (int trial = 0; trial < 300; ++trial) {
      const PiecewiseModel model = randomModel(random, 1 + trial % 10, trial % 4 != 0);
      const auto [step, weights, ofKinks] = minimise(model, Execution());
      const Vector pieces = model.levels + model.risesAt(step);
      Vector slope = model.hessian * step;
      for (Index k = 0; k < weights.size(); ++k) {
        for (const auto& [j, value] : model.slopes[k]) slope[j] += weights[k] * value;
      }
      QVERIFY(model.valueAt(step) <= model.valueAt(0 * step));
      QVERIFY((step.array() >= model.low.array() && step.array() <= model.high.array()).all());
      if (trial % 4 == 0) continue;
      // For a convex model these prove that the step is the best.
      VERIFY_NEAR(weights.head(3).sum() + weights.segment(3, 2).sum() + weights.tail(2).sum(), 3, 1e-9);
      VERIFY_NEAR(weights.dot(pieces), model.valueAt(step) - step.dot(model.hessian * step) / 2, 1e-8);
      VERIFY_NEAR(((step - slope).cwiseMax(model.low).cwiseMin(model.high) - step).norm(), 0, 1e-6);
    }
  }

  // Far enough out, the cone is the hull of the gradients moved along each normal.
  void omegaIsTheDistanceToTheHullPlusTheCone() {
    Random random(22, Stream::Noise);
    for (int trial = 0; trial < 200; ++trial) {
      const Index n = 3 + trial % 5;
      const Matrix gradients = randomMatrix(random, n, 1 + trial % 3);
      Matrix normals = randomMatrix(random, n, 2);
      normals.col(1) = (trial % 2 == 0 ? 1 : -1) * Vector::Unit(n, 0);
      Matrix corners(n, 3 * gradients.cols());
      corners << gradients, gradients.colwise() + 2000 * normals.col(0), gradients.colwise() + 2000 * normals.col(1);
      const double expected = stationarity(corners).omega;
      VERIFY_NEAR(shortestInHullPlusCone(gradients, normals, Vector::Zero(n)).norm(), expected, 1e-6);
      VERIFY_NEAR(shortestInHullPlusCone(gradients, normals.leftCols(1), normals.col(1)).norm(), expected, 1e-6);
    }
  }

  void anEqualityGivesItsCircle() {
    const Front front = frontOf("variable a, b\na\nb\nsubject to (a - 1)^2 + (b - 1)^2 == 1", "points=200");
    QCOMPARE(front.size(), 200);
    VERIFY_NEAR(((front.points.array() - 1).matrix().colwise().norm().array() - 1).abs().maxCoeff(), 0, 1e-9);
    VERIFY_NEAR(front.values.rowwise().minCoeff().norm(), 0, 1e-8);
    VERIFY_NEAR(front.values.maxCoeff(), 1, 1e-3);
    VERIFY_NEAR(front.omegas.maxCoeff(), 0, 1e-9);
  }

  // The projections of e1 and e2 onto the simplex are themselves, so the front is the edge between them.
  void boundsAreHeldExactly() {
    const Front front = frontOf(
        "variable w[1..4] >= 0\nsum((w[i] - 2 * (i == k))^2 for i in 1..4) for k in 1..2\nsubject to sum(w) == 1",
        "points=100");
    QCOMPARE(front.size(), 100);
    QCOMPARE(front.points.bottomRows(2).cwiseAbs().maxCoeff(), 0.0);
    VERIFY_NEAR((front.points.colwise().sum().array() - 1).abs().maxCoeff(), 0, 1e-9);
    QCOMPARE(front.points(0, 0), 1.0);
    QCOMPARE(front.points(0, 99), 0.0);
  }

  void unitsDoNotMatter() {
    const Front front = frontOf(
        "variable m in [1e-5, 1e-3]\nvariable pascal in [0, 3e11]\n1e-6 * m\npascal\nsubject to m * pascal >= 1e7",
        "points=100");
    QCOMPARE(front.size(), 100);
    const Eigen::ArrayXd products = front.points.colwise().prod();
    QVERIFY(products.minCoeff() >= 1e7 && products.maxCoeff() < 1e7 + 0.1);
    VERIFY_NEAR(front.points(1, 0) / 3e11, 1, 1e-9);
    QCOMPARE(front.points(0, 99), 1e-3);
  }

  // f1 = (x - 1)² + 1/4 and f2 = (x - 4)² + 1/3; the mean of the constraint is x exp(1/8) ≤ 3.
  void randomParametersGiveTheirMeans() {
    const RunResult result =
        resultOf(statedSpec(Task::Front,
                            "variable x in [0, 9]\nrandom a ~ normal(1, 0.5)\nrandom b ~ uniform(3, 5)\n"
                            "random c ~ lognormal(0, 0.5)\n(x - a)^2\n(x - b)^2\nsubject to c * x <= 3",
                            "samples=10000 points=40"));
    for (const MethodResult& method : result.methods) {
      const Eigen::ArrayXd x = method.front.points.row(0);
      QCOMPARE(x.size(), 40);
      VERIFY_NEAR(x[0], 1, 0.02);
      VERIFY_NEAR(x[39], 3 / std::exp(0.125), 0.05);
      VERIFY_NEAR((method.front.values.row(0).transpose().array() - (x - 1).square() - 0.25).abs().maxCoeff(), 0, 0.06);
      VERIFY_NEAR((method.front.values.row(1).transpose().array() - (x - 4).square() - 1.0 / 3).abs().maxCoeff(), 0,
                  0.1);
      QVERIFY(method.front.constraints.maxCoeff() <= 0 && method.front.constraints(0, 39) > -1e-8);
    }
    VERIFY_NEAR((result.methods[0].front.points - result.methods[1].front.points)(0, 39), 0, 1e-8);
    QVERIFY(2 * result.methods[0].work().fev < result.methods[1].work().fev);
  }

  void singleRunsEndAtAKktPoint() {
    // At x = y = 1 the larger objective is least on the disc, whose edge the start is far outside.
    const RunResult result = resultOf(statedSpec(Task::Solve,
                                                 "variable x, y in [-5, 5]\nrandom r ~ uniform(-1e-9, 1e-9)\n(x - 3 + "
                                                 "r)^2 + (y - 3)^2\nx - y\nsubject to x^2 + y^2 <= 2",
                                                 "start=-9"));
    QCOMPARE(result.methods.size(), 3U);
    VERIFY_CONTAINS(join(result.problem.notices, " "), "SMG is left out");
    for (const MethodResult& method : result.methods) {
      QVERIFY(method.stop == StopReason::Tolerance && method.trace[0].omega >= 0);
      QVERIFY(method.front.constraints(0, 0) < 1e-8 && method.front.omegas[0] <= 1e-6);
      VERIFY_NEAR(method.front.points.norm(), std::sqrt(2), 1e-5);
      QVERIFY(method.front.points.minCoeff() > 0);
    }
    QVERIFY(result.methods[1].trace[0].step.sizes[0] < 500);
  }

  void aKinkIsFollowed() {
    const Front front = frontOf("variable a, b in [0, 1]\na\n1 - a + abs(b - a^2)", "points=60");
    QCOMPARE(front.size(), 60);
    VERIFY_NEAR((front.points.row(1) - front.points.row(0).cwiseAbs2()).cwiseAbs().maxCoeff(), 0, 1e-6);
  }

  void aFailureNamesItsCause_data() {
    QTest::addColumn<QString>("text");
    QTest::addColumn<QString>("outcome");
    QTest::newRow("out of reach")
        << "variable a, b in [0, 1]\na\nb\nsubject to easy: a <= 2\nsubject to hard: a + b >= 3"
        << "no feasible point; the nearest breaks the constraint \"hard\"";
    QTest::newRow("unnamed") << "x1^2\nx2^2\nsubject to x1^2 + 1 == 0" << "constraint \"x1^2 + 1 == 0\"";
    QTest::newRow("a ray") << "variable a, b >= 0\nmaximise gain = b\n-a - b\nsubject to a <= b" << "\" is unbounded";
    QTest::newRow("a curve") << "variable a, b\nminimise b - a^2 - 1e30\nmaximise gain = a\nsubject to b == a^2"
                             << "\"gain\" is unbounded above";
    QTest::newRow("a bound") << "variable a in [0, 1]\n-a\nminimise loss = log(a)" << "\"loss\" is unbounded";
    QTest::newRow("without constraints") << "x1^2\nminimise slope = x1" << "\"slope\" is unbounded";
    QTest::newRow("far but bounded") << "variable a >= 0\na\n-a\nsubject to a <= 1e10"
                                     << "reached the number of points";
    QTest::newRow("no inside") << "variable a, b in [0, 1]\na\nb\nsubject to 1 <= a + b <= 1"
                               << "reached the number of points";
  }

  void aFailureNamesItsCause() {
    QFETCH(const QString, text);
    QFETCH(const QString, outcome);
    const MethodResult method =
        resultOf(statedSpec(Task::Front, text.toStdString(), "method=dmop points=20 starts=5")).methods[0];
    VERIFY_CONTAINS(method.outcome(), outcome.toStdString());
    if (method.stop != StopReason::Infeasible) return;
    QCOMPARE(method.front.size(), 0);
    const MethodResult single = resultOf(statedSpec(Task::Solve, text.toStdString(), "method=smop-s")).methods[0];
    QCOMPARE(single.outcome(), method.outcome());
    QCOMPARE(single.front.size(), 0);
  }

  void whatCannotHandleConstraintsSaysSo() {
    VERIFY_REFUSED(validate(specOf(Task::Front, "problem=ZDT1 preset=paper")), "front procedure cannot handle bounds");
    VERIFY_REFUSED(validate(specOf(Task::Solve, "problem=SP1 constraint=x1<=1 preset=paper")),
                   "first-order model cannot");
    VERIFY_REFUSED(validate(specOf(Task::Solve, "problem=TNK method=smg")), "SMG cannot handle bounds");
    VERIFY_REFUSED(validate(specOf(Task::Front, "problem=synthetic constraint=x1<=1")), "takes no --variable");
  }

  void aFrontStoppedOnItsSampleIsStillFeasible() {
    const RunSpec spec = specOf(Task::Front, "problem=robust-truss method=smop-s max-rounds=4 starts=5");
    const Front front = resultOf(spec).methods[0].front;
    DatasetCache cache;
    const Problem problem = loadProblem(spec, cache, {});
    QVERIFY(front.size() > 1);
    for (const auto x : front.points.colwise())
      QVERIFY(isFeasible(problem.objectives->shape(),
                         problem.objectives->evaluateFully(Vector(x), Need::Values, Execution())));
  }

  void aConstraintIsMetHoweverWideTheBox() {
    const Front steep = frontOf("variable x in [0, 500]\nx\n-x\nsubject to exp(x) <= 2", "points=20");
    VERIFY_NEAR(steep.points.maxCoeff(), std::log(2), 1e-9);
    const Front round = frontOf("variable x, y in [-1e6, 1e6]\nx\ny\nsubject to x^2 + y^2 <= 0.25", "points=20");
    VERIFY_NEAR((round.points.colwise().norm().array() - 0.5).abs().maxCoeff(), 0, 1e-8);
    const Front curved = frontOf("variable x, y in [-1e6, 1e6]\n(x - 1)^2\ny\nsubject to y == x^2", "points=20");
    VERIFY_NEAR(curved.constraints.cwiseAbs().maxCoeff(), 0, 1e-8);
  }

  void whatIsMerelyFarIsNeitherInfeasibleNorUnbounded() {
    const Front far = frontOf("variable x, y >= 0\nx\ny\nsubject to x + 2*y >= 1e9", "points=20");
    VERIFY_NEAR(far.values.row(0).maxCoeff() / 1e9, 1, 1e-6);
    VERIFY_NEAR(frontOf("variable x >= 0\nx\n-x\nsubject to x <= 1e13", "points=20").points.maxCoeff() / 1e13, 1, 1e-6);
    QCOMPARE(frontOf("variable x in [-1e9, 1e9]\n(x - 1)^2 - 1e7\n(x + 1)^2", "points=20").size(), 20);
    QCOMPARE(frontOf("variable x in [0, 1]\nx\n-x\nsubject to x <= inf", "points=20").size(), 20);
  }

  void anEndThatIsUndefinedIsApproached() {
    const Front asymptote = frontOf("variable x in [0, 10]\nx\n1/x", "points=100");
    QVERIFY(asymptote.size() == 100 && asymptote.points.maxCoeff() == 10 && asymptote.points.minCoeff() < 0.05);
    const Front entropy = frontOf("variable p in [0, 1]\np * log(p) + (1 - p) * log(1 - p)\np", "points=100");
    QVERIFY(entropy.size() == 100 && entropy.points.minCoeff() < 1e-4);
  }

  void aSimplexHasAllItsCorners() {
    const Front front = frontOf("variable x[1..6] in [0, 1]\nx[i] for i in 1..6\nsubject to sum(x) >= 1", "points=100");
    VERIFY_NEAR(front.values.rowwise().maxCoeff().minCoeff(), 1, 1e-6);
  }

  void aRunStoppedInTheSearchHasNoMorePointsThanAsked() {
    for (const char* rounds : {"8", "12", "16"})
      QVERIFY(resultOf(specOf(Task::Front, std::string("problem=ZDT4 method=dmop points=3 max-rounds=") + rounds))
                  .methods[0]
                  .front.size() <= 3);
  }

  void theLibraryTakesBoundsAndConstraints() {
    const auto coordinate = [](Index j, double sign, double offset) {
      return FiniteSum{1, [=](Index, const Vector& x, Vector* gradient) {
                         if ((x.array() < 0).any()) throw std::domain_error("outside the bounds");
                         if (gradient) *gradient = sign * 2 * x[j] * Vector::Unit(2, j);
                         return sign * x[j] * x[j] + offset;
                       }};
    };
    FrontRequest request;
    request.dimension = 2;
    request.points = 50;
    request.objectives = {coordinate(0, 1, 0), coordinate(1, 1, 0)};
    const FiniteSum line{3, [](Index term, const Vector& x, Vector* gradient) {
                           if (gradient) gradient->setConstant(-1);
                           return static_cast<double>(term) - x.sum();
                         }};
    FeasibleSet set{.lower = Vector::Zero(2), .constraints = {{line}}};
    const ConstrainedFront front = findConstrainedFront(request, set);
    QCOMPARE(front.stopReason, "points");
    VERIFY_NEAR((front.points.colwise().sum().array() - 1).abs().maxCoeff(), 0, 1e-7);
    VERIFY_NEAR(front.points.rowwise().maxCoeff().minCoeff(), 1, 1e-4);
    QVERIFY(front.constraints.maxCoeff() <= 0 && !front.culprit);

    set.constraints.push_back({coordinate(0, 1, 1), true});
    QCOMPARE(findConstrainedFront(request, set).culprit.value_or(-1), 1);
    set.upper = -Vector::Ones(2);
    QVERIFY_THROWS_EXCEPTION(std::invalid_argument, findConstrainedFront(request, set));
  }
};

SMOP_TEST(ConstrainedTest)

}  // namespace smop::test

#include "constrained_test.moc"
