#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/io/text_table.h"
#include "core/io/workspace.h"
#include "core/study/study_folder.h"
#include "core/study/study_summary.h"

namespace smop {

struct NamedTable {
  std::string name;
  TextTable table;
};

/// What there is to show of a study.
struct StudyReport {
  std::string folder;
  std::vector<NamedTable> tables = {};
  std::vector<StudySummary> summaries = {};  ///< One for each task.
  std::vector<SavedRun> examples = {};       ///< Runs to draw as figures.
  Strings problems = {};                     ///< Jobs that failed or have not run.
  Strings notices = {};
};

/// Collects the finished jobs, and writes the tables into the study's folder.
StudyReport reportStudy(const StudyFolder& study, const Monitor& monitor);

}  // namespace smop
