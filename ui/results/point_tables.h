#pragma once

#include "ui/models/cell_table_model.h"
#include "ui/plots/tracks.h"

// The tables of a chosen point. Each keeps the result alive for as long as it shows it.
namespace smop {

using SharedResult = std::shared_ptr<const RunResult>;

/// Each group's loss and rates with 95% intervals.
/// `losses` has the loss intervals of the training groups and then the held-out ones, or is empty.
void tabulateGroups(CellTableModel& model, const SharedResult& result, PointRef point, const std::vector<Band>& losses);

/// The coefficients by feature name; for a test problem, x.
void tabulateCoefficients(CellTableModel& model, const SharedResult& result, PointRef point);

void tabulateConstraints(CellTableModel& model, const SharedResult& result, PointRef point);

/// A row for each of these points of the front.
void tabulatePoints(CellTableModel& model, const SharedResult& result, Index method, std::vector<Index> points);

/// Accuracy and gaps of the pooled model, the point, and the point on held-out rows. If `isBrief` only the one gap, and
/// the intervals as tooltips.
void tabulateAgainstPooled(CellTableModel& model, const RunResult& result, PointRef point, const Measure& gap,
                           bool isBrief);

/// A row for each pin, numbered from 1, and a column for each quantity.
TextTable pinsTable(const RunResult& result, const std::vector<Pin>& pins);

/// The bounds and constraints that bind at the point.
QString bindingText(const RunResult& result, PointRef point);
/// "SMOP-S point 12 of 1,500, ω = 1e-9".
QString describePoint(const RunResult& result, PointRef point);
std::string pointName(const RunResult& result, PointRef point);

}  // namespace smop
