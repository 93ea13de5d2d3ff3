#include <QAbstractItemModelTester>
#include <QApplication>
#include <QClipboard>
#include <QDir>
#include <QLineEdit>
#include <QListWidget>
#include <filesystem>

#include "core/data/synthetic.h"
#include "core/io/atomic_file.h"
#include "tests/ui/driver.h"
#include "ui/common/preferences.h"

namespace smop::test {

class WorkspaceTest : public QObject {
  Q_OBJECT

 private slots:
  void runsAreComparedInAnyCombination() {
    const Folder folder;
    Driver driver;
    auto& list = driver.find<QListView>("runs");
    const QAbstractItemModelTester runsTester(list.model());
    const QAbstractItemModelTester metricsTester(driver.find<QTableView>("metrics").model());
    driver.runToEnd();
    driver.willChoosePath(folder.write("utopia.csv", "-1,-1\n-2,5\n"));
    driver.importFront();
    WAIT_FOR(driver.cell("metrics", 2, "Method") == "utopia");
    QCOMPARE(driver.cell("metrics", 0, "Purity"), "0");
    driver.press("rename");
    QTest::keyClicks(list.findChild<QLineEdit*>(), "<b>NSGA");
    QTest::keyClick(list.findChild<QLineEdit*>(), Qt::Key_Return);
    WAIT_FOR(driver.pointsIn("front", "<b>NSGA") == 2);
    QTest::keyClick(&list, Qt::Key_Space);
    WAIT_FOR(driver.cell("metrics", 0, "Purity").toDouble() > 0.9);

    driver.type("seed", "5");
    QTest::keyClick(&list, Qt::Key_Up);
    driver.press("duplicate");
    QCOMPARE(driver.find<QLineEdit>("seed").text(), "1");
    driver.press("copyCommand");
    QCOMPARE(QApplication::clipboard()->text(),
             "smop front --problem FF1 --samples 10 --preset refined --method smop-s,dmop --seed 1 --points 200");
    driver.willAnswer(QMessageBox::Yes);
    driver.press("removeRun");
    WAIT_FOR(driver.pointsIn("front", "DMOP") == 0 && driver.pointsIn("front", "<b>NSGA") == 2);
  }

  void aWorkspaceOutlivesItsData() {
    const Folder folder;
    QString before;
    {
      Driver driver("group=region points=30 data=" + folder.write("loans.csv", syntheticLoans()));
      driver.runToEnd();
      WAIT_FOR(driver.lastResult().pooled.has_value());
      driver.goTo(Screen::Result);
      driver.press("pin");
      driver.press("showDetails");
      before = driver.text("whichPoint");
      driver.willChoosePath(folder.path("work"));
      driver.press("save");
      WAIT_FOR(!driver.window.isWindowModified());
      QVERIFY(driver.window.close());
    }
    std::filesystem::remove(folder.path("loans.csv"));
    Driver driver;
    auto& recent = driver.find<QMenu>("recent");
    recent.popup({});
    recent.hide();
    recent.actions().front()->trigger();
    WAIT_FOR(driver.message().contains("loans.csv has moved or is gone"));
    QCOMPARE(driver.text("whichPoint"), before);
    QCOMPARE(driver.find<QTableView>("pins").model()->rowCount(), 1);
    QVERIFY(!driver.window.isWindowModified());
    driver.window.openFile(qt(folder.write("bad.smop", contentsOf(folder.path("work.smop")).substr(0, 999))));
    WAIT_FOR(driver.message().contains("damaged"));
    QCOMPARE(driver.window.runs().rowCount(), 1);
  }

  void unlikeProblemsAreComparedWithACaution() {
    Driver driver;
    driver.runToEnd();
    driver.openFromGallery("SP1");
    QVERIFY(!driver.text("verdict").contains("different problems"));
    for (const Qt::Key key : {Qt::Key_Up, Qt::Key_Space}) QTest::keyClick(&driver.find<QListView>("runs"), key);
    WAIT_FOR(driver.text("verdict").contains("different problems"));
  }

  void typedFormulasAreNotLostWithoutAQuestion() {
    Driver driver;
    driver.press("editProblem");
    driver.willAnswer(QMessageBox::Cancel);
    QVERIFY(!driver.window.close());
  }

