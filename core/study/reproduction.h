#pragma once

#include <string>

#include "core/study/study_report.h"

namespace smop {

/// Runs the paper's experiments under both presets, on its test problems and every catalogue data set at hand.
/// Writes Tables 1, 2 and 4 beside the published figures. Like any study, it resumes in the same folder.
StudyReport reproducePaper(const std::string& folder, Index seeds, const Monitor& monitor);

}  // namespace smop
