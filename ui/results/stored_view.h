#pragma once

#include <QJsonArray>
#include <QJsonObject>

#include "ui/models/run_list_model.h"

// The parts of a workspace's `view` that take more than a number or a name.
namespace smop {

/// Of each finished run, in their order.
QJsonArray saveChoices(const RunListModel& runs);
/// What does not fit a run is passed over.
void restoreChoices(const QJsonObject& view, RunListModel& runs);

/// A view from the window of five pages, in today's terms. Any other is returned as it is.
QJsonObject migratedView(QJsonObject view);

}  // namespace smop
