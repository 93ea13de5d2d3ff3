#pragma once

#include <QWidget>

#include "ui/plots/figure_export.h"

namespace smop {

/// Asks for a format, a size and a file, and writes the figure as it is zoomed now.
void exportFigure(QWidget* parent, const Figure& figure, const PlotState& state);

/// Writes the figures one to a turn of the event loop, as only the GUI thread can draw them. It can be cancelled.
void saveFiguresWithProgress(QWidget* parent, std::vector<Figure> figures, const std::string& folder,
                             const std::string& format);

}  // namespace smop
