#include "core/metrics/metrics.h"
#include "core/problem/feasibility.h"
#include "core/solver/stationarity.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class ConstrainedFitTest : public QObject {
  Q_OBJECT

 private slots:
  void fittedPointsAreFeasibleAndTrue_data() {
    QTest::addColumn<QString>("limits");
    QTest::newRow("idle bounds") << "variable a, b, c in [-9, 9]";
    QTest::newRow("a bound that binds part of the way") << "variable a, c in [-9, 9]\nvariable b in [0.4, 9]";
    QTest::newRow("a ball") << "variable a, b, c\nsubject to a^2 + b^2 + c^2 <= 1.5";
    QTest::newRow("an equality") << "variable a, b, c\nsubject to c == sin(a) * b / 2";
    QTest::newRow("a random constraint") << "variable a, b, c\nsubject to exp(a + r) + b^2 <= 3";
    QTest::newRow("an idle random constraint") << "variable a, b, c\nsubject to exp(a + r) + b^2 <= 300";
    QTest::newRow("a narrow obstacle") << "variable a, b, c in [-9, 9]\nsubject to (a - 0.6)^2 >= 0.003^2";
  }

  void fittedPointsAreFeasibleAndTrue() {
    QFETCH(const QString, limits);
    const std::string text = "random r ~ normal(0, 0.2)\n" + limits.toStdString() +
                             "\n(a - r)^2 + b^2 + cosh(c - 0.5)\n(a - 1.5)^2 + cosh(b - 1 + r) + 2 * (c + a / 4)^2";
    const RunResult result = resultOf(statedSpec(Task::Front, text, "samples=100 starts=4 global-passes=0"), 2);
    DatasetCache cache;
    const Problem problem = loadProblem(result.spec, cache, {});
    const Shape& shape = problem.objectives->shape();
    for (const MethodResult& method : result.methods) {
      const Front& front = method.front;
      QCOMPARE(front.size(), 1500);
      QVERIFY2(front.fitted.sum() > 1200, exactText(front.fitted.sum()).c_str());
      const std::vector<Vector> xs(front.points.colwise().begin(), front.points.colwise().end());
      const std::vector<Evaluation> truths = problem.objectives->evaluateFully(xs, Need::Gradients, Execution(2));
      const Vector span = Extent::of(front.values).span;
      for (Index p = 0; p < front.size(); ++p) {
        QVERIFY(isFeasible(shape, truths[p]) && confined(shape, xs[p]) == xs[p]);
        QVERIFY(shape.constraints.empty() || shape.constraints[0].isEquality || truths[p].constraints[0] <= 0);
        VERIFY_NEAR((truths[p].values - front.values.col(p)).cwiseQuotient(span).norm(), 0, 1e-8);
        VERIFY_NEAR((truths[p].constraints - front.constraintsAt(p)).norm(), 0,
                    1e-8 * (1 + truths[p].constraints.norm()));
        VERIFY_NEAR(omegaOf(shape, xs[p], truths[p]), front.omegas[p], 2e-5);
      }
      VERIFY_NEAR(front.omegas.maxCoeff(), 0, 2e-4);
    }
  }

  void boundsThatNeverBindCostLittle() {
    for (const std::string name : {"SP1", "FF1"}) {
      const std::string words = "samples=200 box=-4,4 problem=" + name;
      const RunResult free = resultOf(specOf(Task::Front, words), 2);
      const RunResult bounded = resultOf(specOf(Task::Front, words + " variable=x1=-4,4 variable=x2=-4,4"), 2);
      for (Index m = 0; m < 2; ++m)
        QVERIFY2(bounded.methods[m].work().fev <= 1.5 * free.methods[m].work().fev, name.c_str());
    }
  }
};

SMOP_TEST(ConstrainedFitTest)

}  // namespace smop::test

#include "constrained_fit_test.moc"
