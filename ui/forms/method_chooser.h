#pragma once

#include <QWidget>

#include "ui/models/spec_model.h"

namespace smop {

/// Front or single run, and which methods.
QWidget* makeMethodChooser(SpecModel& model);

}  // namespace smop
