#include <QSlider>
#include <ranges>
#include <set>

#include "tests/ui/driver.h"
#include "ui/charts/figure_export.h"

namespace smop::test {

class RaceTest : public QObject {
  Q_OBJECT

  static QString verdict(const Driver& driver) { return driver.text("verdict"); }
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
    driver.showView(Screen::Compare, "The race");
    QVERIFY(driver.pointsIn("front", "NSGA-II") >= 30 && driver.pointsIn("omega", "NSGA-II") == 30);
    VERIFY_CONTAINS(verdict(driver).toStdString(), "DMOP has ");
    const auto& remarks = driver.find<QLabel>("remarks");
    QVERIFY(remarks.isVisible() && remarks.text().startsWith("NSGA-II: It reached the limit on rounds.") &&
            remarks.text().contains("not stationary"));
  }

  void aReplayIsAtEqualCostOnEitherClock() {
    Driver driver("problem=SP1 samples=400 points=300");
    driver.runToEnd();
    const std::vector<MethodResult>& methods = driver.lastResult().methods;
    const double share = static_cast<double>(methods[0].work().fev) / static_cast<double>(methods[1].work().fev);
    // What it says of the time depends on the machine's load.
    const std::string said = lowerCase(verdict(driver).toStdString());
    VERIFY_CONTAINS(said, "same front. smop-s used " + roundedText(share, 2) + " of dmop's fev");
    VERIFY_CONTAINS(said, ", because it searched on");
    constexpr int kFevColumn = 7;
    QVERIFY(isBold(driver, 0, kFevColumn) && !isBold(driver, 1, kFevColumn) && !isBold(driver, 0, 1));
    driver.showView(Screen::Compare, "The race");
    QCOMPARE(driver.seriesIn("front", "DMOP").points.back().x(), static_cast<double>(methods[1].work().fev));
    driver.showView(Screen::Compare, "The fronts");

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

  void theSmallPlotsFollowRealRuns_data() {
    QTest::addColumn<QString>("words");
    QTest::newRow("refined") << "problem=SP1 samples=400 points=50";
    QTest::newRow("paper") << "problem=SP1 samples=400 preset=paper max-rounds=4";
  }

  void theSmallPlotsFollowRealRuns() {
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
    driver.showView(Screen::Compare, "Sample size over all runs");
    QCOMPARE(std::ranges::count(driver.find<LegendBar>({}).entries(), QString("DMOP, range"), &Legend::Entry::name), 1);
  }

  void bothPresetsAreComparedAndToldApart() {
    Driver driver("problem=FF1 samples=20 points=300 preset=paper");
    driver.runToEnd();
    driver.press("refined");
    driver.waitForRest();
    QCOMPARE(driver.lastResult().spec.front.procedure, Procedure::Refined);
    driver.press("bothPresets");
    driver.waitForRest();
    QCOMPARE(driver.window.runs().rowCount(), 2);
    VERIFY_CONTAINS(verdict(driver).toStdString(), "(refined) has a better front than");
    std::set<QRgb> colours;
    for (const Legend::Entry& entry : driver.find<LegendBar>({}).entries()) {
      if (entry.sample.look >= 0) colours.insert(PlotStyle().colour(entry.sample.look).rgb());
    }
    QCOMPARE(colours.size(), 4U);
    driver.type("seed", "2");
    driver.runToEnd();
    QCOMPARE(driver.window.runs().rowCount(), 4);
    QCOMPARE(driver.cell("metrics", 3, "Method"), "DMOP (refined, seed 2)");
  }

  void aMixedResultIsCalledMixed() {
    Driver driver("problem=T2 preset=paper");
    driver.runToEnd();
    QVERIFY2(verdict(driver).startsWith("A mixed result: SMOP-S has more hypervolume"), qPrintable(verdict(driver)));
    constexpr int kGamma = 3;
    constexpr int kHypervolume = 5;
    QVERIFY(isBold(driver, 0, kHypervolume) && isBold(driver, 1, kGamma) && verdict(driver).contains("(Γ)"));
  }

  void theBarsShowThePhasesOnOneScale() {
    Driver driver("problem=SP1 samples=400 points=100");
    driver.runToEnd();
    auto& table = driver.find<QTableView>("metrics");
    const auto barOf = [&](int row) {
      const QRect room = table.visualRect(table.model()->index(row, table.model()->columnCount() - 1));
      const QImage image = table.viewport()->grab(room).toImage();
      std::map<QRgb, int> lengths;
      for (int x = 0; x < image.width(); ++x) ++lengths[image.pixel(x, 3)];
      lengths.erase(image.pixel(0, 0));
      return lengths;
    };
    driver.press("moreMetrics");
    driver.waitUntilDrawn();
    const std::vector<MethodResult>& methods = driver.lastResult().methods;
    const auto longest = [&](int row) { return std::ranges::max(barOf(row) | std::views::values); };
    const auto largest = [&](int row) {
      return static_cast<double>(std::ranges::max(methods[row].rounds.back().fevByPhase.counts));
    };
    QVERIFY(barOf(1).size() >= 2);
    VERIFY_NEAR(longest(0), longest(1) * largest(0) / largest(1), 3);
  }

  void noiseIsNotPlotted() {
    Driver driver("problem=DTLZ2 points=40");
    driver.runToEnd();
    QVERIFY(!driver.find<PlotView>("omega").isVisible() && !driver.find<PlotView>("sample-size").isVisible());
    driver.window.setSpec(specOf(Task::Front, "problem=FF1 samples=100 points=100"));
    driver.runToEnd();
    QVERIFY(driver.find<PlotView>("omega").isVisible() && driver.find<PlotView>("sample-size").isVisible());
    for (const char* view : {"Distance", "ω over all runs"}) {
      driver.showView(Screen::Compare, view);
      const PlotData& plot = driver.find<PlotView>("front").plot();
      QVERIFY2(plot.series.empty() && !plot.emptyText.isEmpty(), view);
    }
  }

  void theDistanceTellsApartFrontsThatCoincide() {
    const Folder folder;
    Driver driver("problem=JOS1 noise=0 points=20 method=dmop");
    driver.runToEnd();
    // JOS1's front is (4t², 4(1 - t)²). This point lies 0.001 of the extent behind its middle in each objective.
    driver.willChoosePath(folder.write("near.csv", "1.004,1.004\n0,4.5\n"));
    driver.importFront();
    driver.showView(Screen::Compare, "Distance");
    VERIFY_NEAR(driver.seriesIn("front", "near").points.front().y(), 0.001 * std::sqrt(2), 1e-6);
    // What lies under the resolution is drawn on it, and makes no pattern.
    const auto [low, high] = std::ranges::minmax(driver.seriesIn("front", "DMOP").points, {}, &QPointF::y);
    QVERIFY(std::ranges::any_of(numbersOf(driver.find<PlotView>("front").figure(), {}).rows,
                                [floor = low.y()](const Strings& row) { return parseNumber(row.back()) < floor / 2; }));
    QVERIFY(low.y() == high.y() && high.y() < 1e-5);
    QVERIFY(driver.find<PlotView>("front").plot().y().logarithmic);
  }
};

SMOP_TEST(RaceTest)

}  // namespace smop::test

#include "race_test.moc"
