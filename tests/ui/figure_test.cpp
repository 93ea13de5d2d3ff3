#include <QApplication>
#include <QClipboard>
#include <QDoubleSpinBox>
#include <QLineEdit>
#include <QSvgRenderer>
#include <QXmlStreamReader>

#include "tests/ui/driver.h"
#include "ui/charts/figure_export.h"
#include "ui/plots/figure_sets.h"

namespace smop::test {

class FigureTest : public QObject {
  Q_OBJECT

  static QStringList elementTexts(const std::string& svgText, QStringView element) {
    QXmlStreamReader svg(qt(svgText));
    QStringList texts;
    while (!svg.atEnd()) {
      if (svg.readNext() == QXmlStreamReader::StartElement && svg.name() == element) texts << svg.readElementText();
    }
    return svg.hasError() ? QStringList{svg.errorString()} : texts;
  }

  static Figure figureCalled(const SavedRun& run, const std::string& name) {
    for (const Figure& figure : runFigures(run, Execution())) {
      if (figure.name == name) return figure;
    }
    throw std::runtime_error("there is no figure " + name);
  }

 private slots:
  void aLongLegendGetsRoomOrIsReported() {
    PlotData plot{.title = {}};
    for (int k = 0; k < 12; ++k)
      plot.series.push_back(
          {.name = QString("A rather long name for run %1").arg(k), .points = {QPointF(0, k), QPointF(1, k)}});
    const Figure figure{"f", std::vector<Plot>(3, finishPlot(plot))};
    FigureSettings settings = settingsFor(figure, {});
    QCOMPARE(settings.width, 170.0);
    QVERIFY(hasRoomForItsText(figure, {}, settings));
    settings.height = 128;
    QVERIFY(!hasRoomForItsText(figure, {}, settings));
  }

  void coincidingFrontsAreNestedInAnExport() {
    const SavedRun run{"", std::make_shared<RunResult>(resultOf(specOf(Task::Front, "problem=BNH points=12")))};
    const Figure figure = figureCalled(run, "front");
    const FigureSettings settings{.legend = LegendPlace::None, .resolution = 1200};
    const QImage image = renderFigure(figure, {.hiddenNames = {"known front"}}, settings);
    // Along a row of pixels, the inner method's colour is always reached through the outer's.
    int crossings = 0;
    for (int y = 0; y < image.height(); y += 4) {
      QColor last = Qt::white;
      for (int x = 0; x < image.width(); ++x) {
        const QColor colour = image.pixelColor(x, y);
        if (colour == PlotStyle().colour(2) && last != colour) {
          QCOMPARE(last, PlotStyle().colour(1));
          ++crossings;
        }
        if (colour == Qt::white || colour == PlotStyle().colour(1) || colour == PlotStyle().colour(2)) last = colour;
      }
    }
    QVERIFY(crossings > 12);
  }

  void aCubeIsExportedWithoutItsRingOrCollidingNumbers() {
    const SavedRun run{
        "", std::make_shared<RunResult>(resultOf(specOf(Task::Front, "problem=DTLZ2 points=40 method=dmop")))};
    const Figure figure = figureCalled(run, "front-3d");
    const FigureSettings settings = settingsFor(figure, {});
    QCOMPARE(encodeFigure(figure, {.selected = PointId{1, {0, 5}}}, settings, "svg"),
             encodeFigure(figure, {}, settings, "svg"));
    QImage image(300, 300, QImage::Format_RGB32);
    QPainter painter(&image);
    std::vector<QRectF> written;
    for (const QPointF end : {QPointF(20, 150), QPointF(280, 150)})
      DrawnAxis{{}, {{150, 250}, end}}.paint(painter, {}, {0, 1}, written);
    QVERIFY(written.size() > 4);
    for (const QRectF& box : written)
      QCOMPARE(std::ranges::count_if(written, [&](const QRectF& other) { return box.intersects(other); }), 1);
  }

  void aSmallGroupsSampleSizeIsNoLineOnZero() {
    const auto isLogarithmic = [](const std::string& group) {
      const RunSpec spec = specOf(Task::Solve, "problem=synthetic method=smop-s max-iterations=5 group=" + group);
      return figureCalled({"", std::make_shared<RunResult>(resultOf(spec))}, "sample-size").panels[0]->y().logarithmic;
    };
    QVERIFY(isLogarithmic("income>110000") && !isLogarithmic("region"));
  }

