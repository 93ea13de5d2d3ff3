#include "core/formula/formula.h"
#include "core/formula/test_problems.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class ProblemTest : public QObject {
  Q_OBJECT

 private slots:
  void derivativesMatchFiniteDifferences_data() {
    QTest::addColumn<QString>("name");
    for (const std::string& name : testProblemNames()) QTest::newRow(name.c_str()) << QString::fromStdString(name);
    QTest::newRow("group losses") << "synthetic";
  }

  void derivativesMatchFiniteDifferences() {
    QFETCH(const QString, name);
    DatasetCache cache;
    const Problem problem =
        loadProblem(specOf(Task::Solve, "dimension=3 samples=20 problem=" + name.toStdString()), cache, {});
    const Objectives& f = *problem.objectives;
    Random random(4, Stream::Noise);
    const Vector x = randomMatrix(random, f.dimension(), 1);
    const Vector step = 1e-5 * randomMatrix(random, f.dimension(), 1);
    const std::vector<Evaluation> at =
        f.evaluateFully(std::vector<Vector>{x - step, x, x + step}, Need::Gradients, Execution());
    for (Index i = 0; i < f.count(); ++i) {
      VERIFY_NEAR(at[1].gradients.col(i).dot(step), (at[2].values[i] - at[0].values[i]) / 2, 1e-11);
      const Vector change = (at[2].gradients.col(i) - at[0].gradients.col(i)) / 2;
      VERIFY_NEAR((f.hessian(i, x, f.shape().termCounts[i], Execution()).matrix * step - change).norm(), 0, 1e-10);
    }
  }

  void formulasAreTheSameFunctions() {
    Random random(5, Stream::Noise);
    for (const std::string& name : testProblemNames()) {
      const TestProblem problem = testProblem(name, 4);
      for (std::size_t i = 0; i < problem.functions.size(); ++i) {
        const Vector x = randomMatrix(random, problem.dimension, 1);
        Vector analytic = x;
        Vector differenced = x;
        VERIFY_NEAR(compileFormula(problem.formulas[i], x.size())(x, &differenced), problem.functions[i](x, &analytic),
                    1e-11);
        VERIFY_NEAR((analytic - differenced).norm(), 0, 1e-7);
      }
    }
  }

  void noRandomPointBeatsAKnownFront() {
    Random random(6, Stream::Noise);
    for (const std::string& name : testProblemNames()) {
      DatasetCache cache;
      const Problem problem = loadProblem(specOf(Task::Front, "noise=0 problem=" + name), cache, {});
      const Box box = problem.objectives->shape().startBox;
      for (int k = 0; k < 300; ++k) {
        Vector x(problem.info.dimension);
        for (double& coordinate : x) coordinate = random.uniform(box.low, box.high);
        const Vector values = problem.objectives->evaluateFully(x, Need::Values, Execution()).values;
        QVERIFY2((problem.info.knownFront.colwise() - values).colwise().minCoeff().maxCoeff() < 1e-6, name.c_str());
      }
    }
  }

  void noiseAddsItsVariance() {
    // SP1's f1 at its minimiser is E[u²] + E[(u - v)²] = 3 w² / 12.
    const RunResult result =
        resultOf(specOf(Task::Solve, "problem=SP1 samples=20000 noise=1 start=1 max-iterations=1 method=dmop"));
    VERIFY_NEAR(result.methods[0].trace[0].values[0], 0.25, 0.01);
  }

  void faultsInFormulasAreLocated_data() {
    QTest::addColumn<QString>("formula");
    QTest::addColumn<QString>("message");
    QTest::addColumn<int>("position");
    QTest::newRow("unknown name") << "x1 + y" << "Unknown name \"y\"" << 5;
    QTest::newRow("x0") << "x0" << "x1 to x1000" << 0;
    QTest::newRow("assignment") << "x1 = 2" << "right-hand side" << 3;
    QTest::newRow("decimal comma") << "x1*1,5" << "decimals with a point" << 4;
    QTest::newRow("python power") << "x1**2" << "^" << 2;
    QTest::newRow("open bracket") << "(x1" << "parenthesis" << 2;
    QTest::newRow("empty") << " " << "empty" << 0;
  }

  void faultsInFormulasAreLocated() {
    QFETCH(const QString, formula);
    QFETCH(const QString, message);
    QFETCH(const int, position);
    const FormulaFault fault = checkFormula(formula.toStdString()).fault.value_or(FormulaFault());
    VERIFY_CONTAINS(fault.message, message.toStdString());
    QCOMPARE(fault.position, position);
  }

  void formulasReadAsInMathematics() {
    const Vector three = Vector::Constant(1, 3);
    QCOMPARE(compileFormula("-x1^2", 1)(three, nullptr), -9.0);
    QCOMPARE(compileFormula("2^x1^2", 1)(three, nullptr), 512.0);
    QCOMPARE(compileFormula("log(e^x1) + cos(pi)", 1)(three, nullptr), 2.0);
    QCOMPARE(checkFormula("x2 <= x7 ? x1 : 0").variables, 7);
  }
};

SMOP_TEST(ProblemTest)

}  // namespace smop::test

#include "problem_test.moc"
