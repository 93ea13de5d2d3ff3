#include "ui/control/file_exchange.h"

#include <QFile>
#include <QMessageBox>

#include "core/io/atomic_file.h"

#include "core/io/model_file.h"
#include "core/io/result_files.h"
#include "ui/charts/export_dialog.h"
#include "ui/common/banner.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/progress_job.h"
#include "ui/common/widgets.h"
#include "ui/plots/figure_sets.h"

namespace smop {
namespace {

/// Everything but the pictures, which only the GUI thread can draw. Returns those.
std::vector<Figure> writeShownRuns(const std::vector<ShownRun>& runs, const PointDisplay& display,
                                   const std::string& folder, const Execution& execution) {
  const Task task = runs.front().result->spec.task;
  Strings used{"plots"};
  for (const ShownRun& run : runs) {
    std::string name = fileNamePart(run.name.toStdString());
    while (name.starts_with('.') || std::ranges::count(used, lowerCase(name)) > 0) name.insert(0, "_");
    used.push_back(lowerCase(name));
    const std::string own = runs.size() > 1 ? folder + "/" + name : folder;
    prepareFolder(own);
    for (const ResultFile& file : resultFiles(*run.result)) {
      if (runs.size() == 1 || file.name != metricsFileName(task)) file.write(own + "/" + file.name, execution);
    }
  }
  if (Scorekeeper scorekeeper; runs.size() > 1)
    metricsTable(task, buildScene({runs}, scorekeeper, execution).scores).save(folder + "/" + metricsFileName(task));
  std::vector<Figure> figures = runFigures(runs, execution, display);
  prepareFolder(folder + "/plots");
  for (const Figure& figure : figures) {
    execution.throwIfStopped();
    numbersOf(figure, {}).save(folder + "/plots/" + figure.name + ".csv");
  }
  return figures;
}

}  // namespace

void listCsvExports(QMenu& menu, QWidget* window, const RunListModel& runs) {
  menu.clear();
  if (!runs.leading()) return;
  const std::shared_ptr<const RunResult> result = runs.leading()->run.result;
  for (const ResultFile& file : resultFiles(*result)) {
    menu.addAction(qt(file.name) + "…", window, [window, file, result] {
      askAndWrite(window, qt(file.name), {"CSV (*.csv)"},
                  [file, keptAlive = result](const std::string& path, const Execution& execution) {
                    file.write(path, execution);
                  });
    });
  }
}

void exportShownRuns(QWidget* window, const RunListModel& runs, const PointDisplay& display) {
  const std::vector<ShownRun> shown = runs.comparable();
  if (shown.empty()) return;
  const std::string folder = askFolder(window, QObject::tr("Export all to a folder")).toStdString();
  if (folder.empty()) return;
  if (QFile::exists(qt(folder + "/" + metricsFileName(shown.front().result->spec.task))) &&
      QMessageBox::question(
          window, QObject::tr("Export"),
          QObject::tr("This folder holds an earlier export. Replace the files that have the same names?")) !=
          QMessageBox::Yes) {
    return;
  }
  jobWithProgress(window, QObject::tr("Exporting"))
      .start([shown, display,
              folder](const Monitor& monitor) { return writeShownRuns(shown, display, folder, monitor.execution); },
             [window, folder](std::vector<Figure> figures) {
               Banner::of(window).inform(QObject::tr("Exported the CSV files and plots to %1.").arg(qt(folder)));
               saveFiguresWithProgress(window, std::move(figures), folder, "pdf");
             });
}

void exportTable(QWidget* window, const TextTable& table, const QString& suggestedName) {
  askAndWrite(window, suggestedName, {"CSV (*.csv)", "Markdown (*.md)", "LaTeX (*.tex)"},
              [table](const std::string& path, const Execution&) { table.save(path); });
}

void exportModel(QWidget* window, const ShownRun& run, const PointRef& point, const std::string& name) {
  askAndWrite(window, "model.json", {QObject::tr("Models (*.json)")},
              [result = run.result, point, name](const std::string& path, const Execution&) {
                saveModel({name, result.get(), &methodOf(*result, point), point.point}, path);
              });
}

}  // namespace smop
