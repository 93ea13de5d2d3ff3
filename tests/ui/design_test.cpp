#include <QPlainTextEdit>
#include <QTextBlock>

#include "tests/ui/driver.h"

namespace smop::test {

class DesignTest : public QObject {
  Q_OBJECT

  static bool isShaded(const Series& area, QPointF point) {
    QPolygonF polygon;
    for (const QPointF& corner : area.points) {
      if (!std::isnan(corner.x())) {
        polygon << corner;
      } else if (std::exchange(polygon, {}).containsPoint(point, Qt::OddEvenFill)) {
        return true;
      }
    }
    return false;
  }

 private slots:
  void wholeNumbersGiveAnExactFrontWithoutOmega() {
    Driver driver("problem-text=integer\tn,m\tin[1,8]\n3*n+2*m\n10/n+7/m method=dmop");
    WAIT_FOR(driver.text("problemSummary").contains("2 variables (all discrete)"));
    driver.runToEnd();
    driver.waitUntilDrawn();
    QVERIFY(!driver.find<PlotView>("omega").isVisible());
    driver.goTo(Screen::Result);
    driver.waitUntilDrawn();
    QCOMPARE(driver.pointsIn("chosenFront", "DMOP"), 29U);
  }

  void aGalleryProblemIsEditedSavedAndOpened() {
    const Folder folder;
    Driver driver("problem=SP1 points=40");
    driver.openFromGallery("beam");
    VERIFY_CONTAINS(driver.text("problemSummary").toStdString(), "2 variables, 2 constraints");
    driver.press("editProblem");
    auto& text = driver.find<QPlainTextEdit>("problemText");
    const auto& verdict = driver.find<QLabel>("formulaVerdict");
    QVERIFY(text.isVisible() && text.height() > 15 * text.fontMetrics().height());
    WAIT_FOR(!text.document()->findBlockByNumber(2).layout()->formats().isEmpty());
    QCOMPARE(text.document()->findBlockByNumber(2).layout()->formats().at(0).length, 8);

    QTest::keyClick(&text, Qt::Key_End, Qt::ControlModifier);
    text.insertPlainText("subject to σ: widht <= 25");
    WAIT_FOR(verdict.text().startsWith("Line 12: Unknown name \"widht\""));
    QCOMPARE(text.extraSelections().at(0).cursor.selectedText(), "widht");
    QTest::keyClick(&text, Qt::Key_Z, Qt::ControlModifier);
    QTest::keyClicks(&text, "width <= 25");
    WAIT_FOR(verdict.text().contains("Line 12: This line is an objective"));
    QTest::keyClick(&text, Qt::Key_Home);
    QTest::keyClicks(&text, "subject to ");
    WAIT_FOR(verdict.text() == "2 objectives of 2 variables, 3 constraints.");
    driver.willChoosePath(folder.path("narrow"));
    driver.press("saveProblem");
    WAIT_FOR(text.window()->windowTitle() == "Problem: narrow");
    QVERIFY(contentsOf(folder.path("narrow.problem")).ends_with("subject to width <= 25\n"));

    Driver later("problem=SP1 points=40");
    later.window.openFile(qt(folder.path("narrow.problem")));
    later.waitUntil(
        [&] { return later.window.runs().rowCount() == 1 && later.window.runState() == RunController::State::Idle; },
        "it runs");
    VERIFY_NEAR(later.lastResult().methods[0].front.points.row(0).maxCoeff(), 25, 1e-6);
    QCOMPARE(later.lastResult().problem.knownFront.size(), 0);
    later.window.openFile(qt(folder.path("gone.problem")));
    later.waitUntil([&] { return later.message().contains("gone.problem"); }, "it is refused");
  }

  void aChosenDesignShowsWhatBinds() {
    Driver driver("problem=beam points=60 method=dmop");
    driver.runToEnd();
    driver.goTo(Screen::Result);
    QCOMPARE(driver.text("pointNotes"), "Binding: slenderness.");
    QTest::keyClick(&driver.find<PlotView>("chosenFront"), Qt::Key_End);
    QCOMPARE(driver.text("pointNotes"), "Binding: width at its upper bound and height at its upper bound.");
    driver.showDetails(PointDetails::kVariables);
    QCOMPARE(driver.cell("coefficients", 1, "Variable"), "height");
    QCOMPARE(driver.cell("coefficients", 1, "Binds"), "upper");
    QCOMPARE(driver.cell("constraints", 1, "Slack"), "120");
    QCOMPARE(driver.cell("allPoints", 59, "width"), "60");

    QCOMPARE(driver.find<PlotView>("chosenFront").plot().y().label, "deflection");
    driver.showView(Screen::Result, "Decision space");
    QCOMPARE(driver.find<PlotView>("chosenFront").plot().x().label, "width");
    const Series& feasible = driver.seriesIn("chosenFront", "feasible");
    QVERIFY(isShaded(feasible, {40.1, 46}) && isShaded(feasible, {20.1, 79}));
    QVERIFY(!isShaded(feasible, {40.1, 44}) && !isShaded(feasible, {20.1, 82}));
  }

