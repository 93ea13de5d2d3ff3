#pragma once

#include "ui/setup/problem_panel.h"
#include "ui/setup/run_list_panel.h"

namespace smop {

/// The problem, the methods and the main options, with the rest folded away; and below them the runs.
QWidget* makeSetupPanel(SpecModel& model, ProblemPanel* problem, RunListPanel* runs);

}  // namespace smop
