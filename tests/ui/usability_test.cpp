#include <QApplication>
#include <QCheckBox>
#include <QLineEdit>
#include <QPlainTextEdit>

#include "core/data/synthetic.h"
#include "core/io/atomic_file.h"
#include "tests/ui/driver.h"

namespace smop::test {

/// The window says what it shows, and loses nothing.
class UsabilityTest : public QObject {
  Q_OBJECT

  static void typeFormulas(Driver& driver, const QString& first, const QString& second) {
    auto& text = driver.find<QPlainTextEdit>("problemText");
    text.selectAll();
    QTest::keyClicks(&text, first);
    QTest::keyClick(&text, Qt::Key_Return);
    QTest::keyClicks(&text, second);
  }

  static int pixelsIn(QWidget& widget, const QColor& colour) {
    const QImage image = widget.grab().toImage();
    int count = 0;
    for (int x = 0; x < image.width(); ++x) {
      for (int y = 0; y < image.height(); ++y) count += image.pixelColor(x, y) == colour ? 1 : 0;
    }
    return count;
  }

 private slots:
  void aPausedRunIsResumedOrReplaced() {
    Driver driver;
    driver.press("step");
    WAIT_FOR(driver.window.runs().rowCount() == 1);
    driver.type("seed", "2");
    QCOMPARE(driver.find<QAction>("run").iconText(), "Resume");
    driver.press("runAnew");
    WAIT_FOR(driver.window.runs().rowCount() == 2 && driver.window.runState() == RunController::State::Idle);
    QCOMPARE(driver.lastResult().spec.seed, 2U);
    QCOMPARE(driver.find<QAction>("run").iconText(), "Run");
  }

  void runRunsWhatIsOnScreenOrSaysOtherwise() {
    Driver driver("problem=SP1 samples=5 points=10");
    driver.runToEnd();
    driver.openFromGallery("beam");
    driver.clickRun(0);
    driver.runToEnd();
    QCOMPARE(driver.lastResult().spec, specOf(Task::Front, "problem=SP1 samples=5 points=10"));
    driver.type("seed", "7");
    driver.clickRun(1);
    QCOMPARE(driver.text("title"), "beam");
    QCOMPARE(driver.find<QLineEdit>("seed").text(), "7");
    QCOMPARE(driver.find<QPushButton>("run").text(), "Run SP1");
  }

  void aViewAndAColourBelongToTheirProblem() {
    Driver driver("problem=DTLZ2 points=20 method=dmop");
    driver.runToEnd();
    driver.showView(Screen::Result, "Parallel axes");
    driver.choose("colourBy", "f₂");
    driver.openFromGallery("beam");
    const PlotData& plot = driver.find<PlotView>("chosenFront").plot();
    QVERIFY(plot.geometry == Geometry::Plane && !plot.colours);
  }

  void nothingTypedIsLost() {
    const Folder folder;
    Driver driver;
    driver.press("more");
    driver.type("box", "-3,4");
    driver.type("points", "20");
    driver.openFromGallery("A new problem");
    typeFormulas(driver, "x1^4", "(x1-7)^2");
    driver.openFromGallery("SP1");
    driver.press("editProblem");
    auto& text = driver.find<QPlainTextEdit>("problemText");
    QVERIFY(text.toPlainText().startsWith("(x1 - 1)^2"));
    QTest::keyClick(&text, Qt::Key_Z, Qt::ControlModifier);
    QCOMPARE(text.toPlainText(), "x1^4\n(x1-7)^2");
    QTest::keyClick(&text, Qt::Key_Z, Qt::ControlModifier | Qt::ShiftModifier);
    driver.openFromGallery("FF1");
    QCOMPARE(driver.find<QLineEdit>("box").text(), "-3,4");
    driver.willChoosePath(folder.path("work"));
    driver.press("save");
    WAIT_FOR(!driver.window.isWindowModified());

    Driver later("problem=T2");
    later.window.openFile(qt(folder.path("work.smop")));
    later.waitUntil([&] { return later.window.windowTitle().startsWith("work"); }, "it opens");
    later.goTo(Screen::Start);
    later.type("search", "x1^4");
    QTest::keyClick(&later.find<QLineEdit>("search"), Qt::Key_Return);
    QCOMPARE(later.find<QPlainTextEdit>("problemText").toPlainText(), "x1^4\n(x1-7)^2");
  }