  void aNewWorkspaceWaitsForASave() {
    const Folder folder;
    Driver driver;
    driver.runToEnd();
    driver.willChoosePath(folder.path("work"));
    driver.press("save");
    driver.press("newWorkspace");
    WAIT_FOR(driver.window.runs().rowCount() == 0);
    QCOMPARE(loadWorkspace(folder.path("work.smop"), {}).runs.size(), 1U);
    QVERIFY(driver.window.windowTitle().startsWith("Untitled"));
  }

  void aFailedSaveKeepsTheWindowOpen() {
    const Folder folder;
    prepareFolder(folder.path("gone"));
    Driver driver;
    driver.willChoosePath(folder.path("gone/work"));
    driver.press("save");
    WAIT_FOR(driver.window.windowTitle().startsWith("work.smop"));
    driver.runToEnd();
    std::filesystem::remove_all(folder.path("gone"));
    driver.willAnswer(QMessageBox::Save);
    driver.window.close();
    WAIT_FOR(driver.message().contains("cannot write it"));
    QVERIFY(driver.window.isVisible() && driver.window.isWindowModified());
  }

  void finishedRunsSurviveACrash() {
    const std::filesystem::path root = Recovery::rootFolder().toStdString();
    const auto copies = [&] {
      return std::ranges::count(std::filesystem::recursive_directory_iterator(root), ".smop",
                                [](const auto& entry) { return entry.path().extension(); });
    };
    const Folder folder;
    {
      Driver driver;
      driver.willChoosePath(folder.path("named"));
      driver.press("save");
      WAIT_FOR(driver.window.windowTitle().startsWith("named"));
      driver.runToEnd();
      driver.type("points", "77");
      const auto setUpIsKept = [&] {
        return std::ranges::any_of(std::filesystem::recursive_directory_iterator(root), [](const auto& entry) {
          return entry.path().filename() == "set-up" && contentsOf(entry.path()).find(R"("77")") != std::string::npos;
        });
      };
      WAIT_FOR(copies() == 1 && setUpIsKept());
      // A crash leaves the same folder, with no lock held on it.
      std::filesystem::copy(
          root / QDir(Recovery::rootFolder()).entryList(QDir::Dirs | QDir::NoDotAndDotDot).front().toStdString(),
          root / "crashed");
    }
    QCOMPARE(copies(), 1);
    {
      Driver driver;
      driver.window.offerRecovery();
      WAIT_FOR(driver.pointsIn("front", "DMOP") == 200);
      VERIFY_CONTAINS(driver.message().toStdString(), "1 finished run");
      QCOMPARE(driver.find<QLineEdit>("points").text(), "77");
      QVERIFY(driver.window.windowTitle().startsWith("named.smop"));
      QVERIFY(driver.window.isWindowModified());
    }
    QCOMPARE(copies(), 0);
  }

  void aCrashInMidRunComesBackWithTheLastRunShown() {
    const std::filesystem::path root = Recovery::rootFolder().toStdString();
    std::filesystem::remove_all(root);  // An earlier test's emptied folder could be taken for this window's.
    {
      Driver driver;
      driver.runToEnd();
      driver.press("step");
      WAIT_FOR(std::ranges::any_of(std::filesystem::recursive_directory_iterator(root), [](const auto& entry) {
        return entry.path().filename() == "set-up" &&
               contentsOf(entry.path()).find(R"("shown":[false])") != std::string::npos;
      }));
      std::filesystem::copy(
          root / QDir(Recovery::rootFolder()).entryList(QDir::Dirs | QDir::NoDotAndDotDot).front().toStdString(),
          root / "crashed");
    }
    Driver driver("");
    driver.window.offerRecovery();
    WAIT_FOR(driver.pointsIn("front", "DMOP") == 200);
    QCOMPARE(driver.window.currentScreen(), Screen::Compare);
  }

