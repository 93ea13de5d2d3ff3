#include "ui/charts/figure_export.h"

#include <QApplication>
#include <QBuffer>
#include <QFontDatabase>
#include <QGraphicsScene>
#include <QPdfWriter>
#include <QSvgGenerator>
#include <cmath>

#include <QRegularExpression>
#include "core/base/errors.h"
#include "core/io/atomic_file.h"
#include "ui/charts/plot_chart.h"
#include "ui/common/widgets.h"

namespace smop {
namespace {

constexpr double kPointsPerInch = 72;
/// Figures are drawn in units of a twelfth of the font's size, so that lines and markers grow with the text.
constexpr int kUnitsPerEm = 12;

QSizeF unitsOf(const FigureSettings& settings) {
  return QSizeF(settings.width, settings.height) / kMillimetresPerInch * kPointsPerInch / settings.fontSize *
         kUnitsPerEm;
}

QString creator() { return "SMOP Explorer " + QCoreApplication::applicationVersion(); }

QRectF viewWithin(const std::vector<AxisScale>& scales, const FigureSettings& settings) {
  std::array ends{scales[0].low, scales[0].high, scales[1].low, scales[1].high};
  for (std::size_t k = 0; k < ends.size(); ++k) {
    const AxisSpec& axis = scales[k / 2].spec;
    if (const std::optional<double> limit = settings.limits[k]) ends[k] = positionOn(axis, *limit);
    if (!std::isfinite(ends[k]))
      throw InputError("The axis " + inQuotes(axis.label.toStdString()) +
                       " is logarithmic, so its limits must be above 0.");
    if (k % 2 == 1 && !(ends[k] - ends[k - 1] > 1e-12 * std::abs(ends[k]) && std::isfinite(ends[k] - ends[k - 1])))
      throw InputError("The axis " + inQuotes(axis.label.toStdString()) +
                       " needs its lower limit below its upper one.");
  }
  return {QPointF(ends[0], ends[2]), QPointF(ends[1], ends[3])};
}

/// The figure with the settings' texts, and the state with their limits and legend.
std::pair<Figure, PlotState> prepared(const Figure& whole, PlotState state, const FigureSettings& settings) {
  Figure figure = exportedPart(whole, state);
  const std::vector<AxisScale> scales = scalesOf(figure.panels, state);
  if (figure.panels.front()->geometry == Geometry::Plane) state.view = viewWithin(scales, settings);
  for (Plot& panel : figure.panels) {
    PlotData plot = *panel;
    plot.title = &panel == &figure.panels.front() ? qt(settings.title) : QString();
    for (std::size_t k = 0; k < plot.axes.size(); ++k) {
      plot.axes[k] = scales[k].spec;
      const auto label = settings.axisLabels.find(plot.axes[k].label.toStdString());
      if (label != settings.axisLabels.end()) plot.axes[k].label = qt(label->second);
    }
    panel = std::make_shared<PlotData>(std::move(plot));
  }
  state.rescaledAxes.clear();
  state.selected.reset();
  state.limits.clear();
  state.legend = settings.legend;
  state.legendNames = settings.legendNames;
  for (const QString& hidden : state.hiddenNames) state.legendNames[hidden.toStdString()] = "";
  return {std::move(figure), std::move(state)};
}

QFont figureFont() {
  QFont font = QFontDatabase::systemFont(QFontDatabase::GeneralFont);  // As on the command line, which has no theme.
  font.setPixelSize(kUnitsPerEm);
  font.setHintingPreference(QFont::PreferNoHinting);
  return font;
}

/// Panels stand two to a row.
QSize gridOf(const Figure& figure) {
  const auto panels = static_cast<int>(figure.panels.size());
  return {std::min(panels, 2), (panels + 1) / 2};
}

/// Returns whether all titles and legends have room.
bool layOutFigure(const std::pair<Figure, PlotState>& drawing, QSizeF units, QGraphicsScene& scene) {
  const auto& [figure, state] = drawing;
  const QSize grid = gridOf(figure);
  const QSizeF panelSize(units.width() / grid.width(), units.height() / grid.height());
  bool isWhole = true;
  for (int panel = 0; panel < std::ssize(figure.panels); ++panel) {
    auto* chart = new PlotChart;
    scene.addItem(chart);
    const int row = panel / grid.width();
    const int column = panel % grid.width();
    chart->setPos(column * panelSize.width(), row * panelSize.height());
    chart->present(figure, panel, state, {Qt::white, Qt::black}, figureFont(), panelSize);
    isWhole = isWhole && !chart->header().isCut();
  }
  return isWhole;
}

void drawFigure(const std::pair<Figure, PlotState>& drawing, QSizeF units, QPaintDevice& device, const QRectF& target) {
  QGraphicsScene scene;
  layOutFigure(drawing, units, scene);
  QPainter painter(&device);
  painter.setRenderHint(QPainter::Antialiasing);
  painter.fillRect(target, Qt::white);
  scene.render(&painter, target, {{}, units}, Qt::IgnoreAspectRatio);
}

void writeSvg(const std::pair<Figure, PlotState>& drawing, const FigureSettings& settings, QBuffer& buffer) {
  constexpr int kHundredthsOfMillimetrePerInch = 2540;
  const QSizeF units = unitsOf(settings);
  {
    QSvgGenerator svg;
    svg.setOutputDevice(&buffer);
    svg.setResolution(kHundredthsOfMillimetrePerInch);
    svg.setSize((100 * QSizeF(settings.width, settings.height)).toSize());
    svg.setViewBox(QRectF({}, units));
    svg.setTitle(creator());
    svg.setDescription("SETTINGS");
    drawFigure(drawing, units, svg, {{}, units});
  }
  // Whether QSvgGenerator escapes a description depends on Qt's version.
  buffer.buffer().replace("<desc>SETTINGS</desc>",
                          ("<desc>" + drawing.first.panels.front()->settings.toHtmlEscaped() + "</desc>").toUtf8());
  // XML has no way to write these, not even escaped.
  static const QRegularExpression kForbidden(R"([\x00-\x08\x0B\x0C\x0E-\x1F\x{FFFE}\x{FFFF}])");
  buffer.buffer() = QString::fromUtf8(buffer.buffer()).replace(kForbidden, "\uFFFD").toUtf8();
}

void writePdf(const std::pair<Figure, PlotState>& drawing, const FigureSettings& settings, QBuffer& buffer) {
  QPdfWriter pdf(&buffer);
  pdf.setTitle(drawing.first.panels.front()->settings);
  pdf.setCreator(creator());
  pdf.setPageSize(QPageSize(QSizeF(settings.width, settings.height), QPageSize::Millimeter, {}, QPageSize::ExactMatch));
  pdf.setPageMargins({});
  drawFigure(drawing, unitsOf(settings), pdf, QRectF(0, 0, pdf.width(), pdf.height()));
}

}  // namespace

Figure exportedPart(const Figure& figure, const PlotState& state) {
  Figure part{figure.name, {}};
  for (const Plot& panel : figure.panels) {
    PlotData plot = *panel;
    std::erase_if(plot.series, [&](const Series& series) {
      return state.hides(series) || series.kind == Series::Kind::Rings || series.kind == Series::Kind::Cursor;
    });
    part.panels.push_back(finishPlot(std::move(plot)));
  }
  return part;
}

std::string catalogueKey(const Figure& figure) {
  return figure.name + ": " + figure.panels.front()->subject.toStdString();
}

FigureSettings settingsFor(const Figure& figure, const FigureCatalogue& catalogue) {
  constexpr double kTwoColumns = 170;
  constexpr std::size_t kMostAxesInOneColumn = 3;
  if (const auto found = catalogue.find(catalogueKey(figure)); found != catalogue.end()) return found->second;
  const PlotData& plot = *figure.panels.front();
  FigureSettings settings;
  if (plot.axes.size() > kMostAxesInOneColumn) settings.width = kTwoColumns;
  if (plot.geometry == Geometry::Pairs || plot.geometry == Geometry::Cube) settings.height = 0.85 * settings.width;
  // A long legend adds to the height, and takes nothing from the data.
  constexpr double kLegendWithinHeight = 4.5 * kUnitsPerEm;
  const QSizeF units = unitsOf(settings);
  const double legend = Legend(plot, figureFont()).placeAbove({units.width(), kInfinity}, true);
  if (legend > kLegendWithinHeight) settings.height = std::round(settings.height * (1 + legend / units.height()));
  settings.width *= gridOf(figure).width();
  settings.height = std::min(settings.height * gridOf(figure).height(), FigureSettings::kMillimetres.high);
  return settings;
}

TextTable numbersOf(const Figure& figure, const PlotState& state) {
  const PlotData& first = *figure.panels.front();
  TextTable table{first.title.toStdString(), {"series", "kind"}};
  for (const AxisSpec& axis : first.axes) table.header.push_back(axis.label.toStdString());
  if (!first.bandName.isEmpty()) table.header.insert(table.header.end(), {"band_low", "band_high"});
  for (const Plot& panel :
       exportedPart({figure.name, figure.exact.empty() ? figure.panels : figure.exact}, state).panels) {
    for (const Series& series : panel->series) {
      for (Index p = 0; p < series.count(); ++p) {
        const Vector numbers = series.points.empty() ? Vector(series.coordinates.col(p))
                                                     : Vector{{series.points[p].x(), series.points[p].y()}};
        if (std::isnan(numbers[0])) continue;  // A break in a line.
        Strings& row = table.rows.emplace_back(Strings{series.name.toStdString(), series.facet.toStdString()});
        for (const double number : numbers) row.push_back(exactText(number));
        if (!series.range.empty())
          row.insert(row.end(), {exactText(series.range[p].x()), exactText(series.range[p].y())});
        row.resize(table.header.size());
      }
    }
  }
  return table;
}

bool hasRoomForItsText(const Figure& figure, const PlotState& state, const FigureSettings& settings) {
  QGraphicsScene scene;
  return layOutFigure(prepared(figure, state, settings), unitsOf(settings), scene);
}

QImage renderFigure(const Figure& figure, const PlotState& state, const FigureSettings& settings) {
  constexpr double kMostPixels = 1e8;
  const double perMillimetre = settings.resolution / kMillimetresPerInch;
  const QSizeF pixels = perMillimetre * QSizeF(settings.width, settings.height);
  if (pixels.width() * pixels.height() > kMostPixels)
    throw InputError("This picture would have over 100 million pixels. Lower its resolution, or choose PDF or SVG.");
  QImage image(pixels.toSize(), QImage::Format_ARGB32_Premultiplied);
  if (image.isNull()) throw std::bad_alloc();
  image.fill(Qt::white);
  drawFigure(prepared(figure, state, settings), unitsOf(settings), image, image.rect());
  image.setDotsPerMeterX(qRound(1000 * perMillimetre));
  image.setDotsPerMeterY(image.dotsPerMeterX());
  image.setText("Software", creator());
  image.setText("Description", figure.panels.front()->settings);
  return image;
}

std::string encodeFigure(const Figure& figure, const PlotState& state, const FigureSettings& settings,
                         const std::string& format) {
  QBuffer buffer;
  buffer.open(QIODevice::WriteOnly);
  if (format == "svg") {
    writeSvg(prepared(figure, state, settings), settings, buffer);
  } else if (format == "pdf") {
    writePdf(prepared(figure, state, settings), settings, buffer);
  } else if (!renderFigure(figure, state, settings).save(&buffer, "PNG")) {
    throw InputError("Cannot encode the picture as PNG.");
  }
  return buffer.data().toStdString();
}

void saveFigure(const Figure& figure, const std::string& folder, const std::string& format,
                const FigureCatalogue& catalogue) {
  FigureSettings settings = settingsFor(figure, catalogue);
  try {
    prepared(figure, {}, settings);
  } catch (const InputError&) {
    settings.limits = {};  // They were set for other data, or with the axis linear.
  }
  writeFile(folder + "/" + figure.name + "." + format, encodeFigure(figure, {}, settings, format));
}

}  // namespace smop