  void limitsThatNoLongerFitDoNotStopAnExport() {
    const Folder folder;
    const Figure figure{
        "f",
        {finishPlot(
            {.title = {}, .axes = {{}, {.logarithmic = true}}, .series = {{.name = "s", .points = {{0, 1}}}}})}};
    saveFigure(figure, folder.path(), "svg",
               {{catalogueKey(figure), {.title = "Kept", .limits = {{{}, {}, 0.0, {}}}}}});
    VERIFY_CONTAINS(contentsOf(folder.path("f.svg")), "Kept");
  }

  void figuresExportWithTheirCommands() {
    const Folder folder;
    Driver driver("objective=x1<9?x1^2:81 objective=(x1-1)^2 points=30 seed=77");
    driver.runToEnd();
    for (const QString format : {"PNG", "SVG", "PDF"}) {
      driver.willAccept([&] {
        driver.find<QComboBox>("figureFormat").setCurrentText(format);
        driver.find<QDoubleSpinBox>("figureWidth").setValue(127);
        driver.find<QDoubleSpinBox>("figureResolution").setValue(100);
      });
      driver.willChoosePath(folder.path("figure"));
      driver.press("exportFront");
      driver.waitForFile(folder.path("figure." + format.toLower().toStdString()));
    }
    const QImage png(qt(folder.path("figure.png")));
    const std::string command = commandLine(driver.lastResult().spec);
    VERIFY_CONTAINS(command, "--seed 77");
    QCOMPARE(png.size(), QSize(500, 252));
    QCOMPARE(png.pixelColor(0, 0), Qt::white);
    QCOMPARE(png.text("Description"), qt(command));
    const std::string svg = contentsOf(folder.path("figure.svg"));
    QCOMPARE(elementTexts(svg, u"desc"), QStringList{qt(command)});
    VERIFY_CONTAINS(svg, R"(width="127mm" height="64mm")");
    QVERIFY(svg.find("<image") == std::string::npos && !elementTexts(svg, u"text").contains("Your problem, refined"));
    const std::string pdf = contentsOf(folder.path("figure.pdf"));
    QVERIFY(pdf.starts_with("%PDF") && pdf.find("/Subtype /Image") == std::string::npos);
    VERIFY_CONTAINS(pdf, "/MediaBox [0 0 360.");
    driver.useMenu("front", "copyPicture");
    QCOMPARE(QApplication::clipboard()->image().width(), 2000);
  }

  void settingsShowInThePreviewAndStayInTheWorkspace() {
    const Folder folder;
    {
      Driver driver;
      driver.runToEnd();
      driver.willAccept([&] {
        const auto preview = [&] { return driver.find<QLabel>("figurePreview").pixmap().toImage(); };
        WAIT_FOR(!preview().isNull());
        const QImage before = preview();
        driver.type("figureTitle", "<b>Ours & theirs");
        WAIT_FOR(preview() != before);
        driver.type("figureAxis1", "cost");
        driver.type("figureName2", "full batch");
        driver.type("figureLimit1", "5");
        WAIT_FOR(driver.text("figureFault").contains("lower limit below"));
        driver.type("figureLimit2", "9");
        WAIT_FOR(driver.find<QPushButton>("ok").isEnabled());
      });
      driver.willChoosePath(folder.path("first.svg"));
      driver.useMenu("front", "exportPlot");
      const QStringList texts = elementTexts(contentsOf(folder.path("first.svg")), u"text");
      for (const char* text : {"<b>Ours & theirs", "cost", "full batch", "SMOP-S"})
        QVERIFY2(texts.contains(text), text);
      QVERIFY(!texts.contains("DMOP") && texts.filter(QRegularExpression("^7(\\.0)?$")).size() == 1);
      driver.willChoosePath(folder.path("work"));
      driver.press("save");
      WAIT_FOR(!driver.window.isWindowModified());
    }
    Driver driver;
    driver.window.openFile(qt(folder.path("work.smop")));
    WAIT_FOR(driver.pointsIn("front", "DMOP") > 0);
    driver.willAccept();
    driver.willChoosePath(folder.path("second.svg"));
    driver.useMenu("front", "exportPlot");
    QCOMPARE(contentsOf(folder.path("second.svg")), contentsOf(folder.path("first.svg")));
  }

