#include "ui/dialogs/study_results.h"

#include <QHeaderView>
#include <QListWidget>
#include <QTabBar>
#include <QTabWidget>

#include "ui/charts/export_dialog.h"
#include "ui/charts/figure_view.h"
#include "ui/common/banner.h"
#include "ui/common/widgets.h"
#include "ui/control/file_exchange.h"
#include "ui/models/cell_table_model.h"

namespace smop {
namespace {

/// The costs are what a study is mostly read for, and in the files they stand far to the right.
void bringCostsIntoView(QTableView& view, const TextTable& table) {
  const auto columnOf = [&](const char* name) {
    return static_cast<int>(std::ranges::find(table.header, name) - table.header.begin());
  };
  const auto columns = static_cast<int>(table.header.size());
  for (const char* cost : {"Time (s)", "FEV"}) {
    const int firstMeasure = std::min(columnOf("Points"), columnOf("Iterations"));
    if (std::max(columnOf(cost), firstMeasure) < columns)
      view.horizontalHeader()->moveSection(view.horizontalHeader()->visualIndex(columnOf(cost)), firstMeasure);
  }
  if (const int setting = columnOf("Setting"); setting < columns)
    view.setColumnHidden(
        setting, std::ranges::all_of(table.rows, [setting](const Strings& row) { return row[setting].empty(); }));
}

QWidget* tablePage(const NamedTable& named, QDialog* dialog) {
  auto* model = new CellTableModel(dialog);
  QTableView* view = tableView(qt(named.name), qt(named.name), model);
  model->setTable(named.table);
  bringCostsIntoView(*view, named.table);
  QPushButton* save = pushButton("exportTable", QObject::tr("Export…"), dialog, [dialog, named] {
    exportTable(dialog, named.table, qt(fileNamePart(lowerCase(named.name))));
  });
  QWidget* page = columnOf({plainLabel(qt(named.table.title)), view, rowOf({nullptr, save})}, 1);
  page->layout()->setContentsMargins(6, 6, 6, 6);
  return page;
}

QWidget* figurePage(std::vector<Figure> figures) {
  std::ranges::sort(figures, {}, [](const Figure& figure) { return lowerCase(figure.name); });
  auto* list = new QListWidget;
  list->setObjectName("studyFigures");
  list->setAccessibleName(QObject::tr("Figures"));
  for (const Figure& figure : figures) list->addItem(qt(figure.name));
  auto* view = new FigureView("studyPlot");
  QObject::connect(list, &QListWidget::currentRowChanged, view, [view, figures](int row) {
    view->resetZoom();
    if (row >= 0) view->setFigure(figures[row]);
  });
  list->setCurrentRow(0);
  return splitterOf("studySplit", Qt::Horizontal, {{list, 1}, {view, 3}});
}

}  // namespace

void showStudyResults(QWidget* parent, const StudyReport& report, const std::vector<Figure>& figures) {
  auto* dialog = new QDialog(parent);
  dialog->setObjectName("studyResults");
  dialog->setWindowTitle(QObject::tr("Results"));
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  dialog->resize(QSize(1100, 640).boundedTo(parent->size()));
  auto* banner = new Banner(dialog);
  auto* tabs = new QTabWidget;
  tabs->setAccessibleName(QObject::tr("Tables and figures"));
  tabs->tabBar()->setAccessibleName(tabs->accessibleName());
  for (const NamedTable& table : report.tables) tabs->addTab(tablePage(table, dialog), qt(table.name));
  tabs->addTab(figurePage(figures), QObject::tr("Figures"));
  auto* layout = new QVBoxLayout(dialog);
  layout->addWidget(tabs, 1);
  layout->addWidget(
      plainLabel(QObject::tr("The tables as CSV, Markdown and LaTeX, and the figures as PDF, are in %1. %2")
                     .arg(qt(report.folder), qt(join(report.notices, " ")))));
  if (!report.problems.empty()) {
    banner->warn(qt(report.problems).mid(0, 3).join('\n') +
                 (report.problems.size() > 3 ? QObject::tr("\n… and %1 more.").arg(report.problems.size() - 3) : ""));
  }
  dialog->show();
  saveFiguresWithProgress(parent, figures, report.folder, "pdf");
}

}  // namespace smop
