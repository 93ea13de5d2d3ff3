#pragma once

#include "ui/models/cell_table_model.h"
#include "ui/plots/tracks.h"

// The inspector's tables. Each keeps the result alive for as long as it shows it.
namespace smop {

using SharedResult = std::shared_ptr<const RunResult>;

/// Each group's loss and rates with 95% intervals; for a test problem, the objectives' values.
/// `losses` has the loss intervals of the training groups and then the held-out ones, or is empty.
void tabulateGroups(CellTableModel& model, const SharedResult& result, PointRef point, const std::vector<Band>& losses);

/// The coefficients by feature name; for a test problem, x.
void tabulateCoefficients(CellTableModel& model, const SharedResult& result, PointRef point);

void tabulateConstraints(CellTableModel& model, const SharedResult& result, PointRef point);

/// A row for each of these points of the front.
void tabulatePoints(CellTableModel& model, const SharedResult& result, Index method, std::vector<Index> points);

/// The point's name, and its overall accuracy and gaps, or what binds there.
QString describePoint(const RunResult& result, PointRef point);
std::string pointName(const RunResult& result, PointRef point);

}  // namespace smop
