#include "core/fairness/picks.h"
#include "core/run/assessment.h"
#include "core/run/pick_rule.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class FairnessTest : public QObject {
  Q_OBJECT

 private slots:
  void ratesMatchACaseWorkedOnPaper() {
    auto rows = std::make_shared<SparseRows>();
    rows->columnCount = 1;
    for (const double value : {1, 1, -1, 1, -1, 1, -1, 0, -1}) {
      rows->add(0, value);
      rows->endRow();
    }
    const Examples examples{rows, {1, 1, 1, -1, -1, 1, 1, -1, -1}, {{0, 1, 2, 3, 4}, {5, 6, 7, 8}}};
    const Scaling unscaled{Vector::Ones(1), Vector::Zero(1)};
    const Outcome outcome = measureOutcomes(examples, unscaled, Vector::Unit(2, 0), Execution())[0];
    QCOMPARE(outcome.groups[0].truePositiveRate().middle, 2.0 / 3);
    QCOMPARE(outcome.groups[1].falsePositiveRate().middle, 0.0);  // A margin of 0 predicts the negative class.
    QCOMPARE(outcome.accuracy(), 6.0 / 9);
    QCOMPARE(outcome.accuracyGap().middle, 0.75 - 0.6);
    QCOMPARE(outcome.demographicParityGap().middle, 0.6 - 0.25);
    QCOMPARE(outcome.equalOpportunityGap().middle, 2.0 / 3 - 0.5);
    QCOMPARE(outcome.equalisedOddsGap().middle, 0.5);
    // Group 1's losses are a three times and a + 1 twice, so their variance is 0.3.
    const Band loss = lossIntervals(examples, unscaled, Vector::Unit(2, 0), Execution())[0];
    QCOMPARE(outcome.groups[0].loss, std::log1p(std::exp(-1)) + 0.4);
    QCOMPARE(loss.high, outcome.groups[0].loss + kNormalQuantile95 * std::sqrt(0.3 / 5));
  }

  void aRateWithoutRowsIsUndefined() {
    const Outcome outcome{{{2, 2, 1, 1, 0.5}, {0, 4, 0, 1, 0.5}}};
    QVERIFY(std::isnan(outcome.groups[1].truePositiveRate().middle) &&
            std::isnan(outcome.equalOpportunityGap().middle));
    QVERIFY(std::isnan(outcome.equalisedOddsGap().middle));
  }

  void picksAreTheBestByTheirRule() {
    QVERIFY(pickKnee(Matrix{{0, 1, 5, 10}, {100, 30, 10, 0}}) == 1);
    RunResult result = resultOf(specOf(Task::Front, "problem=synthetic points=80 method=dmop"));
    DatasetCache cache;
    assess(result, cache, {});
    const MethodResult& method = result.methods[0];
    const Outcome& fairest = method.training[PickRule("worst-group").apply(method).value_or(0)];
    const Outcome& within = method.training[PickRule("accuracy_gap<=0.08").apply(method).value_or(0)];
    QVERIFY(within.accuracyGap().middle <= 0.08);
    for (const Outcome& other : method.training) {
      QVERIFY(other.worstLoss() >= fairest.worstLoss());
      QVERIFY(other.accuracyGap().middle > 0.08 || other.accuracy() <= within.accuracy());
    }
    QVERIFY(!PickRule("odds_gap<=0").apply(method));
    VERIFY_REFUSED(PickRule("parity<=0.1"), "parity_gap");
  }
};

SMOP_TEST(FairnessTest)

}  // namespace smop::test

#include "fairness_test.moc"
