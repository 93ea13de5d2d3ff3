#include <QApplication>
#include <QClipboard>
#include <QSlider>
#include <QXmlStreamReader>

#include "tests/ui/driver.h"
#include "ui/plots/axis_scale.h"
#include "ui/plots/figure_export.h"

namespace smop::test {

class PlotTest : public QObject {
  Q_OBJECT

 private slots:
  void ticksAreRoundNumbersAndPowersOfTen() {
    const auto labels = [](const AxisSpec& axis, double low, double high) {
      QStringList texts;
      for (const auto& [position, text] : ticksOf(axis, low, high, 5)) texts << text;
      return texts.join(' ');
    };
    QCOMPARE(labels({}, -0.13, 0.71), "0 0.2 0.4 0.6");
    QCOMPARE(labels({}, 0.43462, 0.43471), "0.43462 0.43464 0.43466 0.43468 0.43470");
    QCOMPARE(labels({}, -1e5, 2.3e7), "0 0.5·10⁷ 1.0·10⁷ 1.5·10⁷ 2.0·10⁷");
    QCOMPARE(labels({.wholeNumbers = true}, 0.9, 2.1), "1 2");
    QCOMPARE(labels({.logarithmic = true}, -8.5, 0.3), "10⁻⁸ 10⁻⁶ 10⁻⁴ 10⁻² 10⁰");
  }

  void aZeroDoesNotHideALogarithmicLine() {
    const Figure figure{"f",
                        {std::make_shared<PlotData>(
                            PlotData{.title = {},
                                     .y = {.logarithmic = true},
                                     .series = {{.name = {}, .look = 1, .points = {{0, 1}, {1, 0.01}, {2, 0}}}}})}};
    const QImage image = renderFigure(figure, {}, {{720, 540}});
    int inLastQuarter = 0;
    for (int x = 540; x < image.width(); ++x) {
      for (int y = 0; y < image.height(); ++y) inLastQuarter += image.pixelColor(x, y) == PlotStyle().colour(1) ? 1 : 0;
    }
    QVERIFY(inLastQuarter > 100);
  }

  void zoomPanResetReadoutAndLegend() {
    Driver driver;
    driver.runToEnd();
    auto& view = driver.find<PlotView>("front");
    const QRectF whole = view.chart().viewport().view;
    const QPoint middle = view.chart().plotArea().center().toPoint();
    QWheelEvent wheel(middle, middle, {}, {0, 120}, {}, {}, Qt::NoScrollPhase, false);
    QApplication::sendEvent(view.viewport(), &wheel);
    QCOMPARE(view.chart().viewport().view.width(), 0.8 * whole.width());
    const double left = view.chart().viewport().view.left();
    QTest::mousePress(view.viewport(), Qt::LeftButton, {}, middle);
    QTest::mouseMove(view.viewport(), middle + QPoint(60, 0));
    QTest::mouseRelease(view.viewport(), Qt::LeftButton, {}, middle + QPoint(60, 0));
    QVERIFY(view.chart().viewport().view.left() < left - 0.05);
    QTest::mouseDClick(view.viewport(), Qt::LeftButton, {}, middle);
    QCOMPARE(view.chart().viewport().view, whole);

    const QPointF at = view.chart().viewport().toPixels(view.plot().series[1].points.front());
    QMouseEvent hover(QEvent::MouseMove, at, at, Qt::NoButton, {}, {});
    QApplication::sendEvent(view.viewport(), &hover);
    VERIFY_CONTAINS(view.findChild<QLabel*>("readout")->text().toStdString(),
                    "f₁ = " + roundedText(driver.lastResult().methods[0].front.values(0, 0), 3).substr(0, 5));
    QTest::mouseClick(view.viewport(), Qt::LeftButton, {}, view.chart().header().entries()[2].box.center().toPoint());
    QCOMPARE(view.state().hiddenNames, QSet<QString>({"DMOP"}));
  }

  void sideBySidePanelsAreLinked() {
    Driver driver("problem=T2 samples=10 preset=paper points=300");
    driver.runToEnd();
    const auto dominated = std::ranges::count(scoresOf(driver.lastResult(), Execution())[0].front.dominated, true);
    QVERIFY(dominated > 0);
    driver.choose("frontLayout", "Fronts side by side");
    WAIT_FOR(driver.pointsIn("front", "DMOP") == 0);
    QCOMPARE(driver.pointsIn("front", "dominated"), static_cast<std::size_t>(dominated));
    auto& second = driver.find<PlotView>("front2");
    const QRectF whole = second.chart().viewport().view;
    driver.find<PlotView>("front").actions().front()->trigger();
    QVERIFY(second.chart().viewport().view.width() < whole.width());
    QCOMPARE(second.chart().viewport().view, driver.find<PlotView>("front").chart().viewport().view);
  }

  void theTimelineTakesPlotsAndMetricsBack() {
    Driver driver;
    driver.runToEnd();
    const RoundRecord& third = driver.lastResult().methods[1].rounds[2];
    auto& slider = driver.find<QSlider>("timeline");
    for (const Qt::Key key : {Qt::Key_Home, Qt::Key_Right, Qt::Key_Right}) QTest::keyClick(&slider, key);
    WAIT_FOR(driver.cell("metrics", 1, "Rounds") == "3");
    QCOMPARE(driver.pointsIn("front", "DMOP"), static_cast<std::size_t>(third.points));
    QCOMPARE(driver.cell("metrics", 1, "FEV"), qt(countText(third.work.fev)));
    driver.openPage("pages", 2);
    WAIT_FOR(driver.pointsIn("hypervolume-fev", "DMOP") == 3);
    driver.press("replay");
    WAIT_FOR(driver.cell("metrics", 1, "Points") == "200");
  }

  void figuresExportWithTheirSettings() {
    const Folder folder;
    Driver driver("objective=x1<9?x1^2:81 objective=(x1-1)^2 points=30 seed=77");
    driver.runToEnd();
    for (const QString format : {"PNG", "SVG", "PDF"}) {
      driver.willAccept([&] {
        driver.find<QComboBox>("figureFormat").setCurrentText(format);
        driver.find<QSpinBox>("figureWidth").setValue(900);
      });
      driver.willChoosePath(folder.path("figure"));
      driver.press("exportFront");
    }
    const QImage png(qt(folder.path("figure.png")));
    const std::string command = commandLine(driver.lastResult().spec);
    VERIFY_CONTAINS(command, "--seed 77");
    QCOMPARE(png.size(), QSize(900, 1200));
    QCOMPARE(png.pixelColor(0, 0), Qt::white);
    QCOMPARE(png.text("Description"), qt(command));
    QXmlStreamReader svg(qt(contentsOf(folder.path("figure.svg"))));
    QString description;
    while (!svg.atEnd()) {
      if (svg.readNext() == QXmlStreamReader::StartElement && svg.name() == u"desc")
        description = svg.readElementText();
      QVERIFY(svg.name() != u"image");
    }
    QVERIFY(!svg.hasError());
    QCOMPARE(description, qt(command));
    const std::string pdf = contentsOf(folder.path("figure.pdf"));
    QVERIFY(pdf.starts_with("%PDF") && pdf.find("/Subtype /Image") == std::string::npos);
    driver.find<PlotView>("omega").actions().at(3)->trigger();
    QCOMPARE(QApplication::clipboard()->image().width(), 1600);
  }
};

SMOP_TEST(PlotTest)

}  // namespace smop::test

#include "plot_test.moc"
