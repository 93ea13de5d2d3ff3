#pragma once

#include <QWidget>

#include "ui/models/spec_model.h"

namespace smop {

/// Asks what should be traded. It hides itself where there is no choice.
QWidget* makeTradeOffChooser(SpecModel& model);

}  // namespace smop
