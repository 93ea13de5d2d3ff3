#pragma once

#include <QMenu>

#include "ui/models/point_display.h"
#include "ui/models/run_list_model.h"

// Results out to files. Each asks for its path, and works in the background.
namespace smop {

/// Fills a menu with an action for each CSV file of the leading run.
void listCsvExports(QMenu& menu, QWidget* window, const RunListModel& runs);

/// The CSV files of every run that is shown, their metrics against each other, and their plots with those plots'
/// numbers. Several runs get a folder each.
void exportShownRuns(QWidget* window, const RunListModel& runs, const PointDisplay& display);

/// As CSV, Markdown or LaTeX.
void exportTable(QWidget* window, const TextTable& table, const QString& suggestedName);
void exportModel(QWidget* window, const ShownRun& run, const PointRef& point, const std::string& name);

}  // namespace smop
