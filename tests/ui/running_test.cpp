#include <QDir>
#include <QLineEdit>
#include <QPlainTextEdit>

#include "core/io/result_files.h"
#include "tests/ui/driver.h"

namespace smop::test {

class RunningTest : public QObject {
  Q_OBJECT

 private slots:
  void theWindowGivesTheCoresNumbers() {
    Driver driver;
    driver.runToEnd();
    const RunResult expected = resultOf(specOf(Task::Front, "problem=FF1 samples=10 points=200"));
    QVERIFY(driver.lastResult().methods[0].front.values == expected.methods[0].front.values);
    QCOMPARE(driver.cell("metrics", 1, "Δ"), qt(roundedText(scoresOf(expected, Execution())[1].front.delta.value)));
    QCOMPARE(driver.pointsIn("front", "SMOP-S"), 200U);
    QVERIFY(driver.pointsIn("front", "known front") > 1000);
    driver.showView(Screen::Compare, "Trust radius");
    QCOMPARE(driver.find<PlotView>("front").plot().x().label, "FEV");
  }

  void stepPauseResumeAndStop() {
    Driver driver("problem=FF1 samples=100 points=200");
    driver.find<QComboBox>("clock").setCurrentText("Round by round");
    driver.press("step");
    WAIT_FOR(driver.cell("metrics", 1, "Rounds") == "1");
    driver.press("step");
    WAIT_FOR(driver.cell("metrics", 1, "Rounds") == "2");
    QTest::qWait(150);
    QCOMPARE(driver.lastResult().methods[0].steps(), 2);
    QVERIFY(driver.pointsIn("sample-size", "SMOP-S") > 0);
    driver.press("slow");
    driver.press("pause");
    QCOMPARE(driver.window.runState(), RunController::State::Running);
    driver.press("pause");
    QCOMPARE(driver.window.runState(), RunController::State::Paused);
    driver.press("stop");
    WAIT_FOR(driver.cell("metrics", 0, "End") == "request");
    QVERIFY(driver.lastResult().methods[0].front.size() > 2 && driver.lastResult().methods[0].front.size() < 200);
    QCOMPARE(driver.message(), "");
  }

  void runningAgainKeepsThePartialResult() {
    Driver driver;
    driver.press("slow");
    driver.press("run");
    WAIT_FOR(driver.window.runs().rowCount() == 1 && driver.lastResult().methods[1].steps() > 0);
    driver.type("points", "20");
    driver.press("run");
    driver.press("fullSpeed");
    WAIT_FOR(driver.cell("metrics", 0, "End") == "points");
    QVERIFY(driver.window.runs().entries().at(0).run.result->wasStopped());
    QCOMPARE(driver.pointsIn("front", "DMOP"), 20U);
  }

  void closingMidRunAsksFirst() {
    const Folder folder;
    Driver driver;
    driver.press("step");
    WAIT_FOR(driver.window.runs().rowCount() == 1 && driver.lastResult().methods[1].steps() > 0);
    driver.willAnswer(QMessageBox::Cancel);
    QVERIFY(!driver.window.close());
    driver.willAnswer(QMessageBox::Save);
    driver.willChoosePath(folder.path("kept"));
    driver.window.close();
    WAIT_FOR(!driver.window.isVisible());
    QVERIFY(loadWorkspace(folder.path("kept.smop"), {}).runs.at(0).result->wasStopped());

    Driver busy("problem=synthetic preset=paper points=100000");
    busy.press("run");
    busy.willAnswer(QMessageBox::Discard);
    QVERIFY(busy.window.close());
  }

  void aSingleRunPlotsEveryMethod() {
    Driver driver("problem=synthetic max-iterations=25");
    driver.choose("task", "Single run");
    driver.press("smg");
    driver.press("asPublished");
    driver.waitForRest();
    driver.showView(Screen::Compare, "Trust radius");
    QCOMPARE(driver.find<PlotView>("omega").plot().x().label, "FEV");
    QCOMPARE(driver.pointsIn("omega", "SMOP"), 0U);
    QCOMPARE(driver.pointsIn("omega", "SMG"), 25U);
    QCOMPARE(driver.pointsIn("sample-size", "SMOP-S"), 50U);
    QCOMPARE(driver.find<PlotView>("omega").plot().series[1].points[2].x(), 2 * 2 * 4000.0);
    const std::vector<IterationRecord>& trace = driver.lastResult().methods[0].trace;
    QCOMPARE(std::ssize(driver.find<PlotView>("front").plot().series[0].points),
             std::ranges::count_if(trace, [](const IterationRecord& row) { return row.step.accepted; }));
  }

