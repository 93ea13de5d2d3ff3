#include <QApplication>
#include <QDropEvent>
#include <QHeaderView>
#include <QMimeData>
#include <QPlainTextEdit>

#include "core/data/synthetic.h"
#include "core/io/predictions.h"
#include "tests/ui/driver.h"

namespace smop::test {

class ChoosingTest : public QObject {
  Q_OBJECT

 private slots:
  void fromADroppedFileToAnExportedModel() {
    const Folder folder;
    Driver driver("points=60");
    QMimeData dragged;
    dragged.setUrls(
        {QUrl::fromLocalFile(qt(folder.write("loans.csv", replaceAll(syntheticLoans(), "rural", "<b>rural"))))});
    QDragEnterEvent enter({5, 5}, Qt::CopyAction, &dragged, Qt::LeftButton, {});
    QDropEvent drop({5, 5}, Qt::CopyAction, &dragged, Qt::LeftButton, {});
    // On a text field, which would paste the address.
    QApplication::sendEvent(&driver.find<QLineEdit>("seed"), &enter);
    QApplication::sendEvent(&driver.find<QLineEdit>("seed"), &drop);
    QCOMPARE(driver.find<QLineEdit>("seed").text(), "1");
    WAIT_FOR(driver.window.findChild<QTableView*>("preview") && !driver.cell("preview", 0, "housing").isEmpty());
    QVERIFY(!driver.find<QPushButton>("ok").isEnabled());
    const auto outcome = [&] { return driver.find<QPlainTextEdit>("importOutcome").toPlainText(); };
    driver.choose("groupColumn", "region");
    WAIT_FOR(outcome().contains("4,000 rows, 9 features") && outcome().contains("region = <b>rural"));
    QHeaderView& header = *driver.find<QTableView>("preview").horizontalHeader();
    QTest::mouseClick(header.viewport(), Qt::LeftButton, {}, {header.sectionViewportPosition(2) + 20, 10});
    driver.find<QMenu>("columnUses").actions().back()->trigger();
    driver.find<QMenu>("columnUses").hide();
    driver.type("hold-out", "0.25");
    WAIT_FOR(outcome().contains(" rows, 8 features") && outcome().contains("more rows held out"));
    driver.press("ok");
    driver.waitForRest();
    QCOMPARE(driver.lastResult().spec.problem.data.drop, Strings{"savings"});

    QCOMPARE(driver.window.currentScreen(), Screen::Result);
    QCOMPARE(driver.lastResult().methods.size(), 1U);
    QCOMPARE(driver.pointsIn("chosenFront", "pooled model"), 1U);
    driver.showView(Screen::Result, "The smooth objectives");
    driver.showDetails(PointDetails::kGroups);
    auto& front = driver.find<PlotView>("chosenFront");
    QTest::mouseClick(front.viewport(), Qt::LeftButton, {},
                      front.chart().frame().pixelsOf(front.plot().series[0]).back().toPoint());
    const auto headline = [&] { return driver.text("whichPoint"); };
    QVERIFY2(headline().startsWith("SMOP-S point 60 of 60"), qPrintable(headline()));
    QTest::keyClick(&driver.find<PlotView>("chosenFront"), Qt::Key_Left);
    QVERIFY(headline().startsWith("SMOP-S point 59 of 60"));
    const MethodResult& method = driver.lastResult().methods[0];
    QVERIFY(driver.cell("groups", 3, "Accuracy")
                .startsWith(qt(percentText(method.heldOut[58].groups[1].accuracy().middle))));
    QCOMPARE(driver.cell("chosen", 0, "Held out"), qt(percentText(method.heldOut[58].accuracy())));
    WAIT_FOR(driver.cell("groups", 0, "Loss").contains("–"));
    QCOMPARE(driver.cell("coefficients", 1, "Feature"), "debt");

    driver.choose("rule", "Best for the worst-off");
    const Index chosen = driver.chosenPoint();
    QCOMPARE(method.training[chosen].worstLoss(),
             std::ranges::min(method.training, {}, &Outcome::worstLoss).worstLoss());
    driver.press("pin");
    QCOMPARE(driver.cell("pins", 0, "Accuracy"), qt(percentText(method.training[chosen].accuracy())));
    driver.willChoosePath(folder.path("pins.tex"));
    driver.press("exportPins");
    driver.waitForFile(folder.path("pins.tex"));
    VERIFY_CONTAINS(contentsOf(folder.path("pins.tex")), R"(Loss, region = \textless{}b)");
    driver.willChoosePath(folder.path("model"));
    driver.press("exportPoint");
    driver.waitForFile(folder.path("model.json"));
    QVERIFY(loadModel(folder.path("model.json"), {}).coefficients ==
            inOriginalUnits(method.front.points.col(chosen), driver.lastResult().problem.features->scaling));
  }

