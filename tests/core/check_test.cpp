#include <QRegularExpression>
#include <numbers>

#include "core/formula/fresh_trial.h"
#include "core/io/result_files.h"
#include "core/io/workspace.h"
#include "core/run/point_outcome.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class CheckTest : public QObject {
  Q_OBJECT

  static constexpr const char* kBar =
      "variable size in [1, 10]\nrandom load ~ normal(3, 1)\nminimise size\nminimise sag = mean(load^2 / size)\n"
      "subject to safe: prob(load > size) <= 0.02";

  static double shareAbove(double score) { return std::erfc(score / std::numbers::sqrt2) / 2; }

 private slots:
  void standardErrorsAreTheScatterAboutTheTruth() {
    const formula::StatedProblem problem =
        formula::compile({{"random u, v, w ~ normal(0, 1)\nlet g = x1 * (u + v + w) / "
                           "sqrt(3)\nmean(g^4)\nvariance(g)\nquantile(g, 0.9)\n"
                           "cvar(g, 0.9)\nsqrt(mean(min(g - mean(g), 0)^2))\nsubject to prob(g > 1) <= 0.5"}});
    const std::vector truths{3.0, 1.0, 1.2815515655, 1.7549833193, std::sqrt(0.5), shareAbove(1) - 0.5};
    constexpr int kSeeds = 12;
    std::vector<double> squares(truths.size());
    for (int seed = 1; seed <= kSeeds; ++seed) {
      const formula::FreshTrial trial(problem, {}, seed, Execution());
      QVERIFY(trial.draws() >= 10'000);
      for (Index k = 0; k < std::ssize(truths); ++k) {
        const auto [value, error] = trial.estimate(k, Vector::Ones(1), Execution());
        squares[k] += std::pow((value - truths[k]) / error, 2) / kSeeds;
      }
    }
    for (const double square : squares) VERIFY_NEAR(std::sqrt(square), 1.1, 0.65);
  }

  void aConstraintThatFailsIsToldWithTheDrawsThatMendIt() {
    const RunResult few = resultOf(statedSpec(Task::Front, kBar, "method=dmop points=10 samples=2"));
    const MethodResult& method = few.methods[0];
    const double failing = shareAbove(method.front.points(0, 0) - 3);
    QVERIFY(failing > 0.025);
    VERIFY_NEAR(method.check.values(2, 0), failing - 0.02, 4 * method.check.errors(2, 0));
    const std::string said = join(method.remarks(), " ");
    VERIFY_CONTAINS(said, "the constraint \"safe\" fails at 4 of 10 points: it reaches " +
                              roundedText(method.check.values(2, 0) + 0.02, 3));
    const QString advised = QRegularExpression("--samples (\\d+)").match(QString::fromStdString(said)).captured(1);
    const RunResult many =
        resultOf(statedSpec(Task::Front, kBar, "method=dmop points=10 samples=" + advised.toStdString()));
    QCOMPARE(many.methods[0].check.findings, Strings());
    VERIFY_NEAR(shareAbove(many.methods[0].front.points(0, 0) - 3), 0.02, 3e-4);
    QVERIFY(method.work().fev < method.check.draws * method.front.size());
  }

  void aFrontThatFlattersItselfIsTold() {
    const RunResult result = resultOf(statedSpec(
        Task::Front,
        "variable w[1..8] in [-1, 1]\nrandom r[1..8] ~ normal(0, 1)\nmaximise gain = sum(w[i] * r[i] for i in 1..8)\n"
        "minimise sum(w[i]^2 for i in 1..8)",
        "method=dmop points=8 samples=10"));
    const Check& check = result.methods[0].check;
    VERIFY_NEAR(check.values.row(0).cwiseAbs().maxCoeff(), 0, 0.01);
    VERIFY_CONTAINS(check.findings.at(0), "the objective \"gain\" is worse than it looks");
    VERIFY_CONTAINS(check.findings.at(1), "with --draws sobol");
  }

  void aLimitOnAMeanIsSaidToBeOne() {
    const RunResult tight = resultOf(
        statedSpec(Task::Front, replaceAll(kBar, "prob(load > size) <= 0.02", "load <= size"), "method=dmop points=5"));
    VERIFY_CONTAINS(join(tight.methods[0].remarks(), " "), "\"safe\" limits only a mean: up to 50.0% of single draws");
  }

  void heldOutRowsAreThoseThatTheMethodLacked() {
    const Folder folder;
    std::string rows = "y\n";
    for (int k = 1; k <= 100; ++k) rows += std::to_string(k) + "\n";
    const std::string text = "table t = \"" + folder.write("t.csv", rows) + "\"\nvariable a in [1, 2]\na * t.y\n-a";
    const RunResult result = resultOf(statedSpec(Task::Front, text, "method=dmop points=4 hold-out=0.25"));
    const MethodResult& method = result.methods[0];
    QCOMPARE(result.problem.termCounts[0], 75);
    VERIFY_NEAR(75 * method.front.values(0, 0) + 25 * method.check.values(0, 0), 5050, 1e-9);
    const PointOutcome outcome = outcomeAt(result, Vector::Ones(1), 0, Execution());
    QCOMPARE(outcome.terms, "25 held-out rows");
    VERIFY_NEAR(method.check.errors(0, 0), moments(outcome.values).deviation / 5, 1e-9);
    VERIFY_CONTAINS(
        resultOf(statedSpec(Task::Front, text, "method=dmop points=4 hold-out=0.01")).methods[0].check.findings.at(0),
        "only 1 held-out row");
    writeResultFiles(result, folder.path(), Execution());
    QVERIFY(contentsOf(folder.path("check-dmop.csv"))
                .starts_with("point,f1,f2,se_f1,se_f2\n1," + exactText(method.check.values(0, 0))));
  }

  void anOutcomeHasTheUnitsOfItsName() {
    const std::string text =
        "variable a in [1, 2]\nrandom r ~ normal(10, 1)\nlet profit = a * r\nmaximise mean(profit)\n"
        "minimise cvar(-profit, 0.9) + 20 * a\nsubject to prob(profit >= 8) >= 0.9";
    const RunResult result = resultOf(statedSpec(Task::Solve, text, "method=dmop"));
    QCOMPARE(result.methods[0].check.points, std::vector<Index>{0});
    const PointOutcome found = outcomeAt(result, Vector::Ones(1), 0, Execution());
    const formula::Limit limit = found.outcome.limit.value_or(formula::Limit());
    const formula::Limit tail = found.outcome.tail.value_or(formula::Limit());
    QCOMPARE(found.labels, Strings{"profit"});
    QVERIFY(!limit.isUpper && !tail.isUpper && found.chance.low < shareAbove(2) && shareAbove(2) < found.chance.high);
    VERIFY_NEAR(limit.value, 8, 1e-12);
    VERIFY_NEAR(tail.value, 0.1, 1e-12);
    VERIFY_NEAR(moments(found.values).mean, 10, 1e-3);
  }

  void aStoppedRunSaysThatItWasNotChecked() {
    const StopSource stop;
    DatasetCache cache;
    const auto onStep = [&stop](const RunResult& sofar) {
      if (sofar.methods[0].rounds.back().points > 0) stop.request();
    };
    const RunResult result = runExperiment(statedSpec(Task::Front, kBar, "method=dmop samples=200"), cache,
                                           {Execution(1, stop.token())}, {.onStart = {}, .onStep = onStep});
    QVERIFY(result.methods[0].front.size() > 0 && result.methods[0].front.constraints.maxCoeff() <= 0);
    VERIFY_CONTAINS(join(result.methods[0].remarks(), " "), "no time to check it on fresh draws");
  }

  void aVersionFiveWorkspaceStillOpens() {
    const Workspace workspace = loadWorkspace(samplePath("workspace-v5.smop"), {});
    const MethodResult& method = workspace.runs.at(0).result->methods.at(0);
    QCOMPARE(method.check.termsText(), "409,600 fresh draws");
    QVERIFY(method.front.caveats.wasSmoothed && method.check.values.cols() == 5 && method.check.errors(1, 0) > 0);
    VERIFY_CONTAINS(join(method.remarks(), " "), "the constraint \"reliable\" fails");
  }
};

SMOP_TEST(CheckTest)

}  // namespace smop::test

#include "check_test.moc"
