#include <algorithm>

#include "core/formula/formula_objectives.h"
#include "core/run/problem_text.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class StatisticsTest : public QObject {
  Q_OBJECT

  static constexpr const char* kHead =
      "variable a, b, c in [0.5, 2]\nrandom r ~ normal(1, 0.4)\nrandom s ~ gumbel(0, 0.5)\n";

  static std::unique_ptr<Objectives> objectivesOf(const std::string& lines, Index samples, double noise = 0) {
    return makeFormulaObjectives(stateProblem({{kHead + lines}}), {}, {noise, samples}, 1);
  }

  static std::string warningsOf(const std::string& lines) {
    std::string all;
    for (const formula::Remark& remark : formula::compile({{kHead + lines + "\nminimise a + b + c"}}).warnings)
      all += remark.message + "\n";
    return all;
  }

  static std::string randomTerm(Random& random, int depth) {
    const Strings plain{"a * r + b * s", "(a - r)^2 + c * s", "exp(b * s / 4) * c + r", "max(a * r, b + s) - c * r",
                        "abs(r - a) * b + c * s / 3"};
    const std::string& term = plain[random.below(plain.size())];
    return depth == 0 ? term : term + " + r * " + randomStatistic(random, depth - 1);
  }

  static std::string randomStatistic(Random& random, int depth) {
    const Strings forms{"mean(@)",      "variance(@)", "sd(@)",       "quantile(@, 0.8)",          "quantile(@, 0.1)",
                        "cvar(@, 0.9)", "cvar(@, 1)",  "prob(@ > 1)", "prob(@ < 2 && b * s < 0.5)"};
    const std::string& form = forms[random.below(forms.size())];
    return replaceAll(form, "@", randomTerm(random, depth));
  }

 private slots:
  void exactValuesAreThoseOfSorting() {
    using enum formula::Statistic::Kind;
    Random random(1, Stream::Synthetic);
    for (const Index count : {1, 2, 7, 100, 5000}) {
      Eigen::ArrayXd values = randomMatrix(random, count, 1);
      if (count == 100) values = (3 * values).round();
      Eigen::ArrayXd sorted = values;
      std::ranges::sort(sorted);
      for (const Index percent : {0, 7, 50, 95, 100}) {
        const double level = static_cast<double>(percent) / 100;
        QCOMPARE(formula::exactValue({Quantile, level}, values),
                 sorted[std::max<Index>(1, (percent * count + 99) / 100) - 1]);
        double least = kInfinity;
        for (const double t : sorted)
          least = std::min(least, t + (sorted - t).max(0).mean() / std::max(1 - level, 1e-9));
        VERIFY_NEAR(formula::exactValue({Cvar, level}, values), least, 1e-9);
      }
      values[count / 2] = kUndefined;
      for (const auto kind : {Mean, Variance, Quantile, Cvar, Probability})
        QVERIFY(std::isnan(formula::exactValue({kind, 0.5}, values)));
    }
  }

  void gradientsAgreeWithDifferences() {
    constexpr double kStep = 1e-7;
    Random random(2, Stream::Synthetic);
    for (int trial = 0; trial < 120; ++trial) {
      const std::string first = randomStatistic(random, trial % 3);
      const std::string lines = "minimise " + first + " * (1 + " + randomStatistic(random, 0) +
                                ")\nminimise a + b + c\n" + "subject to prob(" + randomTerm(random, trial % 2) +
                                " > 3) <= 0.1";
      const auto objectives = objectivesOf(lines, 300, trial % 5 == 0 ? 0.1 : 0);
      const Vector x = 1.2 + 0.2 * randomMatrix(random, 3, 1).array().tanh();
      Evaluation at = objectives->evaluateFully(x, Need::Gradients, Execution());
      for (Index j = 0; j < 3; ++j) {
        Evaluation above = objectives->evaluateFully(x + kStep * Vector::Unit(3, j), Need::Values, Execution());
        Evaluation below = objectives->evaluateFully(x - kStep * Vector::Unit(3, j), Need::Values, Execution());
        for (const Index function : {0, 2}) {
          const double slope = (above.valueOf(function) - below.valueOf(function)) / (2 * kStep);
          QVERIFY2(std::abs(at.gradientOf(function)[j] - slope) <= 1e-5 * (1 + std::abs(slope)), lines.c_str());
        }
      }
    }
  }

  void hessiansOfNestedMomentsAgreeWithDifferences() {
    const auto objectives =
        objectivesOf("minimise sd(a * r^2 + b * c * s) * mean((a * b * r - mean(c * r))^4)\na", 200);
    const Vector x = Eigen::Vector3d(1.1, 0.7, 1.6);
    const Matrix hessian = objectives->hessian(0, x, 200, Execution()).matrix;
    for (Index j = 0; j < 3; ++j) {
      const auto gradientAt = [&](double step) -> Vector {
        return objectives->evaluateFully(x + step * Vector::Unit(3, j), Need::Gradients, Execution()).gradients.col(0);
      };
      VERIFY_NEAR((hessian.col(j) - (gradientAt(1e-5) - gradientAt(-1e-5)) / 2e-5).norm(), 0, 1e-6 * hessian.norm());
    }
  }

  void aLimitOnAProbabilityHoldsForTheCount() {
    const std::string text =
        "variable size in [1, 10]\nrandom load ~ normal(3, 1)\nminimise size\nminimise mean(load / size)\n"
        "subject to prob(load > size) <= 0.01";
    const RunSpec spec = statedSpec(Task::Front, text, "points=20 samples=4096");
    const Eigen::ArrayXd loads =
        drawsOf(formula::compile({{text}}), spec.problem.termOptions(), spec.seed, Execution());
    for (const MethodResult& method : resultOf(spec).methods) {
      const Front& front = method.front;
      VERIFY_NEAR(front.points(0, 0), 3 + 2.326, 0.03);
      for (Index p = 0; p < front.size(); ++p) {
        const double share = (loads > front.points(0, p)).cast<double>().mean();
        QVERIFY(share <= 0.01);
        VERIFY_NEAR(front.constraints(0, p), share - 0.01, 1e-15);
        VERIFY_NEAR(front.values(1, p), (loads / front.points(0, p)).mean(), 1e-13);
      }
    }
  }

  void aConditionThatIsAveragedKeepsItsDrawsAndItsTail() {
    const std::string text =
        "variable size in [1, 10]\nrandom load ~ normal(3, 1)\nminimise size\nminimise load / size\n"
        "subject to rare: (load > size ? 1 : 0) <= 0.001";
    for (int seed = 1; seed <= 4; ++seed) {
      const RunSpec spec = statedSpec(Task::Front, text, "points=10 seed=" + std::to_string(seed));
      const Matrix loads = drawsOf(formula::compile({{text}}), {}, spec.seed, Execution());
      const RunResult result = resultOf(spec);
      QCOMPARE(result.problem.termCounts[0], 500);
      VERIFY_CONTAINS(join(result.problem.notices, " "), "Write it as prob(condition)");
      VERIFY_CONTAINS(join(result.problem.notices, " "), "holds only 0.5 of the 500 draws");
      for (const MethodResult& method : result.methods)
        VERIFY_NEAR(method.front.points(0, 0), loads.maxCoeff() + 0.01, 0.01);
    }
  }

  void aProbabilityIsFollowedOutOfWhereItIsOne() {
    for (const char* objective : {"minimise prob(load > a)", "maximise 100 * prob(load <= a)"}) {
      const Front front =
          frontOf("variable a >= 0\nrandom load ~ normal(100, 10)\nminimise a\n" + std::string(objective),
                  "points=40 samples=1024");
      QVERIFY(front.size() > 20);
      VERIFY_NEAR(front.points.maxCoeff(), 133, 8);
    }
  }

  void aDrawThatIsUndefinedIsBlamed() {
    const RunResult result = resultOf(
        statedSpec(Task::Front, "variable a in [0, 1]\nrandom r ~ normal(1, 1)\nmaximise a\nminimise v = a * sqrt(r)",
                   "method=dmop"));
    VERIFY_CONTAINS(result.methods[0].outcome(), "\"v\" is undefined at every start. One draw or row");
  }

  void tailsGetTheirDraws() {
    const auto countFor = [](const std::string& lines) { return drawCount(formula::compile({{kHead + lines}}), {}); };
    QCOMPARE(countFor("a * r"), 500);
    QCOMPARE(countFor("sd(a * r)"), 4096);
    QCOMPARE(countFor("cvar(a * r, 0.99)"), 20'480);
    QCOMPARE(countFor("subject to prob(a * r < 3) >= 0.999"), 200'704);
    QCOMPARE(countFor("subject to prob(a * r > 3) <= 1e-9"), 1'000'000);
  }

  void formsThatMisleadAreWarnedOf() {
    VERIFY_CONTAINS(warningsOf("let g = a * r\nmaximise ret = g\nminimise (g - ret)^2"), "variance(ret)");
    VERIFY_CONTAINS(warningsOf("minimise risk = (a * r - 1)^2\nsubject to sqrt(risk) <= 1"), "Write mean(risk)");
    VERIFY_CONTAINS(warningsOf("minimise risk = a * r\nlet root = risk * s\nminimise root"), "Write mean(risk)");
    VERIFY_CONTAINS(warningsOf("minimise (r - avg(r))^2"), "Their mean is mean(");
    VERIFY_CONTAINS(warningsOf("minimise max(-a * r)"), "cvar(..., 1)");
    VERIFY_CONTAINS(warningsOf("minimise variance(a)"), "Nothing within this variance is random");
    VERIFY_CONTAINS(warningsOf("subject to prob(a > r) <= 5"), "Write 5% as 0.05");
    QCOMPARE(warningsOf("minimise loss = a * r\nminimise cvar(loss, 0.9) + b\nsubject to 2 * loss + a <= 4"), "");
    QCOMPARE(warningsOf("let d = [r, s]\nminimise sum((a * d[i] - a * d[j])^2 for i in 1..2 for j in 1..2) + max(d)"),
             "");
  }

  void misusedStatisticsAreRefused() {
    VERIFY_REFUSED(warningsOf("minimise cvar(a * r)"), "as in cvar(loss, 0.95)");
    VERIFY_REFUSED(warningsOf("minimise cvar(a * r, 95)"), "write 95% as 0.95");
    VERIFY_REFUSED(warningsOf("minimise quantile(r, a)"), "A level cannot depend");
    VERIFY_REFUSED(warningsOf("minimise prob(a * r)"), "prob takes a condition");
    VERIFY_REFUSED(warningsOf("minimise mean(a, b)"), "avg(...)");
    VERIFY_REFUSED(warningsOf("subject to prob(a > r) == 0.5"), "write <= or >=");
  }

  void theNewWordsAreNotReserved() {
    const Front front = frontOf(
        "variable mean, table in [0, 1]\nconstant correlate = 2\nlet prob = correlate * mean\ntable + prob\n"
        "minimise sd = (1 - mean)^2 + table",
        "points=5");
    VERIFY_NEAR(front.values.row(0).maxCoeff(), 2, 1e-3);
  }
};

SMOP_TEST(StatisticsTest)

}  // namespace smop::test

#include "statistics_test.moc"
