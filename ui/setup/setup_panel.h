#pragma once

#include <QWidget>

#include "ui/setup/problem_chooser.h"

namespace smop {

/// The problem, the methods and the main options, with the rest folded away.
QWidget* makeSetupPanel(SpecModel& model, ProblemChooser* problems);

}  // namespace smop