  void everyReleasedWorkspaceOpensOnItsRun() {
    for (const char* version : {"1", "2", "3", "4"}) {
      const std::string path = samplePath("workspace-v" + std::string(version) + ".smop");
      Driver driver("");
      driver.window.openFile(qt(path));
      WAIT_FOR(driver.window.runs().rowCount() == std::ssize(loadWorkspace(path, {}).runs));
      QVERIFY(driver.window.currentScreen() != Screen::Start);
      driver.goTo(Screen::Result);
      QVERIFY2(driver.chosenPoint() >= 0 && !driver.find<PlotView>("chosenFront").plot().series.empty(), version);
      if (*version == '2') QCOMPARE(driver.chosenPoint(), 2);
    }
  }

  void anOldWindowsLimitStillChoosesItsModel() {
    const Folder folder;
    const RunSpec spec = specOf(Task::Front, "problem=synthetic trade-off=parity points=60");
    const QJsonObject choosing{{"method", 1}, {"point", 50}, {"how", "parity gap ≤ 2.0%"}, {"details", 3}};
    saveWorkspace({spec,
                   {{"old", std::make_shared<RunResult>(resultOf(spec)), true, {{"kept", {1, 7}}}},
                    {"unticked", std::make_shared<RunResult>(resultOf(spec)), false}},
                   {},
                   {},
                   {{"page", 3}, {"run", 1}, {"choosing", choosing}}},
                  folder.path("old.smop"), Execution());
    Driver driver("");
    driver.window.openFile(qt(folder.path("old.smop")));
    WAIT_FOR(driver.window.runs().rowCount() == 2);
    driver.waitForRest();
    QCOMPARE(driver.find<QLineEdit>("gapLimit").text(), "2.0");
    QVERIFY(driver.window.runs()
                .leading()
                ->run.result->methods[1]
                .training.at(driver.chosenPoint())
                .demographicParityGap()
                .middle <= 0.02);
    QVERIFY(driver.find<QTableView>("pins").isVisible() && driver.cell("pins", 0, "Point") == "kept");
  }

  void aStudyRunsFromItsDialog() {
    const Folder folder;
    Driver driver("problem=SP1 samples=5 points=20");
    driver.press("newStudy");
    driver.find<QSpinBox>("seeds").setValue(3);
    driver.type("variations", "eta=0.1,7");
    VERIFY_CONTAINS(driver.text("jobCount").toStdString(), "η₁ is");
    driver.type("variations", "eta=0.1,0.2");
    QCOMPARE(driver.text("jobCount"), "6 jobs, each with 2 methods.");
    driver.willChoosePath(folder.path());
    QTest::keyClick(&driver.find<QLineEdit>("variations"), Qt::Key_Return);
    driver.waitForFile(folder.path("profile-time.pdf"));
    QCOMPARE(driver.cell("Means", 3, "Setting"), "eta=0.2");
    QCOMPARE(driver.cell("Means", 3, "Points"), "20 ± 0");
    const auto& means = driver.find<QTableView>("Means");
    for (int column = 0; column < means.model()->columnCount(); ++column) {
      if (means.model()->headerData(column, Qt::Horizontal) == "Time (s)")
        QVERIFY(means.columnViewportPosition(column) + means.columnWidth(column) < 900);
    }
    QVERIFY(driver.pointsIn("studyPlot", "DMOP") > 0);
  }

  void versionOnePreferencesStillApply() {
    const std::string path = Preferences().fileName().toStdString();
    writeFile(path, contentsOf(samplePath("preferences-v1.ini")));
    // The sample's splitters were never moved.
    const std::unique_ptr<QSplitter> moved(splitterOf("", Qt::Horizontal, {{new QWidget, 1}, {new QWidget, 1}}));
    QVariantList splits = Preferences().value("splitters").toList();
    splits[5] = moved->saveState();
    Preferences().setValue("splitters", splits);
    Driver driver;
    QCOMPARE(Preferences().recentFiles(), QStringList{"/srv/loans/loans.csv"});
    WAIT_FOR(driver.window.palette().color(QPalette::Base).lightness() < 128);
    driver.runToEnd();
    const QList<int> sizes = driver.find<QSplitter>("overview").sizes();
    VERIFY_NEAR(sizes[0] - sizes[1], 0, 1);
  }
};

SMOP_TEST(WorkspaceTest)

}  // namespace smop::test

#include "workspace_test.moc"