  void theFourFifthsRuleIsAChoiceAndIsCheckedOnHeldOutRows() {
    Driver driver("problem=synthetic trade-off=parity method=smop-s points=60 hold-out=0.3");
    driver.runToEnd();
    driver.goTo(Screen::Result);
    driver.choose("gapKind", "parity ratio");
    QCOMPARE(driver.find<QLineEdit>("gapLimit").text(), "80");
    driver.type("gapLimit", "95");
    const MethodResult& method = driver.lastResult().methods[0];
    const Index chosen = driver.chosenPoint();
    for (const Outcome& other : method.training)
      QVERIFY(other.demographicParityRatio().middle < 0.95 || other.accuracy() <= method.training[chosen].accuracy());
    QVERIFY(method.training[chosen].demographicParityRatio().middle >= 0.95);
    const double heldOut = method.heldOut[chosen].demographicParityRatio().middle;
    QCOMPARE(driver.cell("chosen", 1, "Held out"), qt(percentText(heldOut)));
    VERIFY_CONTAINS(driver.find<QLabel>("pointNotes").text().toStdString(),
                    heldOut >= 0.95 ? "The limit held" : "The limit did not hold");
    driver.choose("gapKind", "parity gap");
    QCOMPARE(driver.find<QLineEdit>("gapLimit").text(), "");
  }

  void eachRunKeepsItsChoice() {
    const Folder folder;
    const auto exportedGap = [&](Driver& driver, const char* name) {
      driver.willChoosePath(folder.path(name));
      driver.press("exportPoint");
      driver.waitForFile(folder.path(name));
      return rate(loadModel(folder.path(name), {}),
                  MatchedFile(folder.path("loans.csv"), {}, loadModel(folder.path(name), {}).encoding, {}, {}),
                  "region", {}, {})
          .outcome.demographicParityGap()
          .middle;
    };
    {
      Driver driver("group=region trade-off=parity method=smop-s points=80 data=" +
                    folder.write("loans.csv", syntheticLoans()));
      driver.runToEnd();
      driver.goTo(Screen::Result);
      QVERIFY(exportedGap(driver, "knee.json") > 0.02);
      driver.type("gapLimit", "1");
      driver.type("seed", "2");
      driver.runToEnd();
      QCOMPARE(driver.find<QLineEdit>("gapLimit").text(), "1");
      driver.choose("rule", "A good compromise");
      QCOMPARE(driver.find<QLineEdit>("gapLimit").text(), "");
      driver.clickRun(0);
      QCOMPARE(driver.find<QLineEdit>("gapLimit").text(), "1");
      QVERIFY(exportedGap(driver, "fair.json") <= 0.01);
      // A step along the front leaves the limit behind, and so it goes from the card.
      QTest::keyClick(&driver.find<PlotView>("chosenFront"), Qt::Key_Home);
      QCOMPARE(driver.find<QLineEdit>("gapLimit").text(), "");
      driver.type("gapLimit", "1,5");
      QVERIFY(!driver.find<QPushButton>("exportPoint").isEnabled() && driver.chosenPoint() == -1);
      driver.type("gapLimit", "1%");
      driver.clickRun(1);
      driver.willChoosePath(folder.path("work"));
      driver.press("save");
      WAIT_FOR(!driver.window.isWindowModified());
    }
    Driver driver("");
    driver.window.openFile(qt(folder.path("work.smop")));
    WAIT_FOR(driver.window.runs().rowCount() == 2);
    driver.waitUntilDrawn();
    driver.clickRun(0);
    QVERIFY(exportedGap(driver, "later.json") <= 0.01);
  }

