#pragma once

#include <QWidget>

#include "ui/common/background_job.h"

namespace smop {

/// A job for one use that shows a dialog with progress and Cancel if it takes long, puts its failure in the window's
/// banner, and deletes itself at its end.
BackgroundJob& jobWithProgress(QWidget* parent, const QString& title, int threads = 0);

}  // namespace smop
