#include "ui/plots/figure_export.h"

#include <QApplication>
#include <QBuffer>
#include <QGraphicsScene>
#include <QPdfWriter>
#include <QSvgGenerator>

#include "core/base/errors.h"
#include "core/io/atomic_file.h"

namespace smop {
namespace {

/// 360 units across an 85 mm column make the 12-unit text 8 pt.
constexpr double kUnitsPerColumn = 360;
constexpr double kMillimetresPerUnit = 85 / kUnitsPerColumn;

QSizeF unitsOf(const Figure& figure, const PageSetup& page) {
  const double width = kUnitsPerColumn * (page.forPaper ? 1 : 2) * static_cast<double>(figure.panels.size());
  return {width, width * page.pixels.height() / page.pixels.width()};
}

QString creator() { return "SMOP Explorer " + QCoreApplication::applicationVersion(); }

void drawFigure(const Figure& figure, const PlotState& state, const PageSetup& page, QPaintDevice& device,
                const QRectF& target) {
  const QSizeF units = unitsOf(figure, page);
  const QSizeF panelSize(units.width() / static_cast<double>(figure.panels.size()), units.height());
  QFont font = QApplication::font();
  font.setPixelSize(12);
  font.setHintingPreference(QFont::PreferNoHinting);
  QGraphicsScene scene;
  for (std::size_t panel = 0; panel < figure.panels.size(); ++panel) {
    auto* chart = new PlotChart;
    scene.addItem(chart);
    chart->setPos(static_cast<double>(panel) * panelSize.width(), 0);
    chart->present(figure, panel, state, {}, font, panelSize);
  }
  QPainter painter(&device);
  painter.setRenderHint(QPainter::Antialiasing);
  painter.fillRect(target, Qt::white);
  scene.render(&painter, target, {{}, units}, Qt::IgnoreAspectRatio);
}

void writeSvg(const Figure& figure, const PlotState& state, const PageSetup& page, QBuffer& buffer) {
  const QSizeF units = unitsOf(figure, page);
  {
    QSvgGenerator svg;
    svg.setOutputDevice(&buffer);
    svg.setResolution(qRound(25.4 / kMillimetresPerUnit));
    svg.setSize(units.toSize());
    svg.setViewBox(QRectF({}, units));
    svg.setTitle(creator());
    svg.setDescription("SETTINGS");
    drawFigure(figure, state, page, svg, {{}, units});
  }
  // Whether QSvgGenerator escapes a description depends on Qt's version.
  buffer.buffer().replace("<desc>SETTINGS</desc>",
                          ("<desc>" + figure.panels.front()->settings.toHtmlEscaped() + "</desc>").toUtf8());
}

void writePdf(const Figure& figure, const PlotState& state, const PageSetup& page, QBuffer& buffer) {
  QPdfWriter pdf(&buffer);
  pdf.setTitle(figure.panels.front()->settings);
  pdf.setCreator(creator());
  pdf.setPageSize(
      QPageSize(unitsOf(figure, page) * kMillimetresPerUnit, QPageSize::Millimeter, {}, QPageSize::ExactMatch));
  pdf.setPageMargins({});
  drawFigure(figure, state, page, pdf, QRectF(0, 0, pdf.width(), pdf.height()));
}

}  // namespace

QImage renderFigure(const Figure& figure, const PlotState& state, const PageSetup& page) {
  QImage image(page.pixels, QImage::Format_ARGB32_Premultiplied);
  if (image.isNull()) throw std::bad_alloc();
  image.fill(Qt::white);
  drawFigure(figure, state, page, image, image.rect());
  const int dotsPerMetre = qRound(1000 * page.pixels.width() / (unitsOf(figure, page).width() * kMillimetresPerUnit));
  image.setDotsPerMeterX(dotsPerMetre);
  image.setDotsPerMeterY(dotsPerMetre);
  image.setText("Software", creator());
  image.setText("Description", figure.panels.front()->settings);
  return image;
}

std::string encodeFigure(const Figure& figure, const PlotState& state, const PageSetup& page,
                         const std::string& format) {
  QBuffer buffer;
  buffer.open(QIODevice::WriteOnly);
  if (format == "svg") {
    writeSvg(figure, state, page, buffer);
  } else if (format == "pdf") {
    writePdf(figure, state, page, buffer);
  } else if (!renderFigure(figure, state, page).save(&buffer, "PNG")) {
    throw InputError("Cannot encode the picture as PNG.");
  }
  return buffer.data().toStdString();
}

void saveFigure(const Figure& figure, const std::string& folder, const std::string& format) {
  writeFile(folder + "/" + figure.name + "." + format, encodeFigure(figure, {}, PageSetup::defaultFor(figure), format));
}

}  // namespace smop
