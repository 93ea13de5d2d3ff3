#include "core/fairness/explanation.h"
#include "core/io/predictions.h"
#include "core/io/workspace.h"
#include "core/loss/gap_objectives.h"
#include "core/loss/group_losses.h"
#include "core/run/assessment.h"
#include "core/run/pick_rule.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class GapTest : public QObject {
  Q_OBJECT

  static Evaluation evaluationOf(const Objectives& objectives, const Vector& x, const Sizes& sizes) {
    return objectives.evaluate(std::array{Query{&x, sizes}}, Need::Gradients, Execution()).front();
  }

  static double gradientError(const Objectives& objectives, const Vector& x, const Sizes& sizes) {
    constexpr double kStep = 1e-5;
    Matrix slopes(x.size(), objectives.count());
    for (Index j = 0; j < x.size(); ++j) {
      const Vector step = kStep * Vector::Unit(x.size(), j);
      slopes.row(j) =
          (evaluationOf(objectives, x + step, sizes).values - evaluationOf(objectives, x - step, sizes).values) /
          (2 * kStep);
    }
    return (slopes - evaluationOf(objectives, x, sizes).gradients).cwiseAbs().maxCoeff();
  }

  static RunResult assessed(const std::string& words) {
    RunResult result = resultOf(specOf(Task::Front, "problem=synthetic " + words));
    DatasetCache cache;
    assess(result, cache, {});
    return result;
  }

  static std::string warningsOn(const Outcome& model, const Outcome& pooled, TradeOff focus) {
    return join(explain(model, pooled, {"north", "south"}, focus).warnings, " ");
  }

  /// Of a model that predicts 0, so that the targets are its errors.
  static Outcome outcomeWithErrors(const std::vector<std::vector<double>>& groups) {
    auto rows = std::make_shared<SparseRows>();
    rows->columnCount = 1;
    Examples examples{rows, {}, {}};
    for (const std::vector<double>& errors : groups) {
      examples.groups.emplace_back();
      for (const double error : errors) {
        examples.groups.back().push_back(std::ssize(examples.labels));
        examples.labels.push_back(1);
        examples.targets.push_back(error);
        rows->add(0, 1);
        rows->endRow();
      }
    }
    return measureOutcomes(examples, {Vector::Ones(1), Vector::Zero(1)}, Vector::Zero(2), Execution()).front();
  }

 private slots:
  void gradientsAgreeWithFiniteDifferences() {
    Random random(3, Stream::Synthetic);
    for (const Storage storage : {Storage::Dense, Storage::Sparse}) {
      Dataset data = randomDataset(random, {90, 70, 50}, 7, 0.5);
      const Vector x = randomMatrix(random, 8, 1);
      for (const TradeOff tradeOff : {TradeOff::Parity, TradeOff::Opportunity, TradeOff::Odds}) {
        GapObjectives objectives(data, tradeOff, 0.01, 1, storage, Execution());
        objectives.setSmoothing({0.5, 0.05 * randomMatrix(random, tradeOff == TradeOff::Odds ? 6 : 3, 1)});
        VERIFY_NEAR(gradientError(objectives, x, objectives.shape().termCounts), 0, 1e-7);
        VERIFY_NEAR(gradientError(objectives, x, {40, 25}), 0, 1e-7);
      }
      std::ranges::fill(data.training.labels, 1);
      for (Index row = 0; row < data.training.count(); ++row) data.training.targets.push_back(1e5 * random.normal());
      VERIFY_NEAR(gradientError(GroupLosses(data, 0.01, 1, storage, Execution()), x, {90, 31, 50}), 0, 1e-7);
    }
  }

  void aSharpSmoothGapIsTheCountedOne() {
    Random random(4, Stream::Synthetic);
    const Dataset data = randomDataset(random, {120, 80}, 5, 1);
    const Vector x = randomMatrix(random, 6, 1);
    const Outcome outcome = measureOutcomes(data.training, data.scaling, x, Execution()).front();
    const double falseGap = outcome.groups[0].falsePositiveRate().middle - outcome.groups[1].falsePositiveRate().middle;
    for (const auto& [tradeOff, squared] :
         {std::pair(TradeOff::Parity, std::pow(outcome.demographicParityGap().middle, 2)),
          {TradeOff::Opportunity, std::pow(outcome.equalOpportunityGap().middle, 2)},
          {TradeOff::Odds, std::pow(outcome.equalOpportunityGap().middle, 2) + falseGap * falseGap}}) {
      GapObjectives objectives(data, tradeOff, 0, 1, Storage::Automatic, Execution());
      objectives.setSmoothing({1e-7, Vector::Zero(tradeOff == TradeOff::Odds ? 4 : 2)});
      const Vector values = evaluationOf(objectives, x, objectives.shape().termCounts).values;
      VERIFY_NEAR(values[0], 0.6 * outcome.groups[0].loss + 0.4 * outcome.groups[1].loss, 1e-12);
      VERIFY_NEAR(values[1], squared, 1e-12);
    }
  }

  void aFrontRunsFromThePooledModelToAClosedGap() {
    for (const std::string words :
         {"trade-off=parity", "trade-off=opportunity", "trade-off=odds", "trade-off=parity group=housing:each"}) {
      const RunResult result = assessed(words + " points=100");
      const Measure gap = gapOf(result.problem.tradeOff, false);
      const MethodResult& pooled = methodOf(result, {PointRef::kPooled});
      for (const MethodResult& method : result.methods) {
        QCOMPARE(method.front.size(), 100);
        VERIFY_NEAR(method.front.values(0, 0), pooled.front.values(0, 0), 1e-5);
        QVERIFY2(gap.of(std::ranges::min(method.training, {}, gap.of)) <= 0.02, words.c_str());
        // The front ends where the fair end was calibrated.
        const Vector costs = method.front.values.row(1) + kShareOfLossAtFairEnd * method.front.values.row(0);
        VERIFY_NEAR(costs[99], costs.minCoeff(), 1e-6);
      }
    }
  }

  void aMissedLimitNamesTheNearestAndTheTradeOff() {
    const RunResult result = assessed("points=30 method=dmop");
    const PickRule rule("opportunity_gap<=0.000001");
    const MethodResult& method = result.methods[0];
    const Measure gap = gapOf(TradeOff::Opportunity, false);
    QVERIFY(!rule.apply(method));
    VERIFY_CONTAINS(rule.describeNearest(method),
                    roundedText(100 * gap.of(std::ranges::min(method.training, {}, gap.of)), 3) + "%");
    QVERIFY(rule.betterTradeOff(method, TradeOff::Groups) == TradeOff::Opportunity);
    QVERIFY(!rule.betterTradeOff(method, TradeOff::Opportunity));
  }

  // Newcombe (1998), example (a): 56/70 against 48/80.
  void aGapHasNewcombesInterval() {
    const Band gap = Outcome{{{70, 0, 56, 0}, {80, 0, 48, 0}}}.equalOpportunityGap();
    VERIFY_NEAR(gap.low, 0.0524, 5e-5);
    VERIFY_NEAR(gap.high, 0.3339, 5e-5);
  }

  void anRmseHasTheIntervalOfItsSquares() {
    // The squares 4, 9, 9 and 16 have the mean 9.5 and the variance 73 / 3.
    const Outcome outcome = outcomeWithErrors({{2, -3, 3, 4}, {0.1, -0.1, 0.1}, {}});
    const double half = kNormalQuantile95 * std::sqrt(73.0 / 3 / 4);
    VERIFY_NEAR(outcome.groups[0].rmseInterval().high, std::sqrt(9.5 + half), 1e-12);
    VERIFY_NEAR(outcome.rmseGap().low, std::sqrt(9.5 - half) - 0.1, 1e-7);
    VERIFY_CONTAINS(headlineOf(outcome), "RMSE gap 2.982 (2.06–3.686)");
    QVERIFY(headlineOf(outcomeWithErrors({{3, -3}, {1}})).ends_with("RMSE gap 2"));
    QVERIFY(headlineOf(outcomeWithErrors({{3, -3}, {}})).ends_with("RMSE gap –"));
  }

  void theRmseGapsIntervalCoversTheTruthNineteenTimesInTwenty() {
    constexpr int kTrials = 1000;
    Random random(5, Stream::Synthetic);
    double covered = 0;
    for (int trial = 0; trial < kTrials; ++trial) {
      std::vector<std::vector<double>> errors(2, std::vector<double>(200));
      for (double& error : errors[0]) error = 3e5 * random.normal();
      for (double& error : errors[1]) error = 2e5 * random.normal();
      const Band gap = outcomeWithErrors(errors).rmseGap();
      covered += gap.low <= 1e5 && 1e5 <= gap.high ? 1 : 0;
    }
    VERIFY_NEAR(covered / kTrials, 0.95, 0.02);
  }

  void anExplanationSaysWhoGainsAndWarns() {
    const Outcome pooled{{{100, 100, 80, 20}, {100, 100, 50, 10}}};
    const Outcome evened{{{100, 100, 70, 15}, {100, 100, 68, 17}}};
    const Explanation explanation = explain(evened, pooled, {"north", "south"}, TradeOff::Opportunity);
    VERIFY_CONTAINS(explanation.summary, "rate rises for south (50.0% to 68.0%) and falls for north (80.0% to 70.0%)");
    VERIFY_CONTAINS(explain(evened, pooled, {"north", "south"}, TradeOff::Groups).summary,
                    "south gains (70.0% to 75.5%)");
    VERIFY_CONTAINS(explanation.summary, "parity gap falls from 20.0% to 0.0%");
    QVERIFY(explanation.warnings.empty());
    const auto summaryWithNorthAt = [&](double found) {
      return explain({{{100, 100, found, 20}, evened.groups[1]}}, pooled, {"n", "s"}, TradeOff::Opportunity).summary;
    };
    VERIFY_CONTAINS(summaryWithNorthAt(80), "and falls for no group.");
    VERIFY_CONTAINS(summaryWithNorthAt(79.7), "and falls for no group by much.");

    VERIFY_CONTAINS(warningsOn({{{100, 100, 51, 10}, {100, 100, 50, 10}}}, pooled, TradeOff::Opportunity),
                    "only by predicting north less well");
    VERIFY_CONTAINS(warningsOn({{{100, 100, 80, 20}, {100, 100, 80, 20}}}, pooled, TradeOff::Parity),
                    "only by selecting more of south: no group's rate falls.");
    VERIFY_CONTAINS(warningsOn({{{20, 80, 6, 5}, {20, 80, 6, 5}}}, pooled, TradeOff::Parity),
                    "hardly beats always giving one answer: 81.0% accuracy against 80.0%. --balance");
    VERIFY_CONTAINS(warningsOn({{{100, 100, 2, 0}, {100, 100, 2, 0}}}, pooled, TradeOff::Parity),
                    "99.0% of the rows the negative answer");
    const Outcome poor{{{.loss = 1, .quantities = 99, .variance = 4}, {.loss = 1, .quantities = 99, .variance = 1}}};
    VERIFY_CONTAINS(warningsOn(poor, poor, TradeOff::Groups),
                    "predicts south worse than that group's mean would (R² -1)");
    const Outcome few{{{100, 100, 80, 20}, {9, 100, 5, 10}}};
    VERIFY_CONTAINS(warningsOn(few, few, TradeOff::Odds), "south has only 9 positive rows");
  }

  void whatCannotBeTradedIsRefused() {
    const Folder folder;
    const std::string data = " group=g data=" + folder.write("a.csv", "a,g,y\n1,x,0\n2,x,1\n3,z,0\n5,z,0\n4,x,1\n");
    VERIFY_REFUSED(resultOf(specOf(Task::Front, "trade-off=odds" + data)),
                   "\"g = z\" has no training row of the class");
    VERIFY_REFUSED(resultOf(specOf(Task::Front, "trade-off=odds loss=squared" + data)), "needs a label with two");
    VERIFY_REFUSED(resultOf(specOf(Task::Front, "loss=squared label=g" + data)), "line 2, column \"g\"");
  }

  void gapAndRegressionRunsSurviveAWorkspace() {
    const Folder folder;
    Workspace workspace{specOf(Task::Front, "problem=SP1")};
    for (const char* words : {"trade-off=odds", "loss=squared label=income"})
      workspace.runs.push_back({"run", std::make_shared<RunResult>(assessed(words + std::string(" points=9")))});
    saveWorkspace(workspace, folder.path("w.smop"), Execution());
    const Workspace reopened = loadWorkspace(folder.path("w.smop"), {});
    for (std::size_t r = 0; r < 2; ++r) {
      const auto tableOf = [r](const Workspace& from) {
        const RunResult& run = *from.runs[r].result;
        return pointsTable({{"p", &run, run.methods.data(), 4}}).plain() +
               explainPoint(run, run.methods[0], 4).summary + headlineOf(run.methods[0].training[4]);
      };
      QCOMPARE(tableOf(reopened), tableOf(workspace));
    }
  }

  void aVersionTwoModelStillPredicts() {
    const Folder folder;
    const Model model = loadModel(samplePath("model-v2.json"), {});
    const MatchedFile data(samplePath("loans.csv.gz"), {}, model.encoding, {}, {});
    const Predictions predictions = predict(model, data, Execution());
    QCOMPARE(predictions.header, Strings({"line", "prediction"}));
    VERIFY_NEAR(predictions.margins.at(0), 25.704306696288235, 1e-9);
    QCOMPARE(rate(model, data, model.groupRule, {}, {}).groupNames, Strings({"sex = M", "sex = F"}));
  }
};

SMOP_TEST(GapTest)

}  // namespace smop::test

#include "gap_test.moc"
