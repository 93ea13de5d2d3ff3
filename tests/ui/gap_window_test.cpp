#include <QPlainTextEdit>

#include "core/data/synthetic.h"
#include "tests/ui/driver.h"

namespace smop::test {

class GapWindowTest : public QObject {
  Q_OBJECT

 private slots:
  void aMissedLimitLeadsToTheTradeOffThatMeetsIt() {
    const Folder folder;
    Driver driver("problem=synthetic points=60 hold-out=0.2");
    driver.runToEnd();
    driver.goTo(Screen::Result);
    driver.choose("gapKind", "odds gap");
    driver.type("gapLimit", "1.5");
    QVERIFY(driver.text("answer").startsWith("No model of this front has odds gap ≤ 1.5%."));
    WAIT_FOR(driver.find<PlotView>("chosenFront").plot().x().label == "Equalised odds gap (%)");
    driver.press("tradeThisGap");
    driver.waitForRest();
    QCOMPARE(driver.find<QComboBox>("trade-off").currentText(), "Accuracy and odds gap");
    driver.showView(Screen::Compare, "Training and held-out");
    QCOMPARE(driver.find<PlotView>("front").plot().x().label, "Equalised odds gap (%)");
    QCOMPARE(driver.find<PlotView>("front2").plot().title, "Held-out rows");
    QCOMPARE(driver.seriesIn("front2", "DMOP").points[0].y(),
             100 * driver.lastResult().methods[1].heldOut[driver.seriesIn("front2", "DMOP").ids[0]].accuracy());
    driver.showView(Screen::Compare, "The smooth objectives");
    QVERIFY(driver.find<PlotView>("front").plot().x().label.contains("pooled loss"));

    driver.showDetails(PointDetails::kGroups);
    const Index chosen = driver.chosenPoint();
    QVERIFY(driver.lastResult().methods[0].training[chosen].equalisedOddsGap().middle <= 0.015);
    VERIFY_CONTAINS(driver.text("explanation").toStdString(), "the odds gap falls from");

    driver.willChoosePath(folder.write("new.csv", syntheticLoans()));
    driver.press("applyModel");
    WAIT_FOR(driver.find<QPushButton>("savePredictions").isEnabled());
    const MethodResult& method = driver.lastResult().methods[0];
    const GroupOutcome& trained = method.training[chosen].groups[0];
    const GroupOutcome& heldOut = method.heldOut[chosen].groups[0];
    QVERIFY(
        driver.cell("predictedGroups", 0, "Accuracy")
            .startsWith(qt(percentText((trained.correct() + heldOut.correct()) / (trained.size() + heldOut.size())))));
    driver.willChoosePath(folder.path("answers.csv"));
    driver.press("savePredictions");
    driver.waitForFile(folder.path("answers.csv"));
    QVERIFY(qt(split(contentsOf(folder.path("answers.csv")), '\n')[1])
                .contains(driver.cell("predictions", 0, "Predicted defaulted")));
  }

  void theDialogProposesRegressionAndCanHideTheGroup() {
    const Folder folder;
    Driver driver("points=30");
    driver.window.openFile(qt(folder.write("loans.csv", syntheticLoans())));
    WAIT_FOR(!driver.cell("preview", 0, "housing").isEmpty());
    const auto outcome = [&] { return driver.find<QPlainTextEdit>("importOutcome").toPlainText(); };
    driver.choose("groupColumn", "region");
    WAIT_FOR(outcome().contains("9 features"));
    driver.press("seesGroups");
    WAIT_FOR(outcome().contains("7 features"));
    driver.choose("labelColumn", "income");
    WAIT_FOR(outcome().contains("Predicts income, a quantity"));
    driver.press("ok");
    driver.waitForRest();
    QVERIFY(!driver.find<QComboBox>("trade-off").isVisible());
    QCOMPARE(driver.lastResult().spec.problem.data.drop, Strings{"region"});
    driver.showDetails(PointDetails::kGroups);
    driver.choose("rule", "The pooled model");
    const GroupOutcome& group = methodOf(driver.lastResult(), {PointRef::kPooled}).training[0].groups[1];
    const Band rmse = group.rmseInterval();
    QCOMPARE(driver.cell("groups", 1, "RMSE"),
             qt(roundedText(group.rmse()) + " (" + roundedText(rmse.low) + "–" + roundedText(rmse.high) + ")"));
    QVERIFY(driver.cell("groups", 1, "Loss").endsWith(qt("–" + roundedText(rmse.high * rmse.high / 2) + ")")));
  }

  void aSavedModelPredictsRowsWithoutLabels() {
    const Folder folder;
    Driver driver;
    driver.willChoosePath(samplePath("model-v1.json"));
    driver.willChoosePath(folder.write("new.csv", "sex,income,age,city\nF,1000,41,<b>Rome\n"));
    driver.press("applySavedModel");
    WAIT_FOR(driver.window.findChild<QTableView*>("predictions") && !driver.cell("predictions", 0, "Line").isEmpty());
    QCOMPARE(driver.cell("predictions", 0, "city"), "<b>Rome");
    VERIFY_CONTAINS(driver.text("predictionHeadline").toStdString(), "Without the label");
    driver.willChoosePath(folder.path("answers.csv"));
    driver.press("savePredictions");
    driver.waitForFile(folder.path("answers.csv"));
    VERIFY_CONTAINS(contentsOf(folder.path("answers.csv")), "line,probability,prediction,sex,income,age,city\n");
    QVERIFY(contentsOf(folder.path("answers.csv")).ends_with(",F,1000,41,<b>Rome\n"));
  }
};

SMOP_TEST(GapWindowTest)

}  // namespace smop::test

#include "gap_window_test.moc"
