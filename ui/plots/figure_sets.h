#pragma once

#include "core/study/study_report.h"
#include "ui/plots/scene.h"

namespace smop {

/// Each problem's median ω with its quartiles, the performance profiles, and the report's example runs.
std::vector<Figure> studyFigures(const StudyReport& report, const Execution& execution);

/// The plots of these runs at their end, noise and all, and ω against each of its abscissas.
std::vector<Figure> runFigures(const std::vector<ShownRun>& runs, const Execution& execution,
                               const PointDisplay& display = {});
std::vector<Figure> runFigures(const SavedRun& run, const Execution& execution);

}  // namespace smop
