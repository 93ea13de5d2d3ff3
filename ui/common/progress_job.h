#pragma once

#include <QWidget>

#include "ui/common/background_job.h"

namespace smop {

/// A job for one use that shows a dialog with progress and Cancel if it takes long, puts its failure in the window's
/// banner, and deletes itself at its end.
BackgroundJob& jobWithProgress(QWidget* parent, const QString& title, int threads = 0);

/// Asks for a file, writes it in such a job, and says so.
void askAndWrite(QWidget* window, const QString& suggestedName, const QStringList& filters,
                 const std::function<void(const std::string&, const Execution&)>& write);

}  // namespace smop