  void theLightestBeamWithinAMillimetreTakesOneClickAndOneKey() {
    Driver driver("");
    driver.press("Optimise a design");
    driver.waitForRest();
    QCOMPARE(driver.lastResult().methods.size(), 1U);
    driver.type("limit-f2", "1");
    // With height = 4 width, the deflection is 1 at width⁴ = 625,000.
    const double width = std::pow(625'000, 0.25);
    QVERIFY(driver.text("answer").startsWith("The least mass found with deflection ≤ 1 is 24."));
    VERIFY_NEAR(driver.text("value-f1").toDouble(), 7.85e-3 * 4 * width * width, 0.05);
    QVERIFY(driver.text("value-f2").toDouble() <= 1);
    VERIFY_NEAR(driver.cell("chosen", 0, "Value").toDouble(), width, 0.05);
    driver.type("limit-f2", "2 to 3");
    VERIFY_NEAR(driver.text("value-f2").toDouble(), 3, 0.01);
    driver.type("limit-f2", "0.1");
    QCOMPARE(driver.text("answer"), "No point of the front is within the limits.");
    driver.type("limit-f2", "1,5");
    QVERIFY(driver.text("answer").startsWith("Type a limit") && !driver.find<QPushButton>("exportPoint").isEnabled());
  }

  void pinsAreNumberedRowsOfTheirOwnRun() {
    const Folder folder;
    Driver driver("problem=two-bar-truss points=30 method=dmop");
    driver.runToEnd();
    driver.goTo(Screen::Result);
    driver.press("pin");
    driver.openFromGallery("beam");
    auto& plot = driver.find<PlotView>("chosenFront");
    for (const Qt::Key key : {Qt::Key_Home, Qt::Key_End}) {
      QTest::keyClick(&plot, key);
      driver.press("pin");
    }
    driver.willChoosePath(folder.path("pins.csv"));
    driver.press("exportPoint");
    driver.waitForFile(folder.path("pins.csv"));
    driver.press("showDetails");
    driver.waitUntilDrawn();
    const Strings lines = split(contentsOf(folder.path("pins.csv")), '\n');
    QCOMPARE(lines.at(0), "Pin,Point,mass,deflection,width,height");
    QCOMPARE(lines.at(2), "2,SMOP-S point 30,56.52,0.385802,60,120");
    QCOMPARE(lines.at(3), "");
    driver.willAccept();
    driver.willChoosePath(folder.path("pinned.svg"));
    driver.useMenu("chosenFront", "exportPlot");
    auto& pins = driver.find<QTableView>("pins");
    pins.selectRow(0);
    QTest::keyClick(&pins, Qt::Key_Return);
    QCOMPARE(driver.chosenPoint(), 0);
    driver.press("unpin");
    QCOMPARE(driver.cell("pins", 0, "width"), "60");
    driver.waitUntilDrawn();
    driver.willAccept();
    driver.willChoosePath(folder.path("fewer.svg"));
    driver.useMenu("chosenFront", "exportPlot");
    const auto twos = [&](const char* name) { return qt(contentsOf(folder.path(name))).count(">2</text>"); };
    QCOMPARE(twos("pinned.svg"), twos("fewer.svg") + 1);
  }

  void noPointIsDrawnAgainstASliceThatItIsNotIn() {
    Driver driver("problem=two-bar-truss points=60 method=dmop");
    driver.runToEnd();
    driver.showView(Screen::Result, "Decision space");
    const Matrix& points = driver.lastResult().methods[0].front.points;
    const std::vector<Index>& drawn = driver.seriesIn("chosenFront", "DMOP").ids;
    QVERIFY(std::ssize(drawn) < points.cols() && std::ranges::count(drawn, driver.chosenPoint()) == 1);
    for (const Index p : drawn) VERIFY_NEAR(points(2, p), points(2, driver.chosenPoint()), 1e-5);
  }

  void aPointIsNotLookedForInAnotherRun() {
    Driver driver("problem=beam points=200");
    driver.runToEnd();
    driver.showView(Screen::Result, "Decision space");
    driver.choose("chosenMethod", "DMOP");
    driver.goTo(Screen::Compare);
    driver.press("dmop");
    driver.type("points", "10");
    driver.runToEnd();
    driver.goTo(Screen::Result);
    QCOMPARE(driver.message(), "");
    QCOMPARE(driver.pointsIn("chosenFront", "SMOP-S"), 10U);
  }

  void aMaximisedObjectiveKeepsItsSign() {
    Driver driver("variable=a=1,3 objective=maximise\tgain=a objective=a^2 points=20 method=dmop");
    QCOMPARE(driver.find<QPlainTextEdit>("problemText").toPlainText(),
             "variable a in [1,3]\nmaximise\tgain=a\nminimise a^2");
    driver.runToEnd();
    QCOMPARE(driver.find<PlotView>("front").plot().x().label, "gain (maximised)");
    QCOMPARE(driver.seriesIn("front", "DMOP").points.front(), QPointF(3, 9));
    driver.showDetails(PointDetails::kAllPoints);
    QCOMPARE(driver.cell("allPoints", 0, "gain"), "3");
    driver.type("limit-f1", "2");
    QVERIFY(driver.text("value-f1").toDouble() >= 2 && driver.text("value-f1").toDouble() < 2.2);
  }

  void anInfeasibleProblemIsExplained() {
    Driver driver("problem=beam constraint=heavy:mass>=99 starts=3");
    driver.runToEnd();
    VERIFY_CONTAINS(driver.message().toStdString(), "breaks the constraint \"heavy\"");
    for (const Screen screen : {Screen::Compare, Screen::Result}) {
      driver.goTo(screen);
      const auto& views = driver.find<QComboBox>("view");
      for (int row = 0; row < views.count(); ++row) driver.showView(screen, views.itemText(row));
    }
    VERIFY_CONTAINS(driver.text("answer").toStdString(), "breaks the constraint \"heavy\"");
    QVERIFY(!driver.find<QPushButton>("pin").isEnabled());
  }
};

SMOP_TEST(DesignTest)

}  // namespace smop::test

#include "design_test.moc"
