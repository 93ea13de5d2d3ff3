#include "core/metrics/dominance.h"
#include "core/run/scores.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class Nsga2Test : public QObject {
  Q_OBJECT

 private slots:
  void itReachesAKnownFront() {
    const RunResult result = resultOf(specOf(Task::Front, "problem=ZDT2 method=nsga2 max-rounds=150 population=60"));
    const MethodResult& method = result.methods[0];
    QVERIFY(method.stop == StopReason::Rounds);
    QCOMPARE(method.work().fev, 150 * 60 * 2);
    QCOMPARE(method.work().gradients, 0);
    QCOMPARE(std::ssize(nondominated(method.front.values, Dominance::Distinct)), method.front.size());
    QVERIFY(method.front.points.minCoeff() >= 0 && method.front.points.maxCoeff() <= 1 &&
            method.front.omegas.allFinite());
    VERIFY_NEAR(scoresOf(result, Execution())[0].front.igd.value, 0, 0.15);
  }

  void itLeavesTheStartBox() {
    const Front front =
        resultOf(statedSpec(Task::Front, "(x1 - 5)^2\n(x1 - 7)^2", "method=nsga2 max-rounds=40 points=30"))
            .methods[0]
            .front;
    QCOMPARE(front.size(), 30);
    VERIFY_NEAR(front.points.minCoeff(), 5, 0.02);
    VERIFY_NEAR(front.points.maxCoeff(), 7, 0.02);
  }

  void itKeepsInequalitiesAndEqualities() {
    for (const std::string relation : {"<=", "=="}) {
      const std::string text = "variable a, b in [0, 2]\na\nb\nsubject to (a - 1)^2 + (b - 1)^2 " + relation + " 1";
      const Front front =
          resultOf(statedSpec(Task::Front, text, "method=nsga2 preset=paper max-rounds=50 population=40"))
              .methods[0]
              .front;
      const Eigen::ArrayXd radii = (front.points.array() - 1).matrix().colwise().norm();
      QVERIFY(front.size() > 30 && radii.maxCoeff() <= 1 + (relation == "==" ? 1e-9 : 0));
      VERIFY_NEAR(radii.minCoeff(), 1, relation == "==" ? 1e-9 : 0.05);
    }
  }

  void itSaysWhatItCannotDo() {
    const std::string text = "variable a in [0, 1]\na\n-a\nsubject to far: a >= 2";
    VERIFY_CONTAINS(resultOf(statedSpec(Task::Front, text, "method=nsga2 max-rounds=3")).methods[0].outcome(),
                    "constraint \"far\"");
    VERIFY_REFUSED(validate(specOf(Task::Solve, "problem=SP1 method=nsga2")), "NSGA-II makes whole fronts only");
    VERIFY_CONTAINS(join(resultOf(specOf(Task::Solve, "problem=SP1 method=dmop,nsga2")).problem.notices, ""),
                    "NSGA-II is left out");
  }

  void theSeedAloneDecidesItsFront() {
    const std::string words = "problem=FF1 samples=20 method=nsga2 max-rounds=5";
    const Matrix one = resultOf(specOf(Task::Front, words), 1).methods[0].front.points;
    const Matrix many = resultOf(specOf(Task::Front, words), 4).methods[0].front.points;
    const Matrix other = resultOf(specOf(Task::Front, words + " seed=2")).methods[0].front.points;
    QVERIFY(one.cols() == many.cols() && one == many);
    QVERIFY(one.cols() != other.cols() || one != other);
  }
};

SMOP_TEST(Nsga2Test)

}  // namespace smop::test

#include "nsga2_test.moc"
