#pragma once

#include <QWidget>

#include "core/study/study_report.h"
#include "ui/charts/plot_data.h"

namespace smop {

/// Opens a window with the report's tables and figures, and writes the figures beside the tables.
void showStudyResults(QWidget* parent, const StudyReport& report, const std::vector<Figure>& figures);

}  // namespace smop