  void theSentenceGivesTheCardsNumbers() {
    Driver driver("");
    driver.openFromGallery("Synthetic loans");
    driver.type("gapLimit", "2");
    const Outcome& pooled = methodOf(driver.lastResult(), {PointRef::kPooled}).training[0];
    const Outcome& chosen = driver.lastResult().methods[0].training[driver.chosenPoint()];
    const auto points = [](double share) { return QString::number(100 * share, 'f', 1); };
    QCOMPARE(driver.text("answer"),
             QString("The parity gap falls from %1 to %2 points, and accuracy rises by %3 points.")
                 .arg(points(pooled.demographicParityGap().middle), points(chosen.demographicParityGap().middle))
                 .arg(points(chosen.accuracy()).toDouble() - points(pooled.accuracy()).toDouble(), 0, 'f', 1));
    QCOMPARE(driver.cell("chosen", 1, "Pooled"), points(pooled.demographicParityGap().middle) + "%");
    QCOMPARE(driver.cell("chosen", 0, "Chosen"), points(chosen.accuracy()) + "%");
  }

  void aPointThatThePooledModelBeatsIsNoDefault() {
    const QString adult = qEnvironmentVariable("SMOP_DATA_DIR") + "/adult.data";
    if (!QFile::exists(adult)) QSKIP("SMOP_DATA_DIR has no adult.data");
    Driver driver("group=sex label=hours-per-week loss=squared method=smop-s points=60 data=" + adult.toStdString());
    driver.runToEnd();
    driver.goTo(Screen::Result);
    QVERIFY2(driver.text("answer").startsWith("The pooled model has an RMSE"), qPrintable(driver.text("answer")));
    driver.choose("rule", "A good compromise");
    QVERIFY(driver.cell("chosen", 0, "Chosen").toDouble() >= driver.cell("chosen", 0, "Pooled").toDouble());
    VERIFY_CONTAINS(driver.text("pointNotes").toStdString(),
                    "The pooled model is better in both RMSE and the RMSE gap.");
  }

  void theImportDialogNamesAFault() {
    const Folder folder;
    Driver driver;
    driver.window.openFile(qt(folder.write("odd.csv", "a;g;y\n1,234;x;0\n2,345;z;1\n")));
    WAIT_FOR(!driver.cell("preview", 0, "a").isEmpty());
    driver.choose("groupColumn", "g");
    WAIT_FOR(driver.find<QPlainTextEdit>("importOutcome").toPlainText().contains("line 2, column \"a\""));
    QVERIFY(!driver.find<QPushButton>("ok").isEnabled());
    driver.press("moreImport");
    driver.choose("decimal", "comma");
    WAIT_FOR(driver.find<QPushButton>("ok").isEnabled());
  }

  void theTableAndPlotsShareOneSelection() {
    Driver driver("problem=synthetic points=40 group=housing:each");
    driver.runToEnd();
    QCOMPARE(driver.pointsIn("front", "DMOP"), 40U);
    driver.showView(Screen::Result, "Any two measures");
    QCOMPARE(driver.pointsIn("chosenFront", "SMOP-S"), 40U);
    driver.choose("yMeasure", "Equal opportunity gap");
    WAIT_FOR(driver.find<PlotView>("chosenFront").plot().y().label == "Equal opportunity gap (%)");
    driver.showDetails(PointDetails::kAllPoints);
    auto& table = driver.find<QTableView>("allPoints");
    table.sortByColumn(table.model()->columnCount() - 2, Qt::AscendingOrder);
    driver.window.activateWindow();
    table.setFocus();
    WAIT_FOR(table.hasFocus());
    QTest::keyClick(&table, Qt::Key_Home, Qt::ControlModifier);
    Index best = 0;
    driver.lastResult().methods[0].front.values.row(2).minCoeff(&best);
    QCOMPARE(driver.chosenPoint(), best);
    driver.type("gapLimit", "0");
    VERIFY_CONTAINS(driver.text("answer").toStdString(), "The nearest has");
    QVERIFY(!driver.find<QPushButton>("exportPoint").isEnabled());
  }

  void aTestProblemShowsItsDecisionSpace() {
    Driver driver;
    driver.runToEnd();
    driver.showView(Screen::Result, "Decision space");
    driver.choose("chosenMethod", "DMOP");
    WAIT_FOR(driver.pointsIn("chosenFront", "DMOP") == 200);
    // FF1's first objective has circles round (1, -1) for contours.
    const std::vector<QPointF>& contours = driver.find<PlotView>("chosenFront").plot().series[0].points;
    QVERIFY(contours.size() > 100);
    for (std::size_t k = 0; k < 10; ++k)
      VERIFY_NEAR(QLineF(contours[k], {1, -1}).length(), QLineF(contours[0], {1, -1}).length(), 0.01);
  }
};

SMOP_TEST(ChoosingTest)

}  // namespace smop::test

#include "choosing_test.moc"
