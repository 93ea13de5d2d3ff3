#include <QPlainTextEdit>
#include <QTreeWidget>

#include "core/data/synthetic.h"
#include "tests/ui/driver.h"

namespace smop::test {

class ImportingTest : public QObject {
  Q_OBJECT

 private slots:
  void theDialogStatesTheUsualFairnessStudy() {
    const Folder folder;
    std::string table = "a,b,w,race,y\n";
    for (int row = 0; row < 90; ++row) {
      table += join({exactText(row % 7 + 0.5), exactText(row % 11 + 0.5), exactText(1 + row % 2),
                     std::string(1, "ABC"[row % 3]), row % 5 == 0 ? "1" : "0"},
                    ",") +
               "\n";
    }
    Driver driver("points=10");
    driver.window.openFile(qt(folder.write("people.csv", table)));
    const auto outcome = [&] { return driver.find<QPlainTextEdit>("importOutcome").toPlainText(); };
    WAIT_FOR(outcome().contains("Choose the column"));
    driver.choose("groupColumn", "race");
    driver.type("where", "race=A,B");
    driver.type("keep", "a");
    driver.type("weights", "w");
    driver.press("balance");
    WAIT_FOR(outcome().contains("which makes 90 rows"));
    VERIFY_CONTAINS(outcome().toStdString(), "60 rows, 1 feature");
    VERIFY_CONTAINS(outcome().toStdString(), "race = B (30)");
    QCOMPARE(driver.cell("columnRoles", 2, "Use"), "weight");
    driver.press("ok");
    WAIT_FOR(driver.window.findChild<QPlainTextEdit*>("importOutcome") == nullptr);
    driver.runToEnd();
    QVERIFY(driver.lastResult().problem.isBalanced);
  }

  void theDialogShowsTheRecordAndTakesAnyRule() {
    const Folder folder;
    Strings lines = split(
        replaceAll(replaceAll(replaceAll(syntheticLoans(), ",no\n", ",Y\n"), ",yes\n", ",N\n"), ",29,", ",-99,"), '\n');
    lines.resize(400);
    for (std::size_t k = 0; k < lines.size(); ++k) lines[k].insert(0, k == 0 ? "case," : std::to_string(3 * k) + ",");
    Driver driver("points=10");
    driver.window.openFile(qt(folder.write("loans.csv", join(lines, "\n"))));
    const auto outcome = [&] { return driver.find<QPlainTextEdit>("importOutcome").toPlainText(); };
    WAIT_FOR(outcome().contains("Left out column \"case\""));
    QCOMPARE(driver.find<QComboBox>("positiveClass").currentText(), "Y");
    QCOMPARE(driver.cell("columnRoles", 0, "Use"), "left out");
    VERIFY_CONTAINS(driver.cell("columnRoles", 4, "Why").toStdString(), "it has -99 in");
    const QModelIndex why = driver.find<QTableView>("columnRoles").model()->index(4, 6);
    VERIFY_CONTAINS(why.data(Qt::ToolTipRole).toString().toStdString(),
                    "if that stands for missing, name it (“Codes for missing”");

    driver.type("missing-code", "-99");
    WAIT_FOR(driver.cell("columnRoles", 4, "Missing").toInt() > 0);

    driver.choose("groupColumn", "income");
    WAIT_FOR(driver.find<QComboBox>("groupForm").isVisible());
    driver.choose("groupForm", "bands between numbers");
    WAIT_FOR(driver.find<QComboBox>("groupValue").isVisible());
    driver.type("groupValueText", "35000, 50000");
    WAIT_FOR(outcome().contains("35000 ≤ income < 50000"));
    driver.choose("groupColumn2", "region");
    WAIT_FOR(outcome().contains("income ≥ 50000 & region = rural"));
    driver.choose("labelColumn", "years employed");
    WAIT_FOR(outcome().contains("a quantity"));
    driver.choose("labelKind", "one of two classes");
    WAIT_FOR(driver.find<QComboBox>("positiveClass").isVisible());
    driver.type("positiveClassText", ">=15");
    WAIT_FOR(outcome().contains("Predicts years employed: >=15"));
    driver.press("ok");
    driver.waitForRest();
    driver.choose("trade-off", "The groups");
    driver.runToEnd();
    QCOMPARE(driver.lastResult().problem.objectiveCount(), 6);
  }

  void aFrontsColumnsAreChosenInAPreview() {
    const Folder folder;
    Driver driver;
    driver.willChoosePath(folder.write("tuned.csv", "lr,accuracy,gap\n0.1,0.7,1\n0.3,0.8,2\n\n0.2,0.6,1\n0.5,0.9,3\n"));
    driver.press("importFront");
    const auto outcome = [&] { return driver.text("frontOutcome"); };
    WAIT_FOR(outcome().contains("\"lr\" (minimised)") && outcome().contains("2 runs"));
    auto& columns = driver.find<QTreeWidget>("frontColumns");
    for (const auto& [row, tick] : {std::pair(0, 0), {1, 1}}) {
      columns.setCurrentIndex(columns.model()->index(row, tick));
      QTest::keyClick(&columns, Qt::Key_Space);
    }
    WAIT_FOR(outcome().contains("are \"accuracy\" (maximised), \"gap\" (minimised)"));
    driver.press("ok");
    WAIT_FOR(driver.cell("metrics", 1, "Method") == "tuned 2" && driver.pointsIn("front", "tuned 1") == 2);
    QCOMPARE(driver.cell("metrics", 1, "Purity"), "0.5");
    QCOMPARE(driver.seriesIn("front", "tuned 1").points[1], QPointF(0.8, 2));
  }
};

SMOP_TEST(ImportingTest)

}  // namespace smop::test

#include "importing_test.moc"
