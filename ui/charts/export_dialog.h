#pragma once

#include <QWidget>

#include "ui/charts/figure_export.h"

namespace smop {

// These follow the workspace's settings for the figure, and its zoom.

/// Asks for the settings and a file, and keeps the settings.
void exportFigure(QWidget* parent, const Figure& figure, const PlotState& state);
void exportNumbers(QWidget* parent, const Figure& figure, const PlotState& state);
void copyFigure(QWidget* parent, const Figure& figure, const PlotState& state);

/// Writes the figures one to a turn of the event loop, as only the GUI thread can draw them. It can be cancelled.
void saveFiguresWithProgress(QWidget* parent, std::vector<Figure> figures, const std::string& folder,
                             const std::string& format);

}  // namespace smop
