#include <QApplication>
#include <QSlider>
#include "tests/ui/driver.h"
#include "ui/charts/axis_scale.h"
#include "ui/charts/figure_export.h"

namespace smop::test {

class PlotTest : public QObject {
  Q_OBJECT

 private slots:
  void ticksAreRoundNumbersAndPowersOfTen() {
    const auto labels = [](const AxisSpec& axis, double low, double high) {
      QStringList texts;
      for (const auto& [position, text] : ticksOf({axis, low, high}, 5)) texts << text;
      return texts.join(' ');
    };
    QCOMPARE(labels({}, -0.13, 0.71), "0 0.2 0.4 0.6");
    QCOMPARE(labels({}, 0.43462, 0.43471), "0.43462 0.43464 0.43466 0.43468 0.43470");
    QCOMPARE(labels({}, -1e5, 2.3e7), "0 0.5·10⁷ 1.0·10⁷ 1.5·10⁷ 2.0·10⁷");
    QCOMPARE(labels({.wholeNumbers = true}, 0.9, 2.1), "1 2");
    QCOMPARE(labels({.logarithmic = true}, -8.5, 0.3), "10⁻⁸ 10⁻⁶ 10⁻⁴ 10⁻² 10⁰");
    QCOMPARE(labels({.wholeNumbers = true}, -1e4, 1.6e6), "0 500k 1M 1.5M");
    QCOMPARE(labels({.logarithmic = true}, -1.1, 0.1), "0.1 0.2 0.5 1");
    QCOMPARE(labels({.logarithmic = true, .linearBelow = 0.1}, -2.1, 1.1), "−10¹ −10⁰ 0 10⁰");
  }

  void aZeroDoesNotHideALogarithmicLine() {
    const Figure figure{"f",
                        {std::make_shared<PlotData>(
                            PlotData{.title = {},
                                     .axes = {{}, {.logarithmic = true}},
                                     .series = {{.name = {}, .look = 1, .points = {{0, 1}, {1, 0.01}, {2, 0}}}}})}};
    const QImage image = renderFigure(figure, {}, {.resolution = 215});
    int inLastQuarter = 0;
    for (int x = image.width() * 3 / 4; x < image.width(); ++x) {
      for (int y = 0; y < image.height(); ++y) inLastQuarter += image.pixelColor(x, y) == PlotStyle().colour(1) ? 1 : 0;
    }
    QVERIFY(inLastQuarter > 100);
  }

  void zoomPanResetReadoutAndLegend() {
    Driver driver;
    driver.runToEnd();
    auto& view = driver.find<PlotView>("front");
    const QRectF whole = view.chart().view();
    const QPoint middle = view.chart().plotArea().center().toPoint();
    QWheelEvent wheel(middle, middle, {}, {0, 120}, {}, {}, Qt::NoScrollPhase, false);
    QApplication::sendEvent(view.viewport(), &wheel);
    QCOMPARE(view.chart().view().width(), 0.8 * whole.width());
    const double left = view.chart().view().left();
    QTest::mousePress(view.viewport(), Qt::LeftButton, {}, middle);
    QTest::mouseMove(view.viewport(), middle + QPoint(60, 0));
    QTest::mouseRelease(view.viewport(), Qt::LeftButton, {}, middle + QPoint(60, 0));
    QVERIFY(view.chart().view().left() < left - 0.05);
    QTest::mouseDClick(view.viewport(), Qt::LeftButton, {}, middle);
    QCOMPARE(view.chart().view(), whole);

    const QPointF at = view.chart().frame().pixelsOf(driver.seriesIn("front", "SMOP-S")).front();
    QMouseEvent hover(QEvent::MouseMove, at, at, Qt::NoButton, {}, {});
    QApplication::sendEvent(view.viewport(), &hover);
    VERIFY_CONTAINS(view.findChild<QLabel*>("readout")->text().toStdString(),
                    "f₁ = " + roundedText(driver.lastResult().methods[0].front.values(0, 0), 3).substr(0, 5));
    driver.clickLegend("DMOP");
    for (const char* plot : {"front", "omega"})
      QCOMPARE(driver.find<PlotView>(plot).state().hiddenNames, QSet<QString>({"DMOP"}));
  }

  void sideBySidePanelsAreLinked() {
    Driver driver("problem=T2 samples=10 preset=paper points=300");
    driver.runToEnd();
    const auto dominated = std::ranges::count(scoresOf(driver.lastResult(), Execution())[0].front.dominated, true);
    QVERIFY(dominated > 0);
    driver.choose("view", "Side by side");
    WAIT_FOR(driver.pointsIn("front", "DMOP") == 0);
    QCOMPARE(driver.seriesIn("front", "SMOP-S", "dominated").count(), dominated);
    auto& second = driver.find<PlotView>("front2");
    const QRectF whole = second.chart().view();
    driver.find<PlotView>("front").actions().front()->trigger();
    QVERIFY(second.chart().view().width() < whole.width());
    QCOMPARE(second.chart().view(), driver.find<PlotView>("front").chart().view());
    QCOMPARE(second.chart().plotArea().height(), driver.find<PlotView>("front").chart().plotArea().height());
  }

  void theTimelineTakesPlotsAndMetricsBack() {
    Driver driver;
    driver.runToEnd();
    const RoundRecord& third = driver.lastResult().methods[1].rounds[2];
    driver.choose("clock", "Round by round");
    driver.waitUntilDrawn();
    auto& slider = driver.find<QSlider>("timeline");
    for (const Qt::Key key : {Qt::Key_Home, Qt::Key_Right, Qt::Key_Right}) QTest::keyClick(&slider, key);
    WAIT_FOR(driver.cell("metrics", 1, "Rounds") == "3");
    QCOMPARE(driver.pointsIn("front", "DMOP"), static_cast<std::size_t>(third.points));
    QCOMPARE(driver.cell("metrics", 1, "FEV"), qt(countText(third.work.fev)));
    driver.showView(Screen::Compare, "Quality for work");
    QCOMPARE(driver.pointsIn("front", "DMOP"), 3U);
    driver.press("replay");
    WAIT_FOR(driver.cell("metrics", 1, "Points") == "200");
  }

  void anAxisTurnsLogarithmic() {
    Driver driver("problem=SP1 noise=0 points=30");
    driver.runToEnd();
    QCOMPARE(driver.seriesIn("front", "known front").kind, Series::Kind::Line);
    driver.useMenu("front", "logarithmic/f₂");
    const PlotChart& chart = driver.find<PlotView>("front").chart();
    const QPolygonF pixels = chart.frame().pixelsOf({.name = {}, .points = {{1, 0.01}, {1, 0.1}, {1, 1}}});
    VERIFY_NEAR(pixels[0].y() - pixels[1].y(), pixels[1].y() - pixels[2].y(), 1e-9);
    QCOMPARE(chart.plotArea(), chart.frame().area());
  }
};

SMOP_TEST(PlotTest)

}  // namespace smop::test

#include "plot_test.moc"
