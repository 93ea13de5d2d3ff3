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
    VERIFY_CONTAINS(driver.find<QLabel>("pointHeadline").text().toStdString(), "DMOP point 30 of 30");
  }

  void draggingAlongAnAxisFiltersEverywhere() {
    Driver driver("problem=synthetic points=60 group=housing:each");
    driver.runToEnd();
    WAIT_FOR(driver.lastResult().pooled.has_value());
    driver.openPage("pages", 4);
    driver.waitUntilDrawn();
    const DrawnAxis axis = driver.find<PlotView>("parallel").chart().frame().axes()[1];
    QVERIFY(axis.scale.spec.label.startsWith("f₂: ") && axis.ticks(QFontMetricsF(driver.window.font())).size() >= 2);
    const QPoint from = axis.line.pointAt(0.1).toPoint();
    const QPoint to = axis.line.pointAt(0.4).toPoint();
    driver.drag("parallel", from, to);
    driver.waitUntilDrawn();
    const Eigen::ArrayXd values = driver.lastResult().methods[0].front.values.row(1);
    const auto left = static_cast<std::size_t>(
        (values >= axis.scale.valueAt(axis.shareAt(from)) && values <= axis.scale.valueAt(axis.shareAt(to))).count());
    QVERIFY(left > 0 && left < 60);
    for (const char* plot : {"parallel", "pairs"}) QCOMPARE(driver.pointsIn(plot, "SMOP-S"), left);
    driver.openPage("pages", 0);
    driver.waitUntilDrawn();
    for (const char* plot : {"front", "distance"}) QCOMPARE(driver.pointsIn(plot, "SMOP-S"), left);
    QCOMPARE(driver.cell("metrics", 0, "Points"), QString("%1 of 60").arg(left));
    driver.openPage("pages", 3);
    WAIT_FOR(driver.pointsIn("measures", "SMOP-S") == left);
    QCOMPARE(driver.find<QTableView>("allPoints").model()->rowCount(), static_cast<int>(left));
    driver.press("pickWorst");
    const Index chosen = driver.find<PlotView>("measures").state().selected.value_or(PointId()).ref.point;
    QCOMPARE(std::ranges::count(driver.seriesIn("measures", "SMOP-S").ids, chosen), 1);
    driver.press("clearFilter");
    WAIT_FOR(driver.pointsIn("measures", "SMOP-S") == 60);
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
    driver.openPage("pages", 3);
    VERIFY_CONTAINS(driver.find<QLabel>("pointHeadline").text().toStdString(), "far point 2 of 3");
  }

  void pointsTakeTheColourOfAMeasure() {
    Driver driver("problem=synthetic points=30 method=dmop");
    driver.runToEnd();
    WAIT_FOR(driver.lastResult().pooled.has_value());
    driver.choose("colourBy", "Colour by Demographic parity gap");
    driver.waitUntilDrawn();
    const std::vector<Outcome>& outcomes = driver.lastResult().methods[0].training;
    const std::vector<float>& shades = driver.seriesIn("front", "DMOP").shades;
    QCOMPARE(shades.at(std::ranges::max_element(outcomes, {}, gapOf(TradeOff::Parity, false).of) - outcomes.begin()),
             1.0F);
    QCOMPARE(driver.find<PlotView>("front").plot().colours.value_or(ColourScale()).low,
             100 * std::ranges::min(outcomes, {}, gapOf(TradeOff::Parity, false).of).demographicParityGap().middle);
  }

  void theVariablesAreShownAlongTheFrontAndAsAxes() {
    Driver driver("problem=FF1 noise=0 points=30 method=dmop");
    driver.runToEnd();
    driver.openPage("pages", 4);
    driver.press("variableAxes");
    driver.waitUntilDrawn();
    // Qt Charts' numbers have to stand at our frame: the lowest of them just under it.
    const PlotView& view = driver.find<PlotView>("variables");
    double lowest = 0;
    for (const QGraphicsItem* item : view.items()) {
      if (item->isVisible() && item->type() == QGraphicsTextItem::Type) lowest = std::max(lowest, item->scenePos().y());
    }
    VERIFY_NEAR(lowest, view.chart().frame().area().bottom(), 8);
    // FF1's Pareto set runs from (1, -1) to (-1, 1).
    VERIFY_NEAR(driver.seriesIn("variables", "x₁").points.front().y(), 1, 1e-3);
    VERIFY_NEAR(driver.seriesIn("variables", "x₂").points.front().y(), -1, 1e-3);
    QCOMPARE(driver.find<PlotView>("parallel").plot().axes.back().label, "x₂");
    const Matrix& coordinates = driver.seriesIn("parallel", "DMOP").coordinates;
    VERIFY_NEAR((coordinates.row(2) + coordinates.row(3)).cwiseAbs().maxCoeff(), 0, 1e-3);
  }

  void fiveObjectivesGoSideBySide() {
    Driver driver(
        "points=30 objective=x1^2 objective=(x1-1)^2 objective=(x1-2)^2 objective=(x1-3)^2 objective=(x1-4)^2");
    driver.runToEnd();
    driver.choose("frontLayout", "Side by side");
    driver.waitUntilDrawn();
    QCOMPARE(driver.pointsIn("front", "DMOP"), 0U);
    QCOMPARE(driver.pointsIn("front2", "DMOP"), 30U);
    QCOMPARE(driver.find<PlotView>("front2").chart().frame().axes().size(), 5U);
  }
};

SMOP_TEST(ExploringTest)

}  // namespace smop::test

#include "exploring_test.moc"
