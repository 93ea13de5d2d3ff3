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
  void aGalleryProblemIsEditedSavedAndOpened() {
    const Folder folder;
    Driver driver("problem=SP1 points=40");
    driver.choose("problem", "beam");
    VERIFY_CONTAINS(driver.find<QLabel>("problemSummary").text().toStdString(), "2 variables, 2 constraints");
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
    WAIT_FOR(verdict.text().contains("Line 12: This objective is a comparison"));
    QTest::keyClick(&text, Qt::Key_Home);
    QTest::keyClicks(&text, "subject to ");
    WAIT_FOR(verdict.text() == "2 objectives of 2 variables, 3 constraints.");
    driver.willChoosePath(folder.path("narrow"));
    driver.press("saveProblem");
    WAIT_FOR(text.window()->windowTitle() == "Problem: narrow");
    QVERIFY(contentsOf(folder.path("narrow.problem")).ends_with("subject to width <= 25\n"));

    Driver later("problem=SP1 points=40");
    later.window.openFile(qt(folder.path("narrow.problem")));
    later.waitUntil([&] { return later.find<QPlainTextEdit>("problemText").isVisible(); }, "it opens");
    later.press("runProblem");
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
    driver.openPage("pages", 3);
    driver.waitUntilDrawn();
    const auto& headline = driver.find<QLabel>("pointHeadline");
    QVERIFY(headline.text().endsWith("Binding: slenderness"));
    QTest::keyClick(&driver.find<PlotView>("chosenFront"), Qt::Key_End);
    QVERIFY(headline.text().endsWith("Binding: width at its upper bound · height at its upper bound"));
    driver.openPage("details", 1);
    QCOMPARE(driver.cell("coefficients", 1, "Variable"), "height");
    QCOMPARE(driver.cell("coefficients", 1, "Binds"), "upper");
    QCOMPARE(driver.cell("constraints", 1, "Slack"), "120");
    QCOMPARE(driver.cell("allPoints", 59, "width"), "60");
    driver.press("pin");
    QCOMPARE(driver.cell("pins", 0, "Variables"), "width = 60, height = 120");

    QCOMPARE(driver.find<PlotView>("chosenFront").plot().y().label, "deflection");
    QCOMPARE(driver.find<PlotView>("measures").plot().x().label, "width");
    const Series& feasible = driver.seriesIn("measures", "feasible");
    QVERIFY(isShaded(feasible, {40.1, 46}) && isShaded(feasible, {20.1, 79}));
    QVERIFY(!isShaded(feasible, {40.1, 44}) && !isShaded(feasible, {20.1, 82}));
  }

  void aMaximisedObjectiveKeepsItsSign() {
    Driver driver("variable=a=1,3 objective=maximise\tgain=a objective=a^2 points=20 method=dmop");
    QCOMPARE(driver.find<QPlainTextEdit>("formulas").toPlainText(),
             "variable a in [1,3]\nmaximise\tgain=a\nminimise a^2");
    driver.runToEnd();
    QCOMPARE(driver.find<PlotView>("front").plot().x().label, "gain (maximised)");
    QCOMPARE(driver.seriesIn("front", "DMOP").points.front(), QPointF(3, 9));
    driver.openPage("pages", 3);
    driver.waitUntilDrawn();
    QCOMPARE(driver.cell("allPoints", 0, "gain"), "3");
  }

  void anInfeasibleProblemIsExplained() {
    Driver driver("problem=beam constraint=heavy:mass>=99 starts=3");
    driver.runToEnd();
    VERIFY_CONTAINS(driver.message().toStdString(), "breaks the constraint \"heavy\"");
    for (int page = 0; page < 5; ++page) {
      driver.openPage("pages", page);
      driver.waitUntilDrawn();
    }
  }
};

SMOP_TEST(DesignTest)

}  // namespace smop::test

#include "design_test.moc"
