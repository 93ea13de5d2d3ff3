#pragma once

#include <string>
#include <vector>

#include "core/run/settings.h"

namespace smop {

/// One run of all methods on one problem, with one setting and seed.
struct StudyJob {
  std::string problem;
  std::string setting;
  RunSpec spec;
  bool operator==(const StudyJob&) const = default;
};

using StudyPlan = std::vector<StudyJob>;

struct StudyDesign {
  Task task = Task::Front;
  Settings common = {};
  std::vector<Settings> problems = {};  ///< Each on top of the common settings.
  Strings variations = {};              ///< OPTION=A,B,... Every combination is a setting.
  Index seeds = 5;                      ///< Counting up from the common seed.
};

/// Every job is checked here, so that a slip shows before hours of work and not after.
StudyPlan planStudy(const StudyDesign& design, bool readsFiles = true);

}  // namespace smop