  void badInputLeavesTheResultsOnScreen() {
    Driver driver;
    driver.runToEnd();
    driver.press("more");
    driver.type("eta", "7");
    driver.press("run");
    VERIFY_CONTAINS(driver.message().toStdString(), "η₁ is \"7\", but must be a number above 0 and below 1");
    driver.window.setSpec(specOf(Task::Front, "data=/no/<b>such group=1"));
    driver.press("run");
    WAIT_FOR(driver.message() == "/no/<b>such: there is no such file.");
    QCOMPARE(driver.window.runs().rowCount(), 1);
    QCOMPARE(driver.pointsIn("front", "DMOP"), 200U);
  }

  void formulasAreCheckedAsOneTypes() {
    Driver driver("problem=SP1 samples=10 points=30");
    driver.press("editProblem");
    auto& text = driver.find<QPlainTextEdit>("problemText");
    QVERIFY(text.toPlainText().startsWith("(x1 - 1)^2"));
    QTest::keyClick(&text, Qt::Key_End, Qt::ControlModifier);
    QTest::keyClicks(&text, " + y");
    WAIT_FOR(driver.text("formulaVerdict").startsWith("Line 2: Unknown name \"y\""));
    QCOMPARE(text.extraSelections().at(0).cursor.selectedText(), "y");
    QTest::keyClick(&text, Qt::Key_Backspace);
    QTest::keyClicks(&text, "100");
    WAIT_FOR(driver.text("formulaVerdict") == "2 objectives of 2 variables.");
    driver.press("runProblem");
    driver.waitForRest();
    VERIFY_NEAR(driver.lastResult().methods[0].front.values.row(1).minCoeff(), 100, 0.01);
  }

  void resultsExportSinglyOrTogether() {
    const Folder folder;
    Driver driver;
    driver.runToEnd();
    driver.willChoosePath(folder.path());
    driver.press("exportAll");
    for (const char* file : {"omega-time.pdf", "plots/distance.csv"}) driver.waitForFile(folder.path(file));
    auto& menu = driver.find<QMenu>("csvExports");
    menu.popup({});
    menu.hide();
    driver.willChoosePath(folder.path("one"));
    menu.actions().front()->trigger();
    driver.waitForFile(folder.path("one.csv"));
    QCOMPARE(contentsOf(folder.path("one.csv")), contentsOf(folder.path("front-smop-s.csv")));
    QCOMPARE(contentsOf(folder.path("metrics.csv")),
             metricsTable(Task::Front, scoresOf(driver.lastResult(), Execution())).csv());
  }

  void everyControlHasANameAndTakesTheKeyboard() {
    Driver driver("problem=synthetic points=20");
    driver.runToEnd();
    driver.press("editProblem");
    driver.press("newStudy");
    int checked = 0;
    for (QWidget* widget : driver.window.findChildren<QWidget*>()) {
      const bool isControl = std::ranges::any_of(
          std::array{"QLineEdit", "QComboBox", "QAbstractSpinBox", "QSlider", "QPushButton", "smop::CardButton",
                     "QCheckBox", "QTableView", "QListView", "QPlainTextEdit", "QGraphicsView"},
          [widget](const char* type) { return widget->inherits(type); });
      const QWidget* owner = widget->parentWidget();
      if (!isControl || owner->inherits("QComboBox") || owner->inherits("QAbstractSpinBox") ||
          owner->inherits("QComboBoxPrivateContainer"))
        continue;
      const QByteArray name = widget->metaObject()->className() + widget->objectName().toUtf8();
      QVERIFY2(!widget->accessibleName().isEmpty() ||
                   (widget->inherits("QAbstractButton") && !widget->property("text").toString().isEmpty()),
               name);
      QVERIFY2((widget->focusPolicy() & Qt::TabFocus) != 0, name);
      ++checked;
    }
    QVERIFY(checked > 80);
  }
};

SMOP_TEST(RunningTest)

}  // namespace smop::test

#include "running_test.moc"
