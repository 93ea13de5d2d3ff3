#include "tests/ui/driver.h"

namespace smop::test {

class ExploringTest : public QObject {
  Q_OBJECT

 private slots:
  void theCubeTurnsAndAPointCanBePicked() {
    Driver driver("problem=MHHM2 samples=3 points=30 method=dmop");
    driver.runToEnd();
    auto& view = driver.find<PlotView>("front");
    QCOMPARE(view.figure().name, "front-3d");
    const auto pixelOfLast = [&] { return view.chart().frame().pixelsOf(driver.seriesIn("front", "DMOP")).back(); };
    const QPointF before = pixelOfLast();
    driver.drag("front", {100, 100}, {180, 120});
    const QPointF dragged = pixelOfLast();
    QVERIFY(QLineF(before, dragged).length() > 10);
    QTest::keyClick(&view, Qt::Key_Left);
    QVERIFY(QLineF(dragged, pixelOfLast()).length() > 1);
    QTest::keyClick(&view, Qt::Key_Right);
    VERIFY_NEAR(QLineF(dragged, pixelOfLast()).length(), 0, 1e-9);
    QTest::mouseClick(view.viewport(), Qt::LeftButton, {}, dragged.toPoint());
    QCOMPARE(driver.window.currentScreen(), Screen::Result);
    QCOMPARE(driver.chosenPoint(), 29);
  }

  void draggingAlongAnAxisFiltersEverywhere() {
    Driver driver("problem=synthetic points=60 group=housing:each");
    driver.runToEnd();
    WAIT_FOR(driver.lastResult().pooled.has_value());
    driver.showView(Screen::Result, "Parallel axes");
    const DrawnAxis axis = driver.find<PlotView>("chosenFront").chart().frame().axes()[1];
    QVERIFY(axis.scale.spec.label.startsWith("f₂: ") && axis.ticks(QFontMetricsF(driver.window.font())).size() >= 2);
    const QPoint from = axis.line.pointAt(0.1).toPoint();
    const QPoint to = axis.line.pointAt(0.4).toPoint();
    driver.drag("chosenFront", from, to);
    driver.waitUntilDrawn();
    const Eigen::ArrayXd values = driver.lastResult().methods[0].front.values.row(1);
    const auto [low, high] = driver.find<PlotView>("chosenFront").state().limits.at("f2");
    VERIFY_NEAR(axis.scale.shareOf(low), 0.1, 0.015);
    VERIFY_NEAR(axis.scale.shareOf(high), 0.4, 0.015);
    const auto left = static_cast<std::size_t>((values >= low && values <= high).count());
    QVERIFY(left > 0 && left < 60);
    QCOMPARE(driver.pointsIn("chosenFront", "SMOP-S"), left);
    QVERIFY(driver.find<QLineEdit>("limit-f2").isVisible() &&
            driver.find<QLineEdit>("limit-f2").text().contains(" to "));
    driver.showView(Screen::Compare, "Pairs");
    QCOMPARE(driver.pointsIn("front", "SMOP-S"), left);
    QCOMPARE(driver.cell("metrics", 0, "Points"), QString("%1 of 60").arg(left));
    driver.showView(Screen::Result, "Any two measures");
    driver.showDetails(PointDetails::kAllPoints);
    QCOMPARE(driver.pointsIn("chosenFront", "SMOP-S"), left);
    QCOMPARE(driver.find<QTableView>("allPoints").model()->rowCount(), static_cast<int>(left));
    driver.choose("rule", "Best for the worst-off");
    const Index chosen = driver.chosenPoint();
    QCOMPARE(std::ranges::count(driver.seriesIn("chosenFront", "SMOP-S").ids, chosen), 1);
    driver.press("clearFilter");
    WAIT_FOR(driver.pointsIn("chosenFront", "SMOP-S") == 60);
  }