  void typedFormulasOutlastTheLastRun() {
    Driver driver("problem=SP1 samples=5 points=10");
    driver.press("editProblem");
    driver.runToEnd();
    driver.willAnswer(QMessageBox::Yes);
    driver.press("removeRun");
    driver.willAnswer(QMessageBox::Cancel);
    QVERIFY(!driver.window.close());
  }

  void hidingAMethodHidesItsCrosses() {
    Driver driver("problem=T2 samples=10 preset=paper points=300");
    driver.runToEnd();
    auto& view = driver.find<PlotView>("front");
    const Series& crosses = driver.seriesIn("front", "SMOP-S", "dominated");
    QCOMPARE(crosses.look, driver.seriesIn("front", "SMOP-S").look);
    driver.clickLegend("SMOP-S");
    QVERIFY(view.state().hides(crosses));
    QCOMPARE(pixelsIn(view, PlotStyle::of(view.palette()).colour(crosses.look)), 0);
  }

  void runsKeepTheirColoursAndAreNamed() {
    Driver driver("problem=SP1 samples=5 points=10");
    driver.runToEnd();
    const int look = driver.seriesIn("front", "DMOP").look;
    driver.type("seed", "2");
    driver.runToEnd();
    QCOMPARE(driver.window.runs().leading()->run.name, "SP1, refined, seed 2");
    driver.clickRun(0, true);
    const Series& first = driver.seriesIn("front", "DMOP (refined)");
    const Series& second = driver.seriesIn("front", "DMOP (seed 2)");
    QVERIFY(first.look == look && second.look != look);
    QCOMPARE(first.size, driver.seriesIn("front", "SMOP-S (refined)").size);
    driver.clickRun(0, true);
    driver.clickRun(0, false);
    QCOMPARE(driver.window.runs().leading()->run.name, "SP1, refined");
  }

  void dataRunsSayWhatDiffers() {
    const Folder folder;
    const std::string words = "points=10 data=" + folder.write("loans.csv", syntheticLoans());
    Driver driver(words + " group=region");
    driver.runToEnd();
    driver.window.setSpec(specOf(Task::Front, words + " group=housing:each"));
    driver.runToEnd();
    QCOMPARE(driver.window.runs().entries()[0].run.name, "loans.csv by region, refined");
    QCOMPARE(driver.text("title"), "loans.csv by housing");
  }

  void theReferenceIsNamed() {
    Driver driver("problem=SP1 samples=5 points=10");
    driver.runToEnd();
    QCOMPARE(driver.text("reference"), "Reference: the known front");
    driver.press("editProblem");
    driver.runToEnd();
    QCOMPARE(driver.text("reference"), "Reference: the fronts pooled");
  }

  void theRidgeTermIsNamed() {
    Driver driver("problem=synthetic points=10");
    driver.runToEnd();
    QVERIFY(driver.find<PlotView>("front").plot().x().label.contains("loss + ridge"));
    driver.showDetails(PointDetails::kGroups);
    driver.choose("rule", "A good compromise");
    const Index knee = driver.chosenPoint();
    VERIFY_NEAR(driver.cell("groups", 0, "With ridge").toDouble(), driver.lastResult().methods[0].front.values(0, knee),
                1e-4);
  }

  void aConcaveFrontsKneeIsItsMiddle() {
    Driver driver;
    driver.runToEnd();
    driver.goTo(Screen::Result);
    VERIFY_NEAR(driver.text("value-f1").toDouble(), 1 - std::exp(-2), 0.01);
  }

  void theFocusGoesToThePageAndIsDrawn() {
    Driver driver;
    driver.window.activateWindow();
    driver.find<QComboBox>("task").setFocus();
    WAIT_FOR(driver.find<QComboBox>("task").hasFocus());
    driver.runToEnd();
    QTest::keyClick(QApplication::focusWidget(), Qt::Key_3, Qt::ControlModifier);
    auto& chosen = driver.find<PlotView>("chosenFront");
    QVERIFY(chosen.hasFocus());
    QTest::keyClick(QApplication::focusWidget(), Qt::Key_Down);
    QCOMPARE(driver.find<QComboBox>("task").currentText(), "Whole front");

    struct Paints : QObject {
      int count = 0;
      bool eventFilter(QObject* /*watched*/, QEvent* event) override {
        count += event->type() == QEvent::Paint ? 1 : 0;
        return false;
      }
    } paints;
    driver.waitUntilDrawn();
    QApplication::processEvents();
    chosen.viewport()->installEventFilter(&paints);
    QTest::keyClick(&chosen, Qt::Key_Tab);
    QVERIFY(!chosen.hasFocus());
    WAIT_FOR(paints.count > 0);
  }