  void theLegendCoversNoData() {
    for (const char* problem : {"SP1", "FF1", "SK1", "MHHM2"}) {
      const SavedRun run{problem, std::make_shared<RunResult>(resultOf(
                                      specOf(Task::Front, std::string("samples=5 points=100 problem=") + problem)))};
      for (const Figure& figure : runFigures(run, Execution())) {
        if (figure.name != "front") continue;
        PlotChart chart;
        chart.present(figure, 0, {.legend = LegendPlace::Automatic}, {}, QApplication::font(), {400, 320});
        QVERIFY2(!chart.header().box().isEmpty() && chart.frame().area().contains(chart.header().box()), problem);
        for (const Series& series : figure.panels[0]->series) {
          for (const QPointF pixel : chart.frame().pixelsOf(series))
            QVERIFY(std::isnan(pixel.x()) || !chart.header().box().contains(pixel));
        }
      }
    }
  }

  // QSvgRenderer, like other viewers, draws all that the file holds.
  void aZoomedSvgIsClipped() {
    const Folder folder;
    Driver driver("problem=SP1 samples=100 preset=paper points=200");
    driver.runToEnd();
    driver.showView(Screen::Compare, "ω over all runs");
    for (int k = 0; k < 4; ++k) driver.useMenu("front", "zoomIn");
    driver.willAccept([&] { driver.find<QComboBox>("figureLegend").setCurrentText("None"); });
    driver.willChoosePath(folder.path("zoomed.svg"));
    driver.useMenu("front", "exportPlot");
    QImage image(850, 640, QImage::Format_RGB32);
    image.fill(Qt::white);
    QPainter painter(&image);
    QSvgRenderer(qt(folder.path("zoomed.svg"))).render(&painter);
    QRect coloured;
    for (int x = 0; x < image.width(); ++x) {
      for (int y = 0; y < image.height(); ++y)
        coloured |= image.pixelColor(x, y).hsvSaturation() > 12 ? QRect(x, y, 1, 1) : QRect();
    }
    QVERIFY(coloured.width() > 200 && coloured.left() > 80 && coloured.top() > 3 && coloured.bottom() < 570);
  }

  void aPlotsNumbersExportButNoProvisionalOnes() {
    const Folder folder;
    Driver driver("problem=SP1 samples=400 points=30");
    driver.press("step");
    WAIT_FOR(driver.text("verdict").contains("provisional"));
    driver.willChoosePath(folder.path("early"));
    driver.useMenu("front", "exportNumbers");
    driver.waitForFile(folder.path("early.csv"));
    QCOMPARE(contentsOf(folder.path("early.csv")).find("SMOP-S"), std::string::npos);
    driver.runToEnd();
    driver.willChoosePath(folder.path("late"));
    driver.useMenu("front", "exportNumbers");
    driver.waitForFile(folder.path("late.csv"));
    const Vector first = driver.lastResult().methods[0].front.values.col(0);
    QVERIFY(contentsOf(folder.path("late.csv")).starts_with("series,kind,f₁,f₂\n"));
    VERIFY_CONTAINS(contentsOf(folder.path("late.csv")), "," + exactText(first[0]) + "," + exactText(first[1]) + "\n");
  }

  void exportAllWritesWhatIsShown() {
    const Folder folder;
    Driver driver("objective=x1^2 objective=(x1-1)^2 points=30");
    driver.runToEnd();
    driver.willChoosePath(folder.write("theirs.csv", "-0.1,2\n0.2,0.2\n"));
    driver.importFront();
    WAIT_FOR(driver.cell("metrics", 2, "Method") == "theirs");
    driver.willChoosePath(folder.path());
    driver.press("exportAll");
    driver.waitForFile(folder.path("omega-time.pdf"));
    for (const char* file : {"Your_problem__refined/front-dmop.csv", "theirs/front-theirs.csv"})
      QVERIFY2(QFile::exists(qt(folder.path(file))), file);
    const Strings lines = split(contentsOf(folder.path("metrics.csv")), '\n');
    for (const int row : {0, 1, 2})
      QCOMPARE(qt(roundedText(parseNumber(split(lines.at(row + 1), ',')[6]).value_or(0))),
               driver.cell("metrics", row, "Hypervolume"));
    VERIFY_CONTAINS(contentsOf(folder.path("plots/front.csv")), "theirs,,0.2,0.2");
  }
};

SMOP_TEST(FigureTest)

}  // namespace smop::test

#include "figure_test.moc"
