#include "core/formula/formula_objectives.h"
#include "core/run/assessment.h"
#include "core/run/point_outcome.h"
#include "core/run/problem_text.h"
#include "tests/support/fixtures.h"

namespace smop::test {

/// The tables and the constants that a problem reads from files.
class ProblemFilesTest : public QObject {
  Q_OBJECT

  /// The first objective at a = 1, for a file "d" with these bytes.
  static double valueWith(const std::string& bytes, const std::string& lines) {
    const Folder folder;
    folder.write("d", bytes);
    const auto problem = stateProblem({{"variable a in [0, 2]\n" + lines + "\nminimise a"}}, {folder.path()});
    return makeFormulaObjectives(problem, {}, {}, 1)
        ->evaluateFully(Vector::Ones(1), Need::Exact, Execution())
        .values[0];
  }

 private slots:
  void anyKindOfFileIsATable() {
    const std::string mean = "table t = \"d\"\nminimise a * t[1] * t[2]";
    for (const char* bytes : {"x,y\n1,2\n3,4.5\n", "day;x;y\r\n2024-01-01;1;2\r\n2024-01-02;3;4,5\r\n", "1 2\n3 4.5\n",
                              ",x,y\n0,1,2\n1,3,4.5\n", "x,,y\n1,,2\n3,,4.5\n", "+1 1:1 2:2\n-1 1:3 2:4.5\n",
                              "@relation r\n@attribute x real\n@attribute y real\n@data\n1,2\n3,4.5\n"})
      QCOMPARE(valueWith(bytes, mean), 7.75);
    QCOMPARE(valueWith("name,Adj Close,x\nu,2,\nv,4,1\n", "table t = \"d\"\nminimise variance(t[\"Adj Close\"]) * a"),
             2.0);
    const auto meanAge = [](const char* name) {
      return valueWith("", "table t = \"" + samplePath(name) + "\"\nminimise a * mean(t.age)");
    };
    QCOMPARE(meanAge("loans.xlsx"), meanAge("loans.csv.gz"));
  }

  void whatPandasWritesIsReadAsMeant() {
    for (const char* bytes :
         {",demand\n0,5.5\n1,6.5\n", ",0\nA,5.5\nB,6.5\n", ",a,b\n7,5.5,1\n2,6.5,1\n", ",0,1\n0,5.5,2\n1,6.5,3\n",
          "date,7203,6758\n2024-01-02,5.5,1\n2024-01-03,6.5,2\n", "demand\n5,5\n6,50\n"})
      QVERIFY2(valueWith(bytes, "table t = \"d\"\nminimise a * t[1]") == 6, bytes);
    VERIFY_REFUSED(valueWith("[0.5, 0.7, 0.9]", "constant c = \"d\"\nsum(c)"), "\"[0.5\" is not a number");
    const Folder folder;
    for (const char* bytes : {"0,1\n1.5,2.5\n3.5,4.5\n", "from,1,2\nA,10,20\nB,30,40\n"})
      VERIFY_CONTAINS(join(formula::readNumberTable(folder.write("d", bytes), {})->notices, ""),
                      "Line 1 is read as data");
  }

  void faultsNameTheFileTheLineAndTheCause() {
    const std::string uses = "table t = \"d\"\nminimise a * t.y";
    VERIFY_REFUSED(valueWith("x,y\n1,2\n3,\n5,6\n", uses), "/d, line 3");
    VERIFY_REFUSED(valueWith("x,y\n1,2\n3,NA\n5,6\n", uses), "is a missing value");
    VERIFY_REFUSED(valueWith("x,y\n1,2\n3,four\n5,6\n", uses), "is not a number");
    VERIFY_REFUSED(valueWith("x,z\n1,2\n3,4\n", uses),
                   "d has no column \"y\". Its columns of numbers are \"x\", \"z\"");
    VERIFY_REFUSED(valueWith("x,y\n1,u\n3,v\n", uses), "does not hold numbers");
    const std::string file = "x,y\n1,2\n3,4\n";
    VERIFY_REFUSED(valueWith(file, "table t = \"d\"\nminimise t[3]"), "Line 3: There is no t[3]");
    VERIFY_REFUSED(valueWith(file, "table t = \"gone\""), "/gone: ");
    VERIFY_REFUSED(valueWith(file, "table t = \"d\"\ntable u = \"d\"\nmean(t.x - u.x)"),
                   "mixes the table t with the table u");
    VERIFY_REFUSED(valueWith(file, "table t = \"d\"\nrandom r ~ normal(0, 1)\nsd(r * t.x)"),
                   "mixes the draws with the table t");
    QCOMPARE(valueWith(file, "table t = \"d\"\ntable u = \"d\"\nmean(t.x - mean(u.y)) * a"), -1.0);
  }

