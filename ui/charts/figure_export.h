#pragma once

#include <QImage>

#include "ui/charts/plot_state.h"

namespace smop {

inline constexpr double kMillimetresPerInch = 25.4;

/// What of a figure is exported: not its hidden series, its provisional points or its cursor.
Figure exportedPart(const Figure& figure, const PlotState& state);

/// The name under which a figure's settings are kept.
std::string catalogueKey(const Figure& figure);
/// The kept settings, or else a column's width for each panel and more room for many axes.
FigureSettings settingsFor(const Figure& figure, const FigureCatalogue& catalogue);

/// A row for each point: its series and coordinates, and its band if there is one.
TextTable numbersOf(const Figure& figure, const PlotState& state);

// Figures are always drawn on white, and carry their commands as metadata. These need the GUI thread, and throw
// InputError for limits that an axis cannot show.

/// False if a title or legend would be shortened.
bool hasRoomForItsText(const Figure& figure, const PlotState& state, const FigureSettings& settings);

QImage renderFigure(const Figure& figure, const PlotState& state, const FigureSettings& settings);

/// `format` is png, svg or pdf.
std::string encodeFigure(const Figure& figure, const PlotState& state, const FigureSettings& settings,
                         const std::string& format);

/// The whole figure, as FOLDER/NAME.FORMAT.
void saveFigure(const Figure& figure, const std::string& folder, const std::string& format,
                const FigureCatalogue& catalogue = {});

}  // namespace smop
