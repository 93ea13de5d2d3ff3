#include <set>

#include "core/io/workspace.h"
#include "core/metrics/metrics.h"
#include "core/metrics/point_tree.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class DiscreteTest : public QObject {
  Q_OBJECT

  using Pairs = std::set<std::pair<double, double>>;

  static Pairs unbeaten(const Pairs& all) {
    Pairs front;
    for (const auto& point : all) {
      if (front.empty() || point.second < front.rbegin()->second) front.insert(point);
    }
    return front;
  }

  static Pairs pairsOf(const Front& front) {
    Pairs pairs;
    for (const auto point : front.values.colwise()) pairs.emplace(point[0], point[1]);
    return pairs;
  }

  static Matrix wholeMatrix(Random& random, Index rows, Index columns) {
    return (4 * randomMatrix(random, rows, columns)).array().round();
  }

  static std::string textOf(const Matrix& matrix) {
    Strings rows;
    for (const auto row : matrix.rowwise()) {
      Strings entries;
      for (const double entry : row) entries.push_back(exactText(entry));
      rows.push_back("[" + join(entries, ", ") + "]");
    }
    return "[" + join(rows, ", ") + "]";
  }

  /// Of a problem whose only free variable is n, at the value that the constraint leaves it.
  static double valueOf(const std::string& text, int n) {
    const std::string head = "integer n in [1, 3]\nsubject to n == " + std::to_string(n) + "\n";
    return frontOf(head + text + "\nminimise n", "").values(0, 0);
  }

 private slots:
  void smallRandomProblemsGiveTheExactFront() {
    Random random(31, Stream::Noise);
    for (int trial = 0; trial < 20; ++trial) {
      const Matrix c = wholeMatrix(random, 5, 4);
      const bool isEquality = trial % 4 == 0;
      const std::string text =
          "integer x[1..3] in [-3, 4]\nvariable x[4] in {-1.5, 0, 0.25, 8}\nconstant c = " + textOf(c) +
          "\nlet line(k) = sum(c[k, j] * x[j] for j in 1..4)\nminimise line(1) + abs(line(2))\n"
          "minimise line(3)^2 + line(4)\nsubject to line(5) " +
          (isEquality ? "== 0" : "<= 2");
      Pairs all;
      for (int k = 0; k < 8 * 8 * 8 * 4; ++k) {
        const Eigen::Vector4i ranks(k % 8, k / 8 % 8, k / 64 % 8, k / 512);
        const Vector line =
            c * Eigen::Vector4d(ranks[0] - 3, ranks[1] - 3, ranks[2] - 3, std::array{-1.5, 0.0, 0.25, 8.0}[ranks[3]]);
        if (isEquality ? line[4] == 0 : line[4] <= 2)
          all.emplace(line[0] + std::abs(line[1]), line[2] * line[2] + line[3]);
      }
      const Front front = frontOf(text, "");
      QVERIFY2(pairsOf(front) == unbeaten(all), text.c_str());
      QVERIFY(front.caveats.coverage == Coverage::Exact && front.omegas.array().isNaN().all());
    }
  }

  void aKnapsackTooLargeToEnumerateComesCloseAndSaysSo() {
    Random random(32, Stream::Noise);
    constexpr Index kItems = 26;
    constexpr int kRoom = 40;
    const Matrix c = wholeMatrix(random, 3, kItems).cwiseAbs().array() + 1;
    std::vector<Pairs> within(kRoom + 1, Pairs{{0, 0}});  // By dynamic programming over the weight.
    for (const auto item : c.colwise()) {
      for (int room = kRoom; room >= item[2]; --room) {
        for (const auto& [a, b] : within[room - static_cast<int>(item[2])])
          within[room].emplace(a - item[0], b - item[1]);
        within[room] = unbeaten(within[room]);
      }
    }
    const std::string text = "integer x[1..26] in [0, 1]\nconstant c = " + textOf(c) +
                             "\nlet total(k) = sum(c[k, j] * x[j] for j in 1..26)\nmaximise total(k) for k in "
                             "1..2\nsubject to total(3) <= 40";
    const MethodResult method = resultOf(statedSpec(Task::Front, text, "method=dmop")).methods[0];
    VERIFY_CONTAINS(join(method.remarks(), " "), "best front found");
    const Pairs found = pairsOf(method.front);
    const auto hits = std::ranges::count_if(within[kRoom], [&](const auto& point) { return found.contains(point); });
    QVERIFY(10 * hits >= 9 * std::ssize(within[kRoom]));
  }

  void aMixedProblemAgreesWithEachAssignmentSolvedAlone() {
    Random random(33, Stream::Noise);
    for (int trial = 0; trial < 4; ++trial) {
      const std::string body =
          "variable y, z in [-3, 3]\nconstant c = " + textOf(wholeMatrix(random, 2, 3) / 4) +
          "\nminimise (y - c[k, 1] * m - k)^2 + (z - c[k, 2] * n)^2 + c[k, 3] * (m - n) / 4 for k in 1..2\n"
          "subject to y + z " +
          (trial % 2 == 0 ? "<=" : "==") + " m - n / 2";
      Matrix alone(2, 0);
      for (int k = 0; k < 6; ++k) {
        const std::string fixed =
            "constant m = " + std::to_string(k % 3) + "\nconstant n = " + std::to_string(k / 3) + "\n";
        const Matrix values = frontOf(fixed + body, "points=200").values;
        alone = (Matrix(2, alone.cols() + values.cols()) << alone, values).finished();
      }
      const Front front = frontOf("integer m in [0, 2]\ninteger n in [0, 1]\n" + body, "points=200");
      QVERIFY((front.points.topRows(2).array().round() == front.points.topRows(2).array()).all());
      const Extent extent = Extent::of(alone);
      const Matrix ours = extent.normalised(front.values);
      const Matrix theirs = extent.normalised(alone);
      const PointTree oursTree(ours);
      const PointTree theirsTree(theirs);
      for (const auto point : theirs.colwise()) VERIFY_NEAR(oursTree.shortfallFrom(point), 0, 0.01);
      for (const auto point : ours.colwise()) VERIFY_NEAR(theirsTree.shortfallFrom(point), 0, 0.01);
    }
  }

  void everyMethodExportsTheListedValuesExactly() {
    const std::string text =
        "variable d in {0.1, 0.3, 0.7}\ninteger n in [1, 9]\nvariable t in [0, 1]\nrandom r ~ normal(1, 0.2)\n"
        "minimise d * n + t\nminimise r^2 / (d * n + t^2)";
    const RunResult result =
        resultOf(statedSpec(Task::Front, text, "method=smop-s,nsga2 points=40 samples=20 max-rounds=60 population=20"));
    for (const MethodResult& method : result.methods) {
      QVERIFY(method.front.size() >= 10);
      for (const auto x : method.front.points.colwise())
        QVERIFY((x[0] == 0.1 || x[0] == 0.3 || x[0] == 0.7) && x[1] == std::round(x[1]));
    }
  }

  void aRoundedVariableGetsAHintThatGivesTheWholeFront() {
    const std::string objectives =
        " n, m in [1, 8]\nminimise 3 * rint(n) + 2 * rint(m)\nminimise 10 / rint(n) + 7 / rint(m)";
    VERIFY_CONTAINS(formula::compile({{"variable" + objectives}}).warnings.at(0).message, "Declare it with integer");
    QVERIFY(formula::compile({{"integer" + objectives}}).warnings.empty());
    QCOMPARE(frontOf("integer" + objectives, "").size(), 29);
  }

  void theLanguageHasWhatPublishedStatementsNeed() {
    QCOMPARE(valueOf("floor(-n / 2) + 10 * ceil(n / 2) + 100 * round(n / 2)", 1), 109.0);
    QCOMPARE(valueOf("mod(-n, 3) + hypot(n, 1, 2)", 2), 4.0);
    VERIFY_NEAR(valueOf("erf(n)", 1), 0.8427007929497149, 1e-15);
    QCOMPARE(valueOf("constant price = [5, 7, 11]\nprice[n]", 3), 11.0);
    QCOMPARE(valueOf("constant price = [[1, 2], [3, 4], [5, 6]]\nprice[n, 2] * price[4 - n, 1]", 3), 6.0);
    QCOMPARE(valueOf("sum(i * n for i in 1..8 step 3) + sum(i for i in 3..1 step -2)", 2), 28.0);
    QCOMPARE(valueOf("let f(a, b) = a - b^2\nlet g(v) = f(sum(v), n)\nconstant w = [4, 5]\ng(w)", 2), 5.0);
    QCOMPARE(valueOf("constant floor = 2\nconstant integer = 3\nconstant step = 4\nfloor * integer + step", 1), 10.0);
  }

  void whatCannotBeIsRefused() {
    for (const auto& [text, cause] : std::initializer_list<std::pair<const char*, const char*>>{
             {"integer n in [0.2, 0.8]", "No value of n lies from 0.2 to 0.8"},
             {"integer n in {1, 2.5}", "2.5 is no whole number"},
             {"variable d in [1, 2, 4]", "in braces"},
             {"binary b", "integer x in [0, 1]"},
             {"variable t in [1, 2]\nconstant w = [1, 2]\nw[t]", "An index cannot depend"},
             {"let f(t) = f(t - 1)\nf(x1)", "f cannot call itself"},
             {"let f(t) = t\nf(x1, x2)", "f takes 1 value, not 2"},
             {"sum(i for i in 1..3 step 0)", "A step cannot be 0"}})
      VERIFY_REFUSED(formula::compile({{text}}), cause);
    VERIFY_REFUSED(resultOf(specOf(Task::Solve, "problem=gear-train")), "no variable of this problem is continuous");
    const std::string odd = "integer n in [0, 9]\nn\n-n\nsubject to half: 2 * n == 7";
    VERIFY_CONTAINS(resultOf(statedSpec(Task::Front, odd, "method=dmop")).methods[0].outcome(), "\"half\"");
  }

  void aWorkspaceKeepsWhatIsKnownOfTheFront() {
    const Folder folder;
    const auto result =
        std::make_shared<RunResult>(resultOf(statedSpec(Task::Front, "integer n in [1, 5]\nn\n1 / n", "method=dmop")));
    saveWorkspace({result->spec, {{"run", result}}}, folder.path("w.smop"), Execution());
    const auto loaded = loadWorkspace(folder.path("w.smop"), {}).runs.at(0).result;
    VERIFY_CONTAINS(join(loaded->methods[0].remarks(), " "), "exact");
    QVERIFY(!loaded->problem.hasContinuousVariables());
  }
};

SMOP_TEST(DiscreteTest)

}  // namespace smop::test

#include "discrete_test.moc"