  void listsAndMatricesComeFromFiles() {
    QCOMPARE(valueWith("1,2,3\n4,5,6\n", "constant c = \"d\"\na * c[2, 1] + c[1, 3]"), 7.0);
    QCOMPARE(valueWith(",u,v\nu,1,2\nv,3,4\n", "constant c = \"d\"\na * c[2, 1]"), 3.0);
    QCOMPARE(valueWith("cost\n5\n6\n7\n", "constant c = \"d\"\na * sum(c) + c[1]"), 23.0);
    QCOMPARE(valueWith("", "constant c = [[1, 2], [3, 4]]\na * c[1, 2]"), 2.0);
    VERIFY_REFUSED(valueWith("1,2\n3,4\n", "constant c = \"d\"\nc[3, 1]"), "it has 2 rows and 2 columns");
    VERIFY_REFUSED(valueWith("", "constant c = [[1, 2], [3]]"), "not as long as the first");
  }

  void aLargeQuadraticFormIsOneStep() {
    constexpr Index kSize = 250;
    Random random(1, Stream::Synthetic);
    const Matrix c = randomMatrix(random, kSize, kSize);
    std::string bytes;
    for (const auto row : c.rowwise()) {
      for (const double entry : row) bytes += exactText(entry) + ",";
      bytes.back() = '\n';
    }
    const Folder folder;
    folder.write("c.csv", bytes);
    const auto problem =
        stateProblem({{"constant c = \"c.csv\"\nvariable w[1..250] in [0, 1]\n"
                       "sum(c[i, j] * w[i] * w[j] for i in 1..250 for j in 1..250)\n"
                       "sum((w[i] - 1) * sum(c[i, j] * (w[j] - 1) for j in 1..250) + w[i] for i in 1..250)"}},
                     {folder.path()});
    QVERIFY(problem->objectives[0].tape.steps.size() < 5 && problem->objectives[1].tape.steps.size() < 10 * kSize);
    const auto objectives = makeFormulaObjectives(problem, {}, {}, 1);
    const Vector x = randomMatrix(random, kSize, 1);
    const Vector shifted = x.array() - 1;
    const Matrix both = c + c.transpose();
    const Evaluation at = objectives->evaluateFully(x, Need::Gradients, Execution());
    VERIFY_NEAR(at.values[0], x.dot(c * x), 1e-9);
    VERIFY_NEAR(at.values[1], shifted.dot(c * shifted) + x.sum(), 1e-9);
    QVERIFY(at.gradients.col(1).isApprox(both * shifted + Vector::Ones(kSize)));
    for (const Index i : {0, 1}) QVERIFY(objectives->hessian(i, x, 1, Execution()).matrix.isApprox(both));
  }

  void eachObjectiveSamplesItsOwnTable() {
    const Folder folder;
    Random random(1, Stream::Synthetic);
    Strings files{"y\n", "y\n"};
    Eigen::Vector2d sums(0, 0);
    for (int row = 0; row < 6000; ++row) {
      const int file = row % 3 == 0 ? 1 : 0;
      const double value = random.normal() + 5 * file;
      files[file] += exactText(value) + "\n";
      sums[file] += value;
    }
    folder.write("first.csv", files[0]);
    folder.write("second.csv", files[1]);
    const std::string path = folder.write(
        "fit.problem",
        "table u = \"first.csv\"\ntable v = \"second.csv\"\nvariable a in [-9, 9]\n(u.y - a)^2\n(v.y - a)^2");
    const RunResult result = resultOf(specOf(Task::Front, "points=10 problem-file=" + path));
    QCOMPARE(result.problem.termCounts, Sizes({4000, 2000}));
    VERIFY_NEAR(result.methods[0].front.points.minCoeff(), sums[0] / 4000, 1e-4);
    VERIFY_NEAR(result.methods[0].front.points.maxCoeff(), sums[1] / 2000, 1e-4);
    QVERIFY(result.methods[0].work().fev < result.methods[1].work().fev && result.methods[0].check.points.empty());

    QVERIFY(describeChangedFiles(result, {}).empty());
    QCOMPARE(outcomeAt(result, Vector::Zero(1), 1, Execution()).terms, "2,000 rows");
    folder.write("second.csv", "y\n1\n2\n");
    VERIFY_CONTAINS(describeChangedFiles(result, {}).at(0), "second.csv has changed");
    VERIFY_REFUSED(outcomeAt(result, Vector::Zero(1), 0, Execution()), "the data has changed");
  }
};

SMOP_TEST(ProblemFilesTest)

}  // namespace smop::test

#include "problem_files_test.moc"