  void aFilterDoesNotOutliveItsRun() {
    const Folder folder;
    Driver driver;
    driver.runToEnd();
    const QLineF axis = driver.find<PlotView>("front").chart().frame().axes()[0].line;
    driver.drag("front", axis.pointAt(0.2).toPoint(), axis.pointAt(0.6).toPoint());
    WAIT_FOR(driver.pointsIn("front", "DMOP") < 200);
    driver.willChoosePath(folder.write("far.csv", "5,9\n6,6\n9,5\n"));
    driver.importFront();
    WAIT_FOR(driver.pointsIn("front", "far") == 3);
    driver.goTo(Screen::Result);
    QCOMPARE(driver.text("answer"), "A good compromise has f₁ = 6 and f₂ = 6.");
  }

  void pointsTakeTheColourOfAMeasure() {
    Driver driver("problem=synthetic points=30 method=dmop");
    driver.runToEnd();
    WAIT_FOR(driver.lastResult().pooled.has_value());
    driver.showDetails(PointDetails::kGroups);
    driver.choose("colourBy", "Demographic parity gap");
    driver.waitUntilDrawn();
    const std::vector<Outcome>& outcomes = driver.lastResult().methods[0].training;
    const std::vector<float>& shades = driver.seriesIn("chosenFront", "DMOP").shades;
    QCOMPARE(shades.at(std::ranges::max_element(outcomes, {}, gapOf(TradeOff::Parity, false).of) - outcomes.begin()),
             1.0F);
    QCOMPARE(driver.find<PlotView>("chosenFront").plot().colours.value_or(ColourScale()).low,
             100 * std::ranges::min(outcomes, {}, gapOf(TradeOff::Parity, false).of).demographicParityGap().middle);
  }

  void theVariablesAreShownAlongTheFrontAndAsAxes() {
    Driver driver("problem=FF1 noise=0 points=30 method=dmop");
    driver.runToEnd();
    driver.showView(Screen::Result, "Variables along");
    // Qt Charts' numbers have to stand at our frame: the lowest of them just under it.
    const PlotView& view = driver.find<PlotView>("chosenFront");
    double lowest = 0;
    for (const QGraphicsItem* item : view.items()) {
      if (item->isVisible() && item->type() == QGraphicsTextItem::Type) lowest = std::max(lowest, item->scenePos().y());
    }
    VERIFY_NEAR(lowest, view.chart().frame().area().bottom(), 8);
    // FF1's Pareto set runs from (1, -1) to (-1, 1).
    VERIFY_NEAR(driver.seriesIn("chosenFront", "x₁").points.front().y(), 1, 1e-3);
    VERIFY_NEAR(driver.seriesIn("chosenFront", "x₂").points.front().y(), -1, 1e-3);
    driver.showView(Screen::Result, "Parallel axes");
    driver.press("variableAxes");
    driver.waitUntilDrawn();
    QCOMPARE(driver.find<PlotView>("chosenFront").plot().axes.back().label, "x₂");
    const Matrix& coordinates = driver.seriesIn("chosenFront", "DMOP").coordinates;
    VERIFY_NEAR((coordinates.row(2) + coordinates.row(3)).cwiseAbs().maxCoeff(), 0, 1e-3);
  }

  void fiveObjectivesGoSideBySide() {
    Driver driver(
        "points=30 objective=x1^2 objective=(x1-1)^2 objective=(x1-2)^2 objective=(x1-3)^2 objective=(x1-4)^2");
    driver.runToEnd();
    driver.choose("view", "Side by side");
    driver.waitUntilDrawn();
    QCOMPARE(driver.pointsIn("front", "DMOP"), 0U);
    QCOMPARE(driver.pointsIn("front2", "DMOP"), 30U);
    QCOMPARE(driver.find<PlotView>("front2").chart().frame().axes().size(), 5U);
  }
};

SMOP_TEST(ExploringTest)

}  // namespace smop::test

#include "exploring_test.moc"
