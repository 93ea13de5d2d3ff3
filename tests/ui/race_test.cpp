#include <QSlider>

#include "tests/ui/driver.h"

namespace smop::test {

class RaceTest : public QObject {
  Q_OBJECT

  static QString verdict(const Driver& driver) { return driver.find<QLabel>("verdict").text(); }
  static bool isBold(const Driver& driver, int row, int column) {
    return driver.find<QTableView>("metrics").model()->index(row, column).data(Qt::FontRole).value<QFont>().bold();
  }

 private slots:
  void aLiveRunIsShownAtEqualCost() {
    Driver driver("problem=SP1 samples=400 points=300");
    driver.press("step");
    WAIT_FOR(verdict(driver).contains("provisional"));
    QCOMPARE(driver.cell("metrics", 0, "Hypervolume"), "–");
    QVERIFY(driver.seriesIn("front", "SMOP-S", "provisional").count() > 2);
    while (driver.cell("metrics", 0, "End").isEmpty()) {
      const Index before = driver.lastResult().methods[0].steps();
      driver.press("step");
      WAIT_FOR(driver.lastResult().methods[0].steps() > before);
      driver.waitUntilDrawn();
    }
    // DMOP's first round, which is computed already, costs more than all of SMOP-S.
    QCOMPARE(driver.lastResult().methods[1].steps(), 1);
    QCOMPARE(driver.pointsIn("front", "SMOP-S"), 300U);
    VERIFY_CONTAINS(verdict(driver).toStdString(), "SMOP-S is ahead: it has finished");
  }

  void nsga2RacesAndItsRemarksAreShown() {
    Driver driver("problem=SP1 samples=20 points=200 population=20 max-rounds=30 method=dmop");
    driver.press("nsga2");
    driver.runToEnd();
    QCOMPARE(driver.pointsIn("front", "NSGA-II"), 20U);
    QVERIFY(driver.pointsIn("race", "NSGA-II") >= 30 && driver.pointsIn("omega", "NSGA-II") == 30);
    VERIFY_CONTAINS(verdict(driver).toStdString(), "DMOP has a better front than NSGA-II");
    const auto& remarks = driver.find<QLabel>("remarks");
    QVERIFY(remarks.isVisible() && remarks.text().startsWith("NSGA-II: ") && remarks.text().contains("not stationary"));
  }

  void aReplayIsAtEqualCostOnEitherClock() {
    Driver driver("problem=SP1 samples=400 points=300");
    driver.runToEnd();
    const std::vector<MethodResult>& methods = driver.lastResult().methods;
    const double share = static_cast<double>(methods[0].work().fev) / static_cast<double>(methods[1].work().fev);
    VERIFY_CONTAINS(verdict(driver).toStdString(),
                    "Same front. SMOP-S used " + roundedText(share, 2) + " of DMOP's FEV, because it searched on");
    constexpr int kFevColumn = 8;
    QVERIFY(isBold(driver, 0, kFevColumn) && !isBold(driver, 1, kFevColumn) && !isBold(driver, 0, 1));
    QCOMPARE(driver.seriesIn("race", "DMOP").points.back().x(), static_cast<double>(methods[1].work().fev));

    auto& slider = driver.find<QSlider>("timeline");
    slider.setValue(600);
    driver.waitUntilDrawn();
    QCOMPARE(driver.pointsIn("front", "SMOP-S"), 300U);
    QCOMPARE(driver.pointsIn("front", "DMOP"), 0U);
    QCOMPARE(verdict(driver), "SMOP-S is ahead: it has finished, and DMOP has no point yet.");

    driver.choose("clock", "At equal time");
    driver.waitUntilDrawn();
    slider.setValue(500);
    driver.waitUntilDrawn();
    const double half = std::max(methods[0].work().seconds, methods[1].work().seconds) / 2;
    for (const int m : {0, 1}) {
      const auto done = std::ranges::count_if(methods[m].rounds,
                                              [half](const RoundRecord& round) { return round.work.seconds <= half; });
      QCOMPARE(driver.cell("metrics", m, "Rounds").toInt(), done);
    }
  }

  void theOverviewFollowsRealRuns_data() {
    QTest::addColumn<QString>("words");
    QTest::newRow("refined") << "problem=SP1 samples=400 points=50";
    QTest::newRow("paper") << "problem=SP1 samples=400 preset=paper max-rounds=4";
  }

  void theOverviewFollowsRealRuns() {
    QFETCH(const QString, words);
    Driver driver(words.toStdString());
    driver.runToEnd();
    const std::vector<QPointF>& omegas = driver.seriesIn("omega", "SMOP-S").points;
    const std::vector<QPointF>& sizes = driver.seriesIn("sample-size", "SMOP-S").points;
    QVERIFY(omegas.size() > 3 && omegas.back().y() < omegas.front().y() / 10);
    QVERIFY(std::ranges::max(sizes, {}, &QPointF::y).y() > 5 * sizes.front().y());
    QCOMPARE(driver.seriesIn("sample-size", "DMOP").points.front().y(), 400.0);
    // Following costs the methods nothing.
    QCOMPARE(driver.lastResult().methods[0].work().fev, resultOf(driver.lastResult().spec).methods[0].work().fev);
    driver.openPage("pages", 1);
    driver.waitUntilDrawn();
    const auto& entries = driver.find<PlotView>("omega").chart().header().entries();
    QCOMPARE(std::ranges::count(entries, QString("DMOP, range"), &Legend::Entry::name), 1);
  }

  void theStripTellsApartFrontsThatCoincide() {
    const Folder folder;
    Driver driver("problem=JOS1 noise=0 points=20 method=dmop");
    driver.runToEnd();
    // JOS1's front is (4t², 4(1 - t)²). This point lies 0.001 of the extent behind its middle in each objective.
    driver.willChoosePath(folder.write("near.csv", "1.004,1.004\n0,4.5\n"));
    driver.importFront();
    WAIT_FOR(driver.pointsIn("distance", "near") == 2);
    VERIFY_NEAR(driver.seriesIn("distance", "near").points.front().y(), 0.001 * std::sqrt(2), 1e-6);
    QVERIFY(std::ranges::max(driver.seriesIn("distance", "DMOP").points, {}, &QPointF::y).y() < 1e-6);
    QVERIFY(driver.find<PlotView>("distance").plot().y().logarithmic);
  }
};

SMOP_TEST(RaceTest)

}  // namespace smop::test

#include "race_test.moc"
