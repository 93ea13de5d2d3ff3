#include <QApplication>
#include <QDropEvent>
#include <QHeaderView>
#include <QMimeData>
#include <QPlainTextEdit>

#include "core/data/synthetic.h"
#include "core/io/model_file.h"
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
    QApplication::sendEvent(&driver.window, &enter);
    QApplication::sendEvent(&driver.window, &drop);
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
    driver.runToEnd();
    QCOMPARE(driver.lastResult().spec.problem.data.drop, Strings{"savings"});

    WAIT_FOR(driver.pointsIn("front", "pooled model") == 1);
    auto& front = driver.find<PlotView>("front");
    QTest::mouseClick(front.viewport(), Qt::LeftButton, {},
                      front.chart().frame().pixelsOf(front.plot().series[0]).front().toPoint() - QPoint(0, 3));
    const auto headline = [&] { return driver.find<QLabel>("pointHeadline").text(); };
    QVERIFY2(headline().startsWith("SMOP-S point 1 of 60"), qPrintable(headline()));
    QTest::keyClick(&driver.find<PlotView>("chosenFront"), Qt::Key_Right);
    QVERIFY(headline().startsWith("SMOP-S point 2 of 60") && headline().contains("Held out: accuracy"));
    const MethodResult& method = driver.lastResult().methods[0];
    QVERIFY(driver.cell("groups", 3, "Accuracy")
                .startsWith(qt(percentText(method.heldOut[1].groups[1].accuracy().middle))));
    WAIT_FOR(driver.cell("groups", 0, "Loss").contains("–"));
    QCOMPARE(driver.cell("coefficients", 1, "Feature"), "debt");

    driver.press("pickWorst");
    const Index chosen = driver.find<PlotView>("measures").state().selected.value_or(PointId()).ref.point;
    QCOMPARE(method.training[chosen].worstLoss(),
             std::ranges::min(method.training, {}, &Outcome::worstLoss).worstLoss());
    driver.press("pin");
    QCOMPARE(driver.cell("pins", 0, "Point"), "Pooled model");
    driver.willChoosePath(folder.path("pins.tex"));
    driver.press("exportPins");
    driver.waitForFile(folder.path("pins.tex"));
    VERIFY_CONTAINS(contentsOf(folder.path("pins.tex")), R"((best worst group) & region = \textless{}b)");
    driver.willChoosePath(folder.path("model"));
    driver.press("exportModel");
    driver.waitForFile(folder.path("model.json"));
    QVERIFY(loadModel(folder.path("model.json"), {}).coefficients ==
            inOriginalUnits(method.front.points.col(chosen), driver.lastResult().problem.features->scaling));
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
    driver.openPage("pages", 3);
    WAIT_FOR(driver.pointsIn("measures", "DMOP") == 40);
    driver.choose("yMeasure", "Equal opportunity gap");
    WAIT_FOR(driver.find<PlotView>("measures").plot().y().label == "Equal opportunity gap (%)");
    driver.openPage("details", 2);
    auto& table = driver.find<QTableView>("allPoints");
    table.sortByColumn(3, Qt::AscendingOrder);
    driver.window.activateWindow();
    table.setFocus();
    WAIT_FOR(table.hasFocus());
    QTest::keyClick(&table, Qt::Key_Home, Qt::ControlModifier);
    Index best = 0;
    driver.lastResult().methods[0].front.values.row(2).minCoeff(&best);
    QCOMPARE(driver.find<PlotView>("chosenFront").state().selected.value_or(PointId()).ref.point, best);
    driver.find<QDoubleSpinBox>("gapLimit").setValue(0);
    driver.press("pickWithin");
    VERIFY_CONTAINS(driver.message().toStdString(), "The nearest has");
  }

  void aTestProblemShowsItsDecisionSpace() {
    Driver driver;
    driver.runToEnd();
    driver.openPage("pages", 3);
    driver.choose("chosenMethod", "DMOP");
    QVERIFY(driver.find<QLabel>("pointHeadline").text().startsWith("DMOP point"));
    WAIT_FOR(driver.pointsIn("measures", "DMOP") == 200);
    // FF1's first objective has circles round (1, -1) for contours.
    const std::vector<QPointF>& contours = driver.find<PlotView>("measures").plot().series[0].points;
    QVERIFY(contours.size() > 100);
    for (std::size_t k = 0; k < 10; ++k)
      VERIFY_NEAR(QLineF(contours[k], {1, -1}).length(), QLineF(contours[0], {1, -1}).length(), 0.01);
  }
};

SMOP_TEST(ChoosingTest)

}  // namespace smop::test

#include "choosing_test.moc"
