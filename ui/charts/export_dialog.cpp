#include "ui/charts/export_dialog.h"

#include <QApplication>
#include <QClipboard>
#include <QProgressDialog>
#include <QTimer>

#include "core/base/errors.h"
#include "core/io/atomic_file.h"
#include "ui/charts/axis_scale.h"
#include "ui/charts/figure_dialog.h"
#include "ui/charts/figure_store.h"
#include "ui/common/banner.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/progress_job.h"
#include "ui/common/widgets.h"

namespace smop {
namespace {

/// A zoom becomes the limits, rounded to a thousandth of its size.
FigureSettings zoomedSettings(QWidget* parent, const Figure& figure, const PlotState& state) {
  FigureSettings settings = settingsFor(figure, FigureStore::of(parent).catalogue());
  const std::vector<AxisScale> scales = scalesOf(figure.panels, state);
  for (std::size_t k = 0; state.view && k < settings.limits.size(); ++k) {
    const AxisScale& scale = scales[k / 2];
    const double end = scale.valueAt(static_cast<double>(k % 2));
    const double digits = 3 + std::log10(1 + std::abs(end) / (scale.valueAt(1) - scale.valueAt(0)));
    settings.limits[k] = parseNumber(roundedText(end, std::min(17, qCeil(digits))));
  }
  return settings;
}

PlotState unzoomed(PlotState state) {
  state.view.reset();
  return state;
}

}  // namespace

void exportFigure(QWidget* parent, const Figure& figure, const PlotState& state) {
  // Copies, as a live run goes on updating the plot behind the dialog.
  const auto [frozen, frozenState] = std::pair(figure, unzoomed(state));
  FigureDialog dialog(frozen, frozenState, zoomedSettings(parent, figure, state), parent);
  if (dialog.exec() != QDialog::Accepted) return;
  try {
    // Drawn first, so that settings that cannot be drawn are not kept.
    std::string bytes = encodeFigure(frozen, frozenState, dialog.settings(), dialog.format().toStdString());
    FigureStore::of(parent).keep(catalogueKey(frozen), dialog.settings());
    const QString path = askSavePath(parent, dialog.windowTitle(), qt(frozen.name) + "." + dialog.format(),
                                     {dialog.format().toUpper() + " (*." + dialog.format() + ")"});
    if (path.isEmpty()) return;
    // A name typed with another of the endings means that format.
    const QString typed = path.section('.', -1).toLower();
    if (typed != dialog.format() && QStringList{"pdf", "svg", "png"}.contains(typed))
      bytes = encodeFigure(frozen, frozenState, dialog.settings(), typed.toStdString());
    writeFile(path.toStdString(), bytes);
    Banner::of(parent).inform(QObject::tr("Exported %1.").arg(path));
  } catch (const std::exception& error) {
    Banner::of(parent).warn(qt(describe(error)));
  }
}

void exportNumbers(QWidget* parent, const Figure& figure, const PlotState& state) {
  askAndWrite(parent, qt(figure.name) + ".csv", {"CSV (*.csv)"},
              [figure, state](const std::string& path, const Execution&) { numbersOf(figure, state).save(path); });
}

void copyFigure(QWidget* parent, const Figure& figure, const PlotState& state) {
  constexpr double kEnoughForASlide = 400;
  FigureSettings settings = zoomedSettings(parent, figure, state);
  settings.resolution = kEnoughForASlide;
  try {
    QApplication::clipboard()->setImage(renderFigure(figure, unzoomed(state), settings));
  } catch (const InputError& error) {
    Banner::of(parent).warn(error.what());
  }
}

void saveFiguresWithProgress(QWidget* parent, std::vector<Figure> figures, const std::string& folder,
                             const std::string& format) {
  auto* progress = new QProgressDialog(QObject::tr("Drawing the figures"), QObject::tr("Cancel"), 0,
                                       static_cast<int>(figures.size()) + 1, parent);
  progress->setMinimumDuration(400);
  auto* timer = new QTimer(progress);
  QObject::connect(timer, &QTimer::timeout, progress, [=, figures = std::move(figures), done = 0]() mutable {
    try {
      if (done < std::ssize(figures) && !progress->wasCanceled()) {
        saveFigure(figures[done], folder, format, FigureStore::of(parent).catalogue());
        progress->setValue(++done);
        return;
      }
    } catch (const std::exception& error) {
      Banner::of(parent).warn(qt(describe(error)));
    }
    timer->stop();
    progress->deleteLater();
  });
  timer->start(0);
}

}  // namespace smop
