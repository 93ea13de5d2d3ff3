#include <QApplication>

#include "core/data/catalogue.h"
#include "core/formula/gallery.h"
#include "core/formula/test_problems.h"
#include "tests/ui/driver.h"
#include "ui/common/icons.h"

namespace smop::test {

class StartTest : public QObject {
  Q_OBJECT

 private slots:
  void oneClickOrF5RunsThePapersComparison() {
    for (const bool byKey : {false, true}) {
      Driver driver("");
      QCOMPARE(driver.window.currentScreen(), Screen::Start);
      driver.window.activateWindow();
      WAIT_FOR(driver.window.isActiveWindow());
      byKey ? QTest::keyClick(&driver.window, Qt::Key_F5) : driver.press("Compare the methods");
      WAIT_FOR(driver.window.runs().rowCount() == 1);
      QCOMPARE(driver.window.currentScreen(), Screen::Compare);
      QCOMPARE(driver.lastResult().spec, specOf(Task::Front, "problem=FF1 preset=paper"));
      QVERIFY(driver.find<QToolButton>("asPublished").isChecked());
    }
  }

  void everyProblemHasAPictureAndALine() {
    const std::vector<GalleryEntry> entries = galleryEntries(SpecModel({}));
    Strings names = testProblemNames();
    names.insert(names.end(), galleryNames().begin(), galleryNames().end());
    for (const CatalogueEntry& entry : catalogue()) names.push_back(entry.name);
    for (const std::string& name : names) {
      QCOMPARE(std::ranges::count(entries, qt(name), &GalleryEntry::title), 1);
      const GalleryEntry& entry = *std::ranges::find(entries, qt(name), &GalleryEntry::title);
      QVERIFY2(entry.line.size() > 10 && !pictureOf(entry.picture, kAccent).pixmap(64, 52).isNull(), name.c_str());
      QVERIFY2(entry.picture == "gallery/" + entry.title || name == "covtype", name.c_str());
    }
  }

  void theGalleryIsSearchedFromTheKeyboard() {
    Driver driver("");
    driver.type("search", "BEAM wall");
    QVERIFY(driver.find<CardButton>("welded-beam").isVisible() && !driver.find<CardButton>("beam").isVisible());
    driver.type("search", "corner hands");
    QTest::keyClick(&driver.find<QLineEdit>("search"), Qt::Key_Return);
    WAIT_FOR(driver.window.runs().rowCount() == 1);
    QCOMPARE(driver.lastResult().spec.problem.builtIn, "CONSTR");
    QCOMPARE(driver.window.currentScreen(), Screen::Result);
  }

  void theNewProblemRunsAsItIs() {
    Driver driver("problem=FF1 points=20");
    driver.openFromGallery("A new problem");
    driver.press("runProblem");
    driver.waitForRest();
    QVERIFY2(driver.text("answer").startsWith("A good compromise has metal"), qPrintable(driver.text("answer")));
  }

  void openTakesAnyOfOurFilesUnderAnyName() {
    const Folder folder;
    Driver driver("problem=SP1 samples=5 points=10");
    const auto open = [&](const std::string& text) {
      driver.willChoosePath(folder.write("file.txt", text));
      driver.press("open");
    };
    open(contentsOf(samplePath("workspace-v4.smop")));
    WAIT_FOR(driver.window.windowTitle().startsWith("file.txt"));
    open("variable a in [0, 1]\nminimise up = a\nminimise down = (1 - a)^2\n");
    WAIT_FOR(driver.text("answer").contains("up") && driver.window.runState() == RunController::State::Idle);
    open("f1,f2\n0.1,0.9\n0.8,0.2\n");
    WAIT_FOR(driver.text("frontOutcome").contains("f1") && driver.find<QPushButton>("ok").isEnabled());
    driver.press("ok");
    QVERIFY(driver.lastResult().isImported());
    open(contentsOf(samplePath("model-v1.json")));
    driver.willChoosePath(folder.write("new.csv", "sex,income,age,city\nF,1000,41,Rome\n"));
    WAIT_FOR(driver.window.findChild<QTableView*>("predictions") && !driver.cell("predictions", 0, "Line").isEmpty());
  }

  void aRecentFileIsOneClickAway() {
    const Folder folder;
    {
      Driver driver("problem=SP1 samples=5 points=10");
      driver.runToEnd();
      driver.willChoosePath(folder.path("a&b"));
      driver.press("save");
      WAIT_FOR(!driver.window.isWindowModified());
    }
    Driver driver("");
    QCOMPARE(driver.find<QToolButton>("recentFile").text(), "a&&b.smop");
    driver.press("recentFile");
    WAIT_FOR(driver.pointsIn("front", "DMOP") == 10);
  }
};

SMOP_TEST(StartTest)

}  // namespace smop::test

#include "start_test.moc"