  void aWorkspaceReopensAsItWasLeft() {
    const Folder folder;
    QList<int> sizes;
    QString headline;
    {
      Driver driver;
      driver.runToEnd();
      driver.showDetails(PointDetails::kAllPoints);
      QTest::keyClick(&driver.find<PlotView>("chosenFront"), Qt::Key_End);
      driver.find<QSplitter>("choosing").setSizes({200, 300});
      sizes = driver.find<QSplitter>("choosing").sizes();
      headline = driver.text("whichPoint");
      driver.willChoosePath(folder.path("work"));
      driver.press("save");
      WAIT_FOR(!driver.window.isWindowModified());
    }
    Driver driver;
    driver.window.openFile(qt(folder.path("work.smop")));
    WAIT_FOR(driver.find<QLabel>("whichPoint").isVisible());
    driver.waitUntilDrawn();
    QCOMPARE(driver.find<QSplitter>("choosing").sizes(), sizes);
    QCOMPARE(driver.text("whichPoint"), headline);
  }

  void anUnknownFunctionIsNamedUntilItIsMended() {
    Driver driver;
    driver.openFromGallery("A new problem");
    typeFormulas(driver, "x1^2", "1+sni(x2)");
    driver.press("run");
    // The text is compiled by the run's worker, so nothing is said before the event loop has turned.
    QCOMPARE(driver.message(), "");
    WAIT_FOR(driver.message().contains("Unknown function \"sni\""));
    WAIT_FOR(driver.text("formulaVerdict").contains("sni") && driver.text("problemSummary").contains("sni"));
    QCOMPARE(driver.find<QPlainTextEdit>("problemText").extraSelections().at(0).cursor.selectedText(), "sni");
    typeFormulas(driver, "x1^2", "1+sin(x2)");
    QCOMPARE(driver.message(), "");
  }

  void theWheelScrollsThePanelOverAComboBox() {
    Driver driver;
    auto& box = driver.find<QComboBox>("task");
    QWheelEvent wheel({5, 5}, box.mapToGlobal(QPoint(5, 5)), {}, {0, 120}, {}, {}, Qt::NoScrollPhase, false);
    QApplication::sendEvent(&box, &wheel);
    QCOMPARE(box.currentText(), "Whole front");
    QVERIFY(!wheel.isAccepted());
  }

  void anUntickedBoxShowsInTheDark() {
    Driver driver;
    driver.press("dark");
    QApplication::processEvents();
    QCheckBox box("unticked");
    const int outline = pixelsIn(box, box.palette().color(QPalette::PlaceholderText));
    driver.press("system");
    QVERIFY(outline > 16);
  }

  void fileDialogsRememberTheFolder() {
    const Folder folder;
    prepareFolder(folder.path("deep"));
    Driver driver;
    driver.willChoosePath(folder.path("deep/work"));
    driver.press("save");
    driver.waitForFile(folder.path("deep/work.smop"));
    driver.willChoosePath("work.smop");
    driver.type("seed", "9");
    driver.willAnswer(QMessageBox::Discard);
    driver.press("open");
    WAIT_FOR(driver.find<QLineEdit>("seed").text() == "1");
  }

  void aShareMayBeTypedAsAPercentage() {
    Driver driver("problem=synthetic points=5");
    driver.press("editProblem");
    driver.type("hold-out", "20%");
    WAIT_FOR(driver.find<QPlainTextEdit>("importOutcome").toPlainText().contains("801 more rows held out"));
  }

  void aSingleRunKeepsTheTickedMethods() {
    Driver driver;
    driver.choose("task", "Single run");
    QVERIFY(driver.find<QAction>("dmop").isChecked() && !driver.find<QAction>("smg").isChecked());
  }

  void aColumnKeepsToOneNotation() {
    Driver driver("problem=SP1 samples=20000 points=20");
    driver.runToEnd();
    QVERIFY(driver.lastResult().methods[1].work().fev > 1e7 && driver.lastResult().methods[0].work().fev < 1e7);
    for (const int m : {0, 1})
      QCOMPARE(driver.cell("metrics", m, "FEV"), qt(countText(driver.lastResult().methods[m].work().fev)));
  }
};

SMOP_TEST(UsabilityTest)

}  // namespace smop::test

#include "usability_test.moc"
