#pragma once

#include <QImage>
#include <QSize>

#include "ui/plots/plot_chart.h"

namespace smop {

struct PageSetup {
  QSize pixels;          ///< Of a PNG. A vector file takes the proportions.
  bool forPaper = true;  ///< Text is sized for a panel 85 mm wide; otherwise for twice that.

  static PageSetup defaultFor(const Figure& figure) { return {{1600 * static_cast<int>(figure.panels.size()), 1200}}; }
};

// Figures are always drawn on white, and carry their settings as metadata. These need the GUI thread.

QImage renderFigure(const Figure& figure, const PlotState& state, const PageSetup& page);

/// `format` is png, svg or pdf.
std::string encodeFigure(const Figure& figure, const PlotState& state, const PageSetup& page,
                         const std::string& format);

/// The whole figure at the default size, as FOLDER/NAME.FORMAT.
void saveFigure(const Figure& figure, const std::string& folder, const std::string& format);

}  // namespace smop
