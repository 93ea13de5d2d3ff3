#include "core/formula/formula_objectives.h"
#include "core/formula/test_problems.h"

#include "core/run/problem_text.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class ProblemTest : public QObject {
  Q_OBJECT

 private slots:
  void derivativesMatchFiniteDifferences_data() {
    QTest::addColumn<QString>("name");
    for (const std::string& name : testProblemNames()) QTest::newRow(name.c_str()) << QString::fromStdString(name);
    QTest::newRow("random parameters") << "robust-truss";
    QTest::newRow("group losses") << "synthetic";
  }

  void derivativesMatchFiniteDifferences() {
    QFETCH(const QString, name);
    DatasetCache cache;
    const Problem problem =
        loadProblem(specOf(Task::Solve, "dimension=3 samples=20 problem=" + name.toStdString()), cache, {});
    const Objectives& f = *problem.objectives;
    Random random(4, Stream::Noise);
    const Vector x =
        f.shape().isConstrained() ? Vector(f.shape().upper) : Vector(randomMatrix(random, f.dimension(), 1));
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
      const Vector x = randomMatrix(random, problem.dimension, 1);
      const Evaluation stated =
          makeFormulaObjectives(stateProblem(sourcesOf({.builtIn = name, .dimension = 4})), {}, {0, 1}, 0)
              ->evaluateFully(x, Need::Gradients, Execution());
      for (Index i = 0; i < stated.values.size(); ++i) {
        Vector analytic = x;
        VERIFY_NEAR(stated.values[i], problem.functions[i](x, &analytic), 1e-11);
        VERIFY_NEAR((analytic - stated.gradients.col(i)).norm(), 0, 1e-11);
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
};

SMOP_TEST(ProblemTest)

}  // namespace smop::test

#include "problem_test.moc"
